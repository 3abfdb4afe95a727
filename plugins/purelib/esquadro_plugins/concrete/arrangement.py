"""How the bars lie among themselves, for the detailing rules."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Value, View, any_of, raw, smallest, solver
from esquadro_plugins.concrete import outline
from esquadro_plugins.concrete.shared import formulas

# A vertex that turns less than this belongs to a curve, and is no corner.
_LEAST_TURN = np.sin(np.radians(25))
# In m: how much deeper than the shallowest bar a corner bar may lie.
_CORNER_DEPTH = 0.1


@solver("mm", "mm", "")
def pairs_of_bars(y: Floats, z: Floats, diameter: Floats) -> tuple[Floats, Floats, Value]:
    """For each pair: the clear distance, the larger diameter, and whether they lie in different layers."""
    i, j = np.triu_indices(len(y), 1)
    radii = (diameter[i] + diameter[j]) / 2
    return np.hypot(y[i] - y[j], z[i] - z[j]) - radii, np.maximum(diameter[i], diameter[j]), abs(z[i] - z[j]) >= radii


def pairs(member: View) -> tuple[Value, Value, Value]:
    bars = member.section.bars
    return pairs_of_bars(bars.y, bars.z, bars.diameter)  # type: ignore[no-any-return]


@formulas.formula(None)
def least_clear_spacing(member: View) -> Value:
    return smallest(pairs(member)[0], default=np.inf)


@formulas.formula(None)
def is_lumped(member: View) -> Value:
    """Whether an entry stands for several bars, whose places are then unknown."""
    return any_of(member.section.bars.count > 1.5)


def needs_single_bars(member: View, calc: Calc) -> None:
    calc.applies_if(~member.is_lumped, "bars lumped with `count` have no spacing; give each its place")


def _bars(member: View) -> tuple[Floats, Floats, Floats]:
    """The bars' places, and how far from a face's nearest bar another may lie and still be along that face."""
    bars = member.section.bars
    return raw(bars.y), raw(bars.z), raw(bars.diameter).max(axis=0)


def _cage(member: View) -> tuple[outline.Ring, Value]:
    """The outline that the stirrups follow, and which bars lie within it. In a tee beam that is the web."""
    section, y = member.section, raw(member.section.bars.y)
    if section.shape != "tee" or member.type == "rc_column":
        return outline.rings_of(section)[0], np.ones(y.shape, bool)
    b, h = raw(section.bw) / 2, raw(section.h) / 2
    return outline.Ring(np.stack([-b, b, b, -b]), np.stack([-h, -h, h, h])), abs(y) < b


def _along_faces(member: View) -> Iterator[tuple[outline.Edge, Floats, Value]]:
    """Each face of the cage, the bars' distances to it, and which of them run along it."""
    (y, z, band), (ring, within) = _bars(member), _cage(member)
    for edge in ring.edges():
        distance = np.where(within, edge.distance(y, z), np.inf)
        yield edge, distance, distance < distance.min(axis=0) + band


@formulas.formula("mm")
def face_spacing(member: View) -> Value:
    """The largest distance between neighbours along the outline."""
    y, z, band = _bars(member)
    if member.section.shape == "circle":
        radius, turn = np.hypot(y, z), np.arctan2(z, y)
        outer = radius > radius.max(axis=0) - band
        gap = outline.widest_gap(np.concatenate([turn, turn + 2 * np.pi]), np.concatenate([outer, outer]))
        return 2 * radius.max(axis=0) * np.sin(np.minimum(gap, np.pi) / 2)
    gaps, firsts, lasts, places = [], [], [], y + 1j * z
    for edge, _, on_face in _along_faces(member):
        along = edge.along(y, z)
        gaps.append(outline.widest_gap(along, on_face))
        firsts.append(np.where(on_face, along, np.inf).argmin(axis=0))
        lasts.append(np.where(on_face, along, -np.inf).argmax(axis=0))
    # A face may hold one bar only, so the step from each face to the next counts too.
    first, last = (np.take_along_axis(places, np.array(ends), axis=0) for ends in (firsts, lasts))
    return np.max([*gaps, *abs(np.roll(first, -1, axis=0) - last)], axis=0)


