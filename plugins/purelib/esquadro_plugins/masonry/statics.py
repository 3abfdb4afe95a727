"""Equilibrium of any chain of rigid blocks, as linear programmes in the left reactions and a load factor."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro_plugins.masonry.profile import Profile, cross

_MOST_ROUNDS = 100
_TOLERANCE = 1e-6
# The search for the least thickness spans these multiples of the real one, and ends within this ratio.
_THINNEST, _THICKEST, _CLOSE = 1e-4, 1e3, 1 + 1e-5


class SolverError(Exception):
    """A linear programme gave no answer."""


class Unbounded(Exception):
    """The objective has no limit."""


class State(NamedTuple):
    """An equilibrium. At each joint: the force from the left, its compression N and shear V, and M = N e."""

    unknowns: Floats
    force: Floats
    N: Floats
    V: Floats
    M: Floats

    @property
    def H(self) -> float:
        return float(self.force[0, 0])

    @property
    def factor(self) -> float:
        return float(self.unknowns[3])

    @property
    def eccentricities(self) -> Floats:
        return np.divide(self.M, self.N, out=np.zeros_like(self.M), where=self.N > 1e-9 * self.N.max())


def _programme(cost: Floats, matrix: Floats, limits: Floats, last: tuple[float, float | None]) -> Floats | None:
    """In three free unknowns and one within `last`. None if it is infeasible."""
    from scipy.optimize import linprog

    options = {"presolve": False}  # it does not tell infeasible from unbounded
    found = linprog(cost, matrix, limits, bounds=[*[(None, None)] * 3, last], method="highs-ds", options=options)
    if found.status == 3:
        raise Unbounded
    if found.status not in (0, 2):
        raise SolverError("a linear programme of the arch found no answer")
    return np.asarray(found.x) if found.status == 0 else None


class Chain:
    """Blocks under `permanent` loads and a multiple of `live` ones: for each, Fx, Fz and the moment about the origin.

    What is linear in the unknowns has a last axis of five: H, V and M at the left springing, the factor, and 1.
    `crushing` is the force that a unit depth of joint can carry.
    """

    def __init__(
        self, profile: Profile, permanent: Floats, live: Floats, crushing: float | None, friction: float | None
    ) -> None:
        self._depths, self._crushing, self._friction = profile.depths, crushing, friction
        middles, along = (profile.inner + profile.outer) / 2, (profile.outer - profile.inner) / self._depths[:, None]
        sums = np.zeros((len(middles), 5, 3))
        sums[:, :3] = [[1, 0, -middles[0, 1]], [0, 1, middles[0, 0]], [0, 0, 1]]
        sums[1:, 3], sums[1:, 4] = live.cumsum(axis=0), permanent.cumsum(axis=0)
        self.force = sums[..., :2]
        self.M = cross(middles[:, None], self.force) - sums[..., 2]
        self.N, self.V = cross(self.force, along[:, None]), (self.force * along[:, None]).sum(axis=-1)
        # The solver's tolerances are absolute, so it sees forces over the weight and lengths over the depth.
        self._weight, self._depth = np.abs(permanent[:, :2]).sum(), self._depths.mean()
        share = np.abs(live[:, :2]).sum() / self._weight
        self._scales = np.array([self._weight, self._weight, self._weight * self._depth, 1 / (share or 1), 1])

    def _within(self, M: Floats, limit: Floats) -> list[Floats]:
        return [(M - limit) / self._depth, (-M - limit) / self._depth]

    def _state(self, scaled: Floats) -> State:
        unknowns = np.append(scaled, 1) * self._scales
        force = np.einsum("juc,u->jc", self.force, unknowns)
        return State(unknowns, force, self.N @ unknowns, self.V @ unknowns, self.M @ unknowns)

    def _minimise(self, cost: Floats, rows: list[Floats], factor: float | None) -> State | None:
        """Subject to `rows` <= 0. With no `factor` it is free."""
        matrix, cost = np.concatenate(rows) * self._scales / self._weight, (cost * self._scales)[:4]
        last = (0, None) if factor is None else (factor / self._scales[3],) * 2
        found = _programme(cost / abs(cost).max(), matrix[:, :4], -matrix[:, 4], last)
        return None if found is None else self._state(found)

    def margins(self, state: State) -> Floats:
        """What each joint's moment lacks of its limit, as a share of the size of its terms."""
        lever = self._depths / 2 - (state.N / (2 * self._crushing) if self._crushing else 0)
        return np.asarray((state.N * lever - abs(state.M)) / (abs(state.N) * self._depths + self._weight * self._depth))

    def slides(self, state: State) -> bool:
        return bool(self._friction and (abs(state.V) >= self._friction * state.N - 1e-5 * self._weight).any())

    def _tangents(self, joints: NDArray[np.intp], N: Floats) -> list[Floats]:
        """To the parabola that bounds M against crushing, at the forces `N`."""
        assert self._crushing
        limit = self.N[joints] * (self._depths[joints] / 2 - N / self._crushing)[:, None]
        limit[:, 4] += N**2 / (2 * self._crushing)
        return self._within(self.M[joints], limit)

    def optimum(self, cost: Floats, factor: float | None = 1.0, H_most: float | None = None) -> State | None:
        """The admissible state of least `cost`; None if there is none. Raises Unbounded."""
        rows = self._within(self.M, self.N * self._depths[:, None] / 2)
        if self._friction:
            rows += [self.V - self._friction * self.N, -self.V - self._friction * self.N]
        if self._crushing:
            rows += self._tangents(np.arange(len(self.N)), self._crushing * self._depths)
        if H_most is not None:
            rows.append(np.array([[1, 0, 0, 0, -H_most - _TOLERANCE * self._weight]]))
        for _ in range(_MOST_ROUNDS):
            state = self._minimise(cost, rows, factor)
            if state is None or not self._crushing:
                return state
            if not len(crushed := np.flatnonzero(self.margins(state) < -_TOLERANCE)):
                return state
            rows += self._tangents(crushed, state.N[crushed])
        raise SolverError("the crushing of the joints did not converge")

    def thrust(self, sign: int) -> State | None:
        """The state of least thrust, or with a `sign` of -1 that of the greatest."""
        return self.optimum(np.array([sign, 0.0, 0, 0, 0]))

    def collapse(self) -> State | None:
        return self.optimum(np.array([0.0, 0, 0, -1, 0]), None)

    def _best_fit(self, share: float, N: Floats) -> State | None:
        """The state that lies deepest within a share of the depths, its margins weighed by `N`; None if none fits."""
        matrix = np.concatenate(self._within(self.M, self.N * share * self._depths[:, None] / 2)) / self._weight
        margin = np.tile(N / self._weight * self._depths / self._depth * share / 2, 2)
        unknown = np.column_stack([matrix[:, :3] * self._scales[:3], margin])
        found = _programme(np.array([0.0, 0, 0, -1]), unknown, -matrix[:, 3] - matrix[:, 4], (0, 1))
        return None if found is None else self._state(np.append(found[:3], 1 / self._scales[3]))

    def thinnest(self) -> tuple[float, State | None]:
        """The least share of the depths that holds a line of thrust, whatever the strength and friction; and that line.

        Each state found bounds the share from above (Dinkelbach's iteration), and each miss from below.
        """
        low, high, best, N = _THINNEST, np.inf, None, np.full(len(self.N), self._weight)
        for turn in range(_MOST_ROUNDS):
            if best is None:
                trial = _THICKEST if turn else 1.0
            else:
                trial = high / _CLOSE if turn < 12 else float(np.sqrt(low * high))
            if state := self._best_fit(trial, N):
                best, N = state, np.maximum(state.N, 1e-6 * self._weight)
                high = max(min(trial, (2 * abs(state.M) / (N * self._depths)).max()), _THINNEST)
            else:
                low = trial
            if high <= low * _CLOSE * (1 + 1e-12) or low >= _THICKEST:
                return float(high), best
        raise SolverError("the least thickness did not converge")
