"""Searches that ask only whether candidates pass, many at a call: the rules need not be smooth, or even continuous."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats

Mask = NDArray[np.bool_]
Index = NDArray[np.intp]

# A call to the rules costs about as much as this many candidates do.
_BATCH = 96
# The points that a family keeps, and those that it tries in a generation.
_ELITE, _TRIALS = 20, 64


def least_passing(
    passes: Callable[[Index, Floats], Mask], low: Floats, high: Floats, tolerance: float = 1e-6
) -> Floats:
    """For each of several problems, the least value from `low` to `high` that passes; infinite if none is found.

    `passes` is given the problems' indices and a value for each. The range is scanned first, so large values may fail.
    """
    low, high, found = low.copy(), high.copy(), np.full(len(low), np.inf)
    open_ = np.flatnonzero(low <= high)
    if len(open_):
        at_once = passes(open_, low[open_])
        found[open_[at_once]] = low[open_[at_once]]
        open_ = open_[~at_once]
    points = 12
    while len(open_):
        points = max(points, _BATCH // len(open_))
        values = np.linspace(low[open_], high[open_], points + 1)
        passed = passes(np.tile(open_, points), values[1:].ravel()).reshape(points, -1)
        first, any_passed, column = passed.argmax(axis=0), passed.any(axis=0), np.arange(len(open_))
        low[open_], high[open_] = values[first, column], values[first + 1, column]
        open_ = open_[any_passed]
        found[open_] = high[open_]
        open_, points = open_[high[open_] - low[open_] > tolerance * high[open_]], 4
    return found


def cheapest_passing(
    cost: Callable[[Index, Floats], Floats], passes: Callable[[Index, Floats], Mask], grid: Floats, families: int
) -> tuple[int, Floats] | None:
    """The family and the point of the unit cube that cost least and pass; None if no point of `grid` passes.

    Points are columns. `cost` is cheap, and infinite where a point is ruled out. Each family starts from its cheapest
    passing points of the grid. Steps along the differences between its best points (differential evolution) then
    follow the valley or the edge on which an optimum lies. The steps are seeded, so the answer is repeatable.
    """

    def judged(trials: dict[int, Floats]) -> None:
        family = np.concatenate([np.full(points.shape[1], index) for index, points in trials.items()])
        points = np.concatenate(list(trials.values()), axis=1)
        passed = passes(family, points) if len(family) else np.zeros(0, bool)
        for index in trials:
            elite[index] = by_cost(index, np.hstack([elite[index], points[:, passed & (family == index)]]))[:, :_ELITE]

    def costs(index: int, points: Floats) -> Floats:
        return cost(np.full(points.shape[1], index), points)

    def by_cost(index: int, points: Floats) -> Floats:
        each = costs(index, points)
        return points[:, np.argsort(each, kind="stable")[: np.isfinite(each).sum()]]

    elite = dict.fromkeys(range(families), grid[:, :0])
    waiting, size = {index: by_cost(index, grid) for index in elite}, 2 * _BATCH
    while waiting := {i: rest for i, rest in waiting.items() if rest.size and elite[i].shape[1] < _ELITE}:
        judged({index: rest[:, :size] for index, rest in waiting.items()})
        waiting = {index: rest[:, size:] for index, rest in waiting.items()}

    random = np.random.default_rng(0)
    for generation in range(80):
        ranges = {index: costs(index, points)[[0, -1]] for index, points in elite.items() if points.size}
        if not ranges:
            return None
        best, trials = min(ranges, key=lambda index: ranges[index][0]), {}
        for index, (least, most) in ranges.items():
            is_full = elite[index].shape[1] == _ELITE
            is_settled = is_full and most - least <= 1e-5 * least
            is_beaten = is_full and generation > 2 and least - 3 * (most - least) > ranges[best][0]
            if not (is_settled or is_beaten):
                steps = _steps(elite[index], random, noise=0.1 * 0.6**generation)
                trials[index] = steps[:, costs(index, steps) < (most if is_full else np.inf)][:, :_TRIALS]
        if not trials:
            break
        judged(trials)
    return best, elite[best][:, 0]


def _steps(points: Floats, random: np.random.Generator, noise: float) -> Floats:
    count = 12 * _TRIALS
    base, one, other = (points[:, random.integers(points.shape[1], size=count)] for _ in range(3))
    moved = base + random.uniform(0.2, 1.6, count) * (one - other)
    spread = noise + 0.2 * points.std(axis=1, keepdims=True)
    steps: Floats = moved + spread * random.normal(size=moved.shape) * random.random(count) ** 2
    return np.clip(steps, 0, 1)
