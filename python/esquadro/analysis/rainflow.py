"""Rainflow counting, and moving loads on influence lines."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from esquadro import _core

__all__ = ["Cycles", "count_cycles", "crossing", "moving_load_extremes"]


@dataclass(frozen=True, eq=False)
class Cycles:
    """Cycles in the order in which they close, never binned. A count is 1 or 0.5."""

    ranges: NDArray[np.float64]
    means: NDArray[np.float64]
    counts: NDArray[np.float64]

    def equivalent_range(self, m: float) -> float:
        """The constant range that does the same damage in as many cycles, on a curve of slope `m`."""
        if not self.counts.size:
            return 0.0
        largest = self.ranges.max()
        return float(largest * np.average((self.ranges / largest) ** m, weights=self.counts) ** (1 / m))


def count_cycles(record: ArrayLike, *, repeating: bool = False) -> Cycles:
    """Count a record by the three-point rule. One that is `repeating` has whole cycles only."""
    values = np.ascontiguousarray(record, dtype=np.float64)
    if values.ndim != 1:
        raise _core.SolverError(f"a record is one series of values, not an array of shape {values.shape}")
    return Cycles(*_core.rainflow_count(values, repeating))


def crossing(line: ArrayLike, axles: ArrayLike) -> NDArray[np.float64]:
    """The exact record, as rows of (position of the front, effect), that a train leaves.

    `line` has rows of (x, ordinate): straight between them, zero outside, and two rows at one x are
    a jump. `axles` has rows of (distance behind the front, load). The train enters at the first point.
    """
    return _core.train_crossing(_pairs(line).tolist(), _pairs(axles).tolist()).reshape(-1, 2)


def moving_load_extremes(
    line: ArrayLike, axles: ArrayLike, *, q: float = 0.0, clearance: float = 0.0
) -> tuple[float, float]:
    """The smallest and largest effect of a group of axles, with a load `q` per length beyond
    `clearance` from the outer ones. Each load acts only where it adds to the effect."""
    points, group = _pairs(line), _pairs(axles)
    crossing(points, group)  # for its refusals
    return -_largest(points * [1, -1], group, q, clearance), _largest(points, group, q, clearance)


def _pairs(rows: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(rows, dtype=np.float64)
    if array.ndim != 2 or array.shape[1] != 2:
        raise _core.SolverError(f"rows of two values are needed, not an array of shape {array.shape}")
    return array


def _largest(line: NDArray[np.float64], axles: NDArray[np.float64], q: float, clearance: float) -> float:
    x, y = line.T
    cut = np.flatnonzero(y[:-1] * y[1:] < 0)
    x = np.insert(x, cut + 1, x[cut] + (x[cut + 1] - x[cut]) * y[cut] / (y[cut] - y[cut + 1]))
    y = np.maximum(np.insert(y, cut + 1, 0.0), 0.0)
    areas = np.concatenate([[0.0], np.cumsum(np.diff(x) * (y[:-1] + y[1:]) / 2)])
    behind, loads = axles.T
    head, tail = behind.min() - clearance, behind.max() + clearance

    def area_before(at: NDArray[np.float64]) -> NDArray[np.float64]:
        at = np.clip(at, x[0], x[-1])
        i = np.searchsorted(x, at, side="right") - 1
        return np.asarray(areas[i] + (at - x[i]) * (y[i] + np.interp(at, x, y)) / 2)

    def effect(front: NDArray[np.float64]) -> NDArray[np.float64]:
        spread = areas[-1] - area_before(front - head) + area_before(front - tail)
        return np.asarray(np.interp(front[:, None] - behind, x, y, left=0, right=0) @ loads + q * spread)

    # Between two positions where a load meets a vertex the effect is a parabola; three inner points fix it.
    breaks = np.unique(x[:, None] + np.append(behind, [head, tail]))
    wide = np.diff(breaks) > 1e-9 * (breaks[-1] - breaks[0])
    before, middle, after = (effect((breaks[:-1] + part * np.diff(breaks))[wide]) for part in (0.25, 0.5, 0.75))
    slope, bend = (after - before) / 2, (after + before) / 2 - middle
    peak = np.clip(np.divide(-slope, 2 * bend, out=np.copysign(2.0, slope), where=bend < 0), -2, 2)
    return float(np.max(middle + slope * peak + bend * peak**2, initial=q * areas[-1]))
