"""The limit state in standard normal space, and the methods that find its probability."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.design.reliability._margin import Margin
from esquadro.design.reliability._member import Subject, UndefinedError
from esquadro.design.reliability._variables import Variable
from esquadro.rules import Context
from esquadro.rules._spread import spread

_STEP = 1e-3
_MOST_ITERATIONS, _MOST_HALVINGS, _LONGEST_STEP = 200, 24, 8.0
# Samples that share one stream of random numbers, and travel together. Changing these changes every sampled result.
_BLOCK, _BLOCK_OF_RERUNS = 1 << 16, 1 << 6


class NoAnswerError(Exception):
    """The analysis ends as an `error`. `u` is the point to show, if there is one."""

    def __init__(self, reason: str, u: Floats | None = None) -> None:
        super().__init__(reason, u)
        self.reason, self.u = reason, u


@dataclass(frozen=True)
class LimitState:
    """The margin as a function of independent standard normal u, with a row for each `random` variable."""

    variables: Mapping[str, Variable]
    random: list[str]
    cholesky: Floats
    margin: Margin
    subject: Subject | None

    def values(self, u: Floats) -> dict[str, Floats]:
        z = dict(zip(self.random, np.einsum("ij,jn->in", self.cholesky, u), strict=True))
        with np.errstate(all="ignore"):
            return {name: one.from_normal(z.get(name, np.zeros(u.shape[1]))) for name, one in self.variables.items()}

    def __call__(self, u: Floats, *, must_verify: bool = False) -> Floats:
        """The margins; minus infinity where the member fails without a utilisation. Raises NoAnswerError."""
        values, count = self.values(u), u.shape[1]
        try:
            margin = self._margins(values, count, must_verify)
            if np.isnan(margin).any():
                raise UndefinedError(int(np.isnan(margin).argmax()), "the margin is not a number")
        except UndefinedError as error:
            raise NoAnswerError(error.reason, u[:, error.index]) from None
        return margin

    def _margins(self, values: dict[str, Floats], count: int, must_verify: bool) -> Floats:
        if self.subject is None:
            return np.broadcast_to(self.margin(values), count)
        utilisation, is_complete = self.subject.utilisation(values, count)
        # A rule that is left out at a point, as one for tension under compression, has no demand there.
        is_idle = np.isnan(utilisation)
        margin = self.margin({**values, "utilisation": np.where(is_idle, 0, utilisation)})
        margin = np.where(np.isinf(utilisation), -np.inf, margin)
        is_unknown = ((is_complete == 0) & ~((utilisation > 1) & (margin < 0))) | (is_idle & must_verify)
        if is_unknown.any():
            index = int(is_unknown.argmax())
            raise UndefinedError(index, self.subject.why_unchecked(values, index))
        return margin


class DesignPoint(NamedTuple):
    """The nearest point of the limit state. `direction` is the unit gradient there, towards safety."""

    u: Floats
    direction: Floats
    evaluations: int

    @property
    def beta(self) -> float:
        return float(-self.direction @ self.u)


def design_point(state: LimitState) -> DesignPoint:
    """Hasofer-Lind steps, each cut back until it lowers the merit function |u|² / 2 + c |margin|."""
    u = np.zeros(len(state.random))
    offsets = _STEP * np.hstack([np.eye(len(u)), -np.eye(len(u))])
    (margin,), evaluations = state(u[:, None], must_verify=True), 1
    obstacle = None
    for _ in range(_MOST_ITERATIONS):
        above, below = state(u[:, None] + offsets).reshape(2, -1)
        gradient, evaluations = (above - below) / (2 * _STEP), evaluations + 2 * len(u)
        if not np.isfinite(margin) or not 0 < (slope := np.linalg.norm(gradient)) < np.inf:
            raise obstacle or NoAnswerError("the margin has no slope to follow; use monte_carlo", u)
        direction = gradient / slope
        step = (direction @ u - margin / slope) * direction - u
        length, is_on_surface = float(np.linalg.norm(step)), abs(margin) / slope < 1e-6
        if is_on_surface and length < 1e-4:
            return DesignPoint(u + step, direction, evaluations)
        weight = 2 * max(np.linalg.norm(u), np.linalg.norm(u + step)) / slope
        merit, descent = u @ u / 2 + weight * abs(margin), u @ step - weight * abs(margin)
        obstacle = None
        for share in min(1, _LONGEST_STEP / length) / 2.0 ** np.arange(_MOST_HALVINGS):
            trial, evaluations = u + share * step, evaluations + 1
            try:
                (found,) = state(trial[:, None])
            except NoAnswerError as error:  # the design point itself may lie short of it
                obstacle = error
                continue
            if trial @ trial / 2 + weight * abs(found) <= merit + 0.1 * share * descent:
                u, margin = trial, found
                break
        else:
            if abs(margin) / slope < 1e-4 and length < 2e-2:  # as near as the noise of a solver allows
                return DesignPoint(u, direction, evaluations)
            break
    raise obstacle or NoAnswerError("the search for the design point did not converge; use monte_carlo", u)


class _Block(NamedTuple):
    random_state: int
    number: int
    size: int
    centre: Floats


def _sample(state: LimitState, block: _Block) -> tuple[int, float, float] | NoAnswerError:
    """The failures of one block, with the sums of their weights and squared weights, less the common factor."""
    stream = np.random.default_rng(np.random.SeedSequence(block.random_state, spawn_key=(block.number,)))
    offsets = stream.standard_normal((block.size, len(block.centre))).T
    try:
        fails = state(block.centre[:, None] + offsets) < 0
    except NoAnswerError as error:
        return error
    weights = np.exp(-np.einsum("i,in->n", block.centre, offsets[:, fails]))
    return int(fails.sum()), float(weights.sum()), float((weights**2).sum())


class Estimate(NamedTuple):
    failures: int
    p_f: float
    cov: float


def estimate(state: LimitState, centre: Floats, samples: int, random_state: int, context: Context) -> Estimate:
    """Draws u about `centre` with unit variance. About the origin every weight is 1, which is plain Monte Carlo."""
    size = _BLOCK_OF_RERUNS if state.subject and state.subject.reruns else _BLOCK

    def blocks() -> Iterator[_Block]:
        for number, start in enumerate(range(0, samples, size)):
            yield _Block(random_state, number, min(size, samples - start), centre)

    sums = np.zeros(3)
    for number, answer in enumerate(spread(context._executor, _sample, state, blocks())):
        if isinstance(answer, NoAnswerError):
            raise answer
        sums += answer
        context.progress("samples", min(1, (number + 1) * size / samples))
    failures, first, second = sums
    if not failures:
        return Estimate(0, 0, np.inf)
    cov = np.sqrt(max(0, second / first**2 - 1 / samples))
    return Estimate(int(failures), min(1, float(np.exp(-centre @ centre / 2) * first / samples)), float(cov))
