"""Rigid-plastic sections, on the section solver."""

from math import pi, sin, sqrt
from typing import Any

import numpy as np

from esquadro.analysis.section import Bars, Circle, Part, Polygon, RigidPlastic, Sections, resistance, sections
from esquadro.rules import solver

_CHORDS = 8
_TURNS = np.linspace(0, pi / 2, _CHORDS + 1)[:, None]
# The chords of an arc this much smaller cut as much off a corner as the true arc does.
_SHRINK = sqrt((1 - pi / 4) / (1 - _CHORDS * sin(pi / 2 / _CHORDS) / 2))


def _mirrored(y: Any, z: Any) -> tuple[Any, Any]:
    """A whole ring from its quarter at y > 0 and z > 0, which runs from the y axis to the z axis."""
    y, z = np.broadcast_arrays(y, z)
    return np.concatenate([y, -y[::-1], -y, y[::-1]]), np.concatenate([z, z[::-1], -z, -z[::-1]])


def _box(b: Any, h: Any, r: Any) -> tuple[Any, Any]:
    r = _SHRINK * r
    return _mirrored(b / 2 - r * (1 - np.cos(_TURNS)), h / 2 - r * (1 - np.sin(_TURNS)))


def _filled(h: Any, b: Any, t: Any, r: Any, r_out: Any, fyd: Any, fcd: Any, *bars: Any) -> Sections:
    """A round tube has no radii. `bars` is y, z, area and strength, or nothing."""
    steel, concrete = RigidPlastic(fyd, fyd), RigidPlastic(fcd)
    parts: list[Part]
    if r is None:
        parts = [Circle(h, steel, d_inner=h - 2 * t), Circle(h - 2 * t, concrete)]
    else:
        core = _box(b - 2 * t, h - 2 * t, r)
        parts = [Polygon(*_box(b, h, r_out), steel, holes=[core]), Polygon(*core, concrete)]
    if bars:
        y, z, area, fsd = bars
        parts.append(Bars(y, z, area, RigidPlastic(fsd - fcd, fsd)))
    return sections(*parts)


@solver("kN*m")
def plastic_moment(N: Any, *tube: Any, axis: str) -> Any:
    """Of a filled tube under the compression `N`."""
    state = resistance(_filled(*tube), -N, 0 if axis == "y" else pi / 2)
    return state.My if axis == "y" else state.Mz


@solver("kN*m")
def steel_moment(N: Any, h: Any, b: Any, tw: Any, tf: Any, r: Any, fyd: Any) -> Any:
    """Of a fully yielded I under the tension `N`, about its centroid."""
    r, inner = _SHRINK * r, h / 2 - tf
    y = np.vstack([tw / 2 + r * (1 - np.cos(_TURNS)), b / 2, b / 2])
    z = np.vstack([inner - r * (1 - np.sin(_TURNS)), inner, h / 2])
    return np.maximum(resistance(sections(Polygon(*_mirrored(y, z), RigidPlastic(fyd, fyd))), N).My, 0)
