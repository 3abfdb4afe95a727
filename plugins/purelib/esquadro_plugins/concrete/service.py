"""The cracked elastic section, and the deflection of a span under uniform load."""

from typing import NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis import section as core
from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    all_of,
    any_of,
    at_largest,
    clip,
    largest,
    maximum,
    named,
    smallest,
    solver,
    where,
)
from esquadro_plugins.concrete.geometry import Face, Side, bar_levels, by_face, y_t
from esquadro_plugins.concrete.shared import needs_bars

ALWAYS_CRACKED = "the section is always taken as cracked"
ONE_FACE = "where both faces are stretched, the cracks are those of the more stretched one"
NO_EXPOSURE = "the member has no `exposure` class of this standard; give one"
_ONLY_MY = "a service row with Mz is not covered"


def no_rows(limit_state: str) -> str:
    return f"the member has no `{limit_state}` row; give its service forces"


@solver("", "1/m")
def cracked_plane(section: core.Sections, N: Floats, My: Floats) -> tuple[Floats, Floats]:
    return core.plane_bending(section, N, My)


@by_face("mm")
def outermost_level(member: View, face: Face) -> Value:
    return smallest(bar_levels(member, face))


class Cracked(NamedTuple):
    """The more stretched `side`, the strains of its face and of the other, and what follows from them."""

    side: Side
    eps_1: Value
    eps_2: Value
    x: Value
    sigma_s: Value


def cracked_state(member: View, forces: Forces, calc: Calc, formula: str) -> Cracked:
    """The stresses under N and My of the section that the standard's `formula` gives."""
    needs_bars(member, calc)
    calc.applies_if(forces.Mz == 0, _ONLY_MY)
    eps_0, kappa = cracked_plane(getattr(member, formula), forces.N, forces.My)
    calc.fails_if(abs(eps_0) == np.inf, "the cracked section has no equilibrium")
    eps_0, kappa = calc.let("eps_0", eps_0), calc.let("kappa", kappa, "1/m")
    side, h = Side(member, kappa >= 0), member.depth_y
    eps_1 = calc.let("eps_1", eps_0 + abs(kappa) * side.of(y_t))
    eps_2 = calc.let("eps_2", eps_1 - abs(kappa) * h)
    x = calc.let("x_cr", where(eps_2 < 0, clip(-eps_2 / abs(kappa), 0, h), 0), "mm")
    sigma_s = calc.let("sigma_s", maximum(0, member.Es * (eps_1 - abs(kappa) * side.of(outermost_level))), "MPa")
    return Cracked(side, eps_1, eps_2, x, sigma_s)


def bars_at_cracks(state: Cracked, calc: Calc) -> tuple[Value, Value]:
    """`As` and `d` of the cracked face."""
    As, d = state.side.steel(calc)
    calc.fails_if(As == 0, "no bars lie on the stretched side")
    return As, d


@solver("kN*m**2", "mm")
def cracked_stiffness(section: core.Sections, sagging: Floats) -> tuple[Floats, Floats]:
    """EI in pure bending, and how far the neutral axis lies from the gross centroid towards the stretched face."""
    M = np.where(sagging, 1e3, -1e3)
    eps_0, kappa = core.plane_bending(section, 0, M)
    return M / kappa, -eps_0 / abs(kappa)


class Span(NamedTuple):
    """A deflection is `load / EI`, and one from a uniform curvature is `reach` times that. `M` sets the stiffness."""

    M: Value
    load: Value
    reach: Value


def span_of(member: View, forces: Forces, calc: Calc) -> Span:
    """From a case's moments, on the assumption that its load is uniform."""
    needs_bars(member, calc)
    L, My = calc.needs(member.length, "the member has no `length`; give it"), forces.My
    calc.applies_if(all_of(forces.Mz == 0), _ONLY_MY)
    if member.cantilever:
        M = calc.let("M", at_largest(abs(My), My), "kN*m")
        return Span(M, abs(M) * L**2 / 4, L**2 / 2)
    at_start, at_end = named("at_start", forces.x <= 0.001 * L), named("at_end", forces.x >= 0.999 * L)
    within = named("within_span", ~(at_start | at_end))
    calc.applies_if(any_of(within), "the case has rows at its ends only; give the moment within the span")
    M_0 = calc.let("M_0", largest(My, at_start, default=0), "kN*m")
    M_L = calc.let("M_L", largest(My, at_end, default=0), "kN*m")
    above_chord = My - M_0 - (M_L - M_0) * where(forces.x >= 0, forces.x / L, 0.5)
    is_downward = named("loaded_downwards", largest(above_chord, within) >= largest(-above_chord, within))
    M = calc.let("M", where(is_downward, largest(My, within), smallest(My, within)), "kN*m")
    return Span(M, abs(M_0 + 10 * M + M_L) * L**2 / 96, L**2 / 8)


def span_ratio(member: View) -> Value:
    return 250 if member.span_ratio is None else member.span_ratio
