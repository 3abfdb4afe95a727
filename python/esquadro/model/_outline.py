"""Plane geometry for validating outlines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Ring = Sequence[tuple[float, float]]


def edges(rings: Sequence[Ring]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The starts and the ends of all edges, each of shape (edges, 2)."""
    arrays = [np.array(ring, dtype=float) for ring in rings]
    return np.concatenate(arrays), np.concatenate([np.roll(ring, -1, axis=0) for ring in arrays])


def _cross(a: NDArray[np.float64], b: NDArray[np.float64]) -> NDArray[np.float64]:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def crossing(rings: Sequence[Ring]) -> tuple[float, float] | None:
    """The start of an edge that crosses, touches or doubles back on another, if there is one."""
    start, end = edges(rings)
    run = end - start
    following = np.concatenate(
        [np.roll(np.arange(len(ring)), -1) + sum(map(len, rings[:i])) for i, ring in enumerate(rings)]
    )
    tiny = 1e-12 * np.ptp(start, axis=0).max() ** 2
    meet = (np.abs(_cross(run, run[following])) <= tiny) & ((run * run[following]).sum(axis=1) < 0)
    sides = _cross(run[:, None], start - start[:, None]), _cross(run[:, None], end - start[:, None])
    straddles = (np.minimum(*sides) <= tiny) & (np.maximum(*sides) >= -tiny)
    overlaps = (np.minimum(start, end)[:, None] <= np.maximum(start, end)).all(axis=2)
    pairs = straddles & overlaps
    pairs &= pairs.T
    own = np.arange(len(start))
    pairs[own, own] = pairs[own, following] = pairs[following, own] = False
    meet |= pairs.any(axis=1)
    return tuple(start[meet.argmax()]) if meet.any() else None


def encloses(rings: Sequence[Ring], y: float, z: float) -> bool:
    """Whether a point lies inside an odd number of the rings, and on none."""
    inside = False
    for ring in rings:
        for (y0, z0), (y1, z1) in zip(ring, [*ring[1:], ring[0]], strict=True):
            side = (y1 - y0) * (z - z0) - (z1 - z0) * (y - y0)
            if abs(side) < 1e-14 and min(y0, y1) <= y <= max(y0, y1) and min(z0, z1) <= z <= max(z0, z1):
                return False
            if (z0 > z) != (z1 > z) and (side > 0) == (z1 > z0):
                inside = not inside
    return inside