@formulas.formula("")
def bare_corners(member: View) -> Value:
    """How many salient corners have no bar."""
    faces, sense = list(_along_faces(member)), _cage(member)[0].sense
    bare = np.zeros(sense.shape, int)
    deepest = np.min([distance.min(axis=0) for _, distance, _ in faces], axis=0) + _CORNER_DEPTH
    reach = 0.5 if len(faces) == 4 and member.section.shape != "polygon" else 0.75  # a thin flange has one layer
    for (before, to_before, on_before), (after, to_after, on_after) in pairwise([faces[-1], *faces]):
        turn = sense * (before.dy * after.dz - before.dz * after.dy) / (before.length * after.length)
        sharp = (turn > _LEAST_TURN) | ((turn > 0) & (before.dy * after.dy + before.dz * after.dz < 0))
        is_near = (to_before < reach * after.length - 1e-9) & (to_after < reach * before.length - 1e-9)
        is_near &= np.maximum(to_before, to_after) < deepest
        bare += sharp & ~(on_before & on_after & is_near).any(axis=0)
    return bare


def _from_corner_bars(member: View) -> tuple[Floats, Floats, Value]:
    """In a rectangle: each bar's offsets from the nearest corner bar, and which corner that is."""
    y, z, _ = _bars(member)
    corners = np.array([np.argmax(a * y + b * z, axis=0) for a in (-1, 1) for b in (-1, 1)])
    dy, dz = (values - np.take_along_axis(values, corners, axis=0)[:, None] for values in (y, z))
    nearest = np.hypot(dy, dz).argmin(axis=0)[None]
    return np.take_along_axis(dy, nearest, 0)[0], np.take_along_axis(dz, nearest, 0)[0], nearest[0]


@formulas.formula("mm")
def corner_distance(member: View) -> Value:
    """How far a bar lies from the nearest corner bar, at most."""
    dy, dz, _ = _from_corner_bars(member)
    return np.hypot(dy, dz).max(axis=0)


@formulas.formula("")
def bars_by_corner(member: View) -> Value:
    """The most bars that one corner holds on one of its sides."""
    dy, dz, corner = _from_corner_bars(member)
    side = np.where((dy == 0) & (dz == 0), -1, 2 * corner + (abs(dy) > abs(dz)))
    return np.max([(side == index).sum(axis=0) for index in range(8)], axis=0)


def _side_faces(member: View) -> list[tuple[Floats, Floats]]:
    """For each side of a web: the area of its skin bars, and the largest spacing up the face."""
    section = member.section
    (y, z, band), h, bw = _bars(member), raw(section.h), raw(section.b if section.shape == "rectangle" else section.bw)
    c1 = raw(member.axis_distances).min(axis=0)
    top = h / 2 - (np.maximum(c1, raw(section.hf)) if section.shape == "tee" else c1)
    ends, is_main = np.stack([c1 - h / 2, top]), abs(z) > h / 2 - c1 - 0.1 * h
    faces = []
    for across in (y, -y):
        in_web = (across > 0) & (across < bw / 2)
        on_face = in_web & (across > np.max(across, axis=0, where=in_web, initial=0) - band)
        levels = np.concatenate([np.minimum(z, top), ends])
        spacing = outline.widest_gap(levels, np.concatenate([on_face, np.ones(ends.shape, bool)]))
        faces.append((np.sum(raw(member.bar_areas), axis=0, where=on_face & ~is_main), spacing))
    return faces


@formulas.formula("cm**2")
def As_skin(member: View) -> Value:
    """The bars along the poorer side face, but for those within a tenth of the depth of the outer layers."""
    return np.min([area for area, _ in _side_faces(member)], axis=0)


@formulas.formula("mm")
def skin_spacing(member: View) -> Value:
    return np.max([spacing for _, spacing in _side_faces(member)], axis=0)
