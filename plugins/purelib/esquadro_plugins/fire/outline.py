"""A section's outline as lines and arcs: its perimeters in a fire, its faces and its mesh."""

import cmath
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.analysis.mesh import Mesh, triangulate
from esquadro.model import Shape

Corners = tuple[tuple[float, float, float], ...]
# For each straight face: the coordinate that is extreme on it, and the sense.
_FLAT = {"top": (1, 1), "bottom": (1, -1), "left": (0, -1), "right": (0, 1)}


class Perimeters(NamedTuple):
    outside: float
    top: float
    """The flat part at the very top, which a slab covers."""
    with_holes: float
    is_convex: bool


def _arcs(corners: Corners) -> Floats:
    """Rows of (y, z, sweep of the side that starts there), from corners with their radii."""
    points, rows = [complex(y, z) for y, z, _ in corners], []
    for before, at, after, (_, _, radius) in zip(
        points[-1:] + points, points, points[1:] + points[:1], corners, strict=False
    ):
        arriving, leaving = (at - before) / abs(at - before), (after - at) / abs(after - at)
        turn = cmath.phase(leaving / arriving)
        if reach := radius * math.tan(abs(turn) / 2):
            rows += [(at - reach * arriving, turn), (at + reach * leaving, 0.0)]
        else:
            rows.append((at, 0.0))
    return np.array([(point.real, point.imag, sweep) for point, sweep in rows])


def _lengths(ring: Floats) -> Floats:
    chords = np.linalg.norm(np.roll(ring[:, :2], -1, axis=0) - ring[:, :2], axis=1)
    return np.asarray(chords / np.sinc(ring[:, 2] / (2 * np.pi)))


def _flat_sides(ring: Floats, face: str) -> NDArray[np.bool_]:
    axis, sense = _FLAT[face]
    along = sense * ring[:, axis]
    extreme = along >= along.max() - 1e-9 * np.ptp(along)
    return np.asarray(extreme & np.roll(extreme, -1) & (ring[:, 2] == 0))


@lru_cache(maxsize=4096)
def perimeters(rings: tuple[Corners, ...]) -> Perimeters:
    outer, *holes = map(_arcs, rings)
    lengths, corners = _lengths(outer), np.array(rings[0]) @ [1, 1j, 0]
    turns = np.angle((np.roll(corners, -1) - corners) / (corners - np.roll(corners, 1)))
    outside, top = float(lengths.sum()), float(lengths[_flat_sides(outer, "top")].sum())
    inside = sum(float(_lengths(hole).sum()) for hole in holes)
    return Perimeters(outside, top, outside + inside, bool(np.abs(turns).sum() < 2 * np.pi + 1e-6))


def element_size(shape: Shape, *, stressed: bool = False, depth: float = math.inf) -> float:
    """A size that follows the walls and the `depth` that heat has reached, within a few thousand elements.

    A stress is a derivative of the solution, so it needs smaller ones.
    """
    area, extent = shape.outline_properties.A, max(shape.y_max - shape.y_min, shape.z_max - shape.z_min)
    wall = 2 * area / perimeters(shape.rings()).with_holes
    wanted = min(wall / 4, extent / 50) if stressed else min(2 * wall, extent / 16)
    return max(min(wanted, depth), math.sqrt(area / 2000))


def mesh_of(shape: Shape, size: float) -> Mesh:
    return triangulate([_arcs(ring) for ring in shape.rings()], size)


def edges_of(shape: Shape, mesh: Mesh, face: str) -> NDArray[np.bool_]:
    """Which edges are on a face: `outer`, `inner`, or what is flat at the `top`, `bottom`, `left` or `right`."""
    outer = _arcs(shape.rings()[0])
    if face in _FLAT:
        return np.isin(mesh.sides, np.flatnonzero(_flat_sides(outer, face)))
    return mesh.sides < len(outer) if face == "outer" else mesh.sides >= len(outer)
