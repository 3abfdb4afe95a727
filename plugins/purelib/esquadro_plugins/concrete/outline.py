"""Outlines as arrays, and the areas and distances that rules ask of them. The last axis is the members'."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.rules import View, raw

_CIRCLE_SIDES = 120


class Edge(NamedTuple):
    y: Floats
    z: Floats
    dy: Floats
    dz: Floats

    @property
    def length(self) -> Floats:
        """Never zero, though a tee whose flange is as wide as its web repeats two corners."""
        return np.maximum(np.hypot(self.dy, self.dz), 1e-12)

    def along(self, y: Floats, z: Floats) -> Floats:
        """How far along the edge's line some points lie."""
        return ((y - self.y) * self.dy + (z - self.z) * self.dz) / self.length

    def distance(self, y: Floats, z: Floats) -> Floats:
        share = np.clip(self.along(y, z) / self.length, 0, 1)
        return np.hypot(y - self.y - share * self.dy, z - self.z - share * self.dz)


class Ring(NamedTuple):
    y: Floats
    z: Floats

    def edges(self) -> Iterator[Edge]:
        return map(Edge, self.y, self.z, np.roll(self.y, -1, 0) - self.y, np.roll(self.z, -1, 0) - self.z)

    @property
    def sense(self) -> Floats:
        """1 for a ring that runs from y towards z, else -1."""
        return np.sign(sum((edge.y - self.y[0] + edge.dy / 2) * edge.dz for edge in self.edges()))  # type: ignore[no-any-return]


def rings_of(section: View) -> list[Ring]:
    """The outline, then any holes. A circle becomes a polygon of the same area."""
    if section.shape == "circle":
        step = 2 * np.pi / _CIRCLE_SIDES
        turn, radius = step * np.arange(_CIRCLE_SIDES)[:, None], raw(section.d) / 2 * np.sqrt(step / np.sin(step))
        return [Ring(radius * np.cos(turn), radius * np.sin(turn))]
    outer = Ring(raw(section.outline_y), raw(section.outline_z))
    holes = section.record.holes if section.shape == "polygon" and section.has_holes else ()
    return [outer, *(Ring(*np.array(hole).T[:, :, None]) for hole in holes)]


def area_up_to(rings: list[Ring], y: Floats | float, z: Floats) -> Floats:
    """The concrete that lies neither right of `y` nor above `z`, by Green's theorem."""
    area = np.zeros(())
    for index, ring in enumerate(rings):
        limit, sign = np.minimum(y, rings[0].y.max(axis=0)), ring.sense * (-1 if index else 1)
        for edge in ring.edges():
            if edge.dz.any():
                low, high = np.minimum(edge.z, z), np.minimum(edge.z + edge.dz, z)
                slope = np.divide(edge.dy, edge.dz, out=np.zeros_like(edge.dy), where=edge.dz != 0)
                a, b = (limit - edge.y - slope * (level - edge.z) for level in (low, high))
                near, far = np.maximum(a, 0), np.maximum(b, 0)
                mean = np.where(a * b < 0, (near**2 + far**2) / (2 * abs(a - b) + 1e-300), (near + far) / 2)
                area = area - sign * mean * (high - low)
    return area


def area_in_squares(rings: list[Ring], y: Floats, z: Floats, side: Floats) -> Floats:
    """The concrete within the union of squares centred on (y, z). A square without side is left out."""
    order = np.argsort(side == 0, axis=0, kind="stable")[: max(1, np.count_nonzero(side, axis=0).max())]
    y, z, half = (np.take_along_axis(values, order, axis=0) for values in (y, z, side / 2))
    ys, zs = (np.sort(np.concatenate([centre - half, centre + half]), axis=0) for centre in (y, z))
    middles = (ys[1:] + ys[:-1]) / 2
    area, below = np.zeros(y.shape[-1]), np.diff(area_up_to(rings, ys, zs[0]), axis=0)
    for low, high in pairwise(zs):
        above = np.diff(area_up_to(rings, ys, high), axis=0)
        covered = ((abs(middles[:, None] - y) < half) & (abs((low + high) / 2 - z) < half)).any(axis=1)
        area, below = area + ((above - below) * covered).sum(axis=0), above
    return area


def least_thickness(rings: list[Ring]) -> Floats:
    """The least distance through the concrete, square to a face from its middle."""
    y, z, dy, dz = map(
        np.stack, zip(*(np.broadcast_arrays(*e, rings[0].y[0])[:4] for r in rings for e in r.edges()), strict=True)
    )
    thinnest = np.full(y.shape[-1], np.inf)
    for index, ring in enumerate(rings):
        inward = ring.sense * (-1 if index else 1)
        for edge in ring.edges():
            ny, nz = -inward * edge.dz / edge.length, inward * edge.dy / edge.length
            off_y, off_z, cross = y - edge.y - edge.dy / 2, z - edge.z - edge.dz / 2, ny * dz - nz * dy
            reach, share = (off_y * dz - off_z * dy) / cross, (off_y * nz - off_z * ny) / cross
            hits = (reach > 1e-9) & (share >= -1e-9) & (share <= 1 + 1e-9)
            thinnest = np.minimum(thinnest, np.where(hits, reach, np.inf).min(axis=0))
    return thinnest


def widest_gap(places: Floats, among: NDArray[np.bool_]) -> Floats:
    """The largest step between neighbours on a line; zero with fewer than two."""
    steps = np.diff(np.sort(np.where(among, places, np.nan), axis=0), axis=0)
    return np.fmax.reduce(steps, axis=0, initial=0)  # type: ignore[no-any-return]
