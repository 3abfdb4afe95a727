"""Plane and space frames of Euler-Bernoulli elements, in plain SI floats.

Give one element to a member: each method divides it until results lie within 0.1 % of the converged ones.
`factors` is a (combinations, cases) array, by default each case alone. `stations` is a count for each element,
ends included, or any `Stations`. A mechanism, or a load beyond the critical one, raises `SolverError` with the place.

>>> frame = Frame([[0, 0, 0], [0, 0, 4]], [[0, 1]], EA=2e9, EIy=2e7, fixed=[[True], [False]], plane=True)
>>> loads = Loads().at_nodes(0, 1, Fx=10e3, Fz=-1000e3)
>>> round(float(statics(frame, loads, second_order=True).displacements[0, 1, 0]), 4)
0.0157
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from esquadro import _core
from esquadro._core import SolverError
from esquadro.analysis._arrays import Floats
from esquadro.analysis._frame_fibres import (
    Collapse,
    FibreSection,
    Heated,
    Heating,
    Imperfection,
    Plastic,
    collapse,
    heating,
)
from esquadro.analysis._frame_input import Frame, Loads, Stations, tables
from esquadro.analysis._frame_results import Buckling, Modes, Response, Shapes, Statics, leading
from esquadro.units import gravity

__all__ = [
    "Buckling",
    "Collapse",
    "FibreSection",
    "Frame",
    "Heated",
    "Heating",
    "Imperfection",
    "Loads",
    "Modes",
    "Plastic",
    "Response",
    "Shapes",
    "SolverError",
    "Statics",
    "Stations",
    "buckling",
    "collapse",
    "heating",
    "modal",
    "statics",
    "sway_moments",
]


def statics(
    frame: Frame,
    loads: Loads,
    factors: ArrayLike | None = None,
    *,
    second_order: bool = False,
    stations: Stations | int = 3,
    horizontal: ArrayLike = 1.0,
    names: Sequence[str] = (),
) -> Statics:
    """Solves each combination on its own. `horizontal` further multiplies each one's horizontal forces.

    Second order covers sway and bowing with small rotations, and loads that keep their direction.
    """
    packed, stations = tables(frame, loads, factors, names, stations, horizontal)
    arrays, first_order = _core.frame_statics(packed, second_order)
    found = Response._from_flat(frame, stations, arrays)
    return Statics(**vars(found), first_order=first_order.reshape(found.displacements.shape))


def buckling(
    frame: Frame,
    loads: Loads,
    factors: ArrayLike | None = None,
    *,
    modes: int = 1,
    stations: Stations | int = 9,
    names: Sequence[str] = (),
) -> list[Buckling]:
    """The smallest positive factors on each combination at which its first-order axial forces buckle the frame.

    Flexural buckling only; a truss element does not buckle between its nodes.
    """
    packed, stations = tables(frame, loads, factors, names, stations, shapes=modes)
    results = []
    for critical, arrays in _core.frame_buckling(packed, max(modes, 0)):
        found = Shapes._from_flat(frame, stations, arrays)
        moves = np.concatenate([found.displacements[..., :3], found.translations], axis=1)
        scale = leading(moves.reshape(len(moves), 3 * moves.shape[1]))[:, None, None]
        results.append(Buckling(stations, found.displacements / scale, found.translations / scale, np.array(critical)))
    return results


def modal(
    frame: Frame,
    modes: int = 6,
    *,
    loads: Loads | None = None,
    mass_from: ArrayLike = (),
    stations: Stations | int = 9,
    divisions: Sequence[int] | None = None,
) -> Modes:
    """The lowest natural modes, with consistent mass and the elastic stiffness.

    `mass_from` has a factor for each case of `loads`, whose downward forces become mass. To keep one mesh through
    a search, pass the `divisions` of an earlier result.
    """
    weights = np.asarray(mass_from, dtype=np.float64) / gravity
    packed, stations = tables(frame, loads or Loads(), weights, (), stations, shapes=modes)
    omega, arrays, participation, mass, used = _core.frame_modal(packed, max(modes, 0), divisions)
    return Modes(
        **vars(Shapes._from_flat(frame, stations, arrays)),
        frequencies=np.array(omega) / (2 * np.pi),
        participation=np.reshape(participation, (-1, 3)),
        mass=mass,
        divisions=tuple(used),
    )


def sway_moments(frame: Frame, forces: Floats, displacements: Floats) -> tuple[Floats, Floats]:
    """The horizontal forces' moment about the lowest support, and that of the downward ones through the sway.

    `forces` is (..., nodes, 3), as from `Loads.lumped`. The sway is measured along the first moment's forces. Both
    are zero where that moment is rounding noise.
    """
    Z = frame.coordinates[:, 2]
    heights = Z - Z[frame.supported].min(initial=Z.max())
    tipping = np.einsum("...nd,n->...d", forces[..., :2], heights)
    size = np.linalg.norm(tipping, axis=-1)
    size = np.where(size > 1e-9 * np.abs(forces).sum(axis=-1) @ np.abs(heights), size, 0.0)
    added = np.einsum("...n,...nd,...d->...", -forces[..., 2], displacements[..., :2], tipping)
    return size, np.divide(added, size, out=np.zeros_like(size), where=size > 0)
