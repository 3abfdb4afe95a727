"""The calculations that the design `required_reinforcement` asks a standard for.

Each is a rule on request that verifies its answer against a bound, so that the row which needs most steel governs.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from esquadro.analysis import Floats, bisect
from esquadro.analysis import section as core
from esquadro.model import RCBeam, RCColumn
from esquadro.rules import Calc, Forces, Standard, Value, View, maximum, minimum, raw, sin, solver, total, where
from esquadro.units import kN, m
from esquadro_plugins.concrete import geometry, laws
from esquadro_plugins.concrete.geometry import Face, Side, by_face
from esquadro_plugins.concrete.shared import DETAILED, FLEXURAL, formulas
from esquadro_plugins.concrete.shear import Truss, Web, stirrup_angle, web_of

CRUSHED = "the struts crush, whatever the stirrups"
OWN_BARS = "where no stirrups are needed, that rests on the section's own bars"
_TOO_MUCH = "no steel up to 0.1 Ac suffices"


@formulas.formula(None)
def bare_concrete(member: View) -> Value:
    return core.sections(laws.concrete_part(member.section, laws.ultimate_concrete(member)))


@by_face("mm")
def d_tensile(member: View, face: Face) -> Value:
    """The effective depth. A face without bars gets steel as far inside it as the bars lie inside the other."""
    levels = geometry.bar_levels(member, face)
    mirrored = total(member.bar_areas * levels) / total(member.bar_areas)
    return where(np.isnan(raw(geometry.d(member, face))), mirrored, geometry.d(member, face))


@by_face("mm")
def d_compressed(member: View, face: Face) -> Value:
    """The depth of the other bars; without any, as far inside their face as the tensile ones."""
    others, h = ~geometry.is_tensile(member, face), member.depth_y
    area = total(member.bar_areas, others)
    level = total(member.bar_areas * geometry.bar_levels(member, face), others) / area
    return h - where(area > 0, level, d_tensile(member, face))


@solver("1/m", "kN", "kN*m")
def compressed_zone(
    concrete: core.Sections, x: Floats, d: Floats, z_s: Floats, eps_cu: Floats, eps_su: Floats, sags: Floats
) -> tuple[Floats, Floats, Floats]:
    """At failure with the neutral axis at depth x: the curvature, and the concrete's force and moment about As."""
    curvature = np.minimum(eps_cu / np.maximum(x, 1e-9 * d), eps_su / (d - x))
    N, My, _, _ = core.resultants(concrete, curvature * (d - z_s - x), np.where(sags, curvature, -curvature), 0)
    return curvature, np.where(x > 0, -N, 0), np.where(x > 0, np.where(sags, My, -My) - N * z_s, 0)


@solver("mm")
def depth_for_moment(concrete: core.Sections, M_s: Floats, x_lim: Floats, *plane: Floats) -> Floats:
    """The least depth, up to the limit, at which the concrete's moment about As reaches M_s."""

    def falls_short(x: Floats) -> Any:
        return ~(compressed_zone.__wrapped__(concrete, x, *plane)[2] >= M_s)  # type: ignore[attr-defined]

    return bisect(falls_short, 0, np.where(M_s > 0, x_lim, 0), 42)[1]


def _two_levels(member: View, forces: Forces, calc: Calc) -> tuple[Side, Value, Value]:
    """A row's stretched side, with the areas As and As2 that balance N and My at failure."""
    side = geometry.stretched_side(member, forces.My)
    M, N = abs(calc.let("M_Ed", forces.My, "kN*m")), forces.N
    d, d2 = calc.let("d", side.of(d_tensile), "mm"), calc.let("d2", side.of(d_compressed), "mm")
    z_s = calc.let("z_s", d - member.depth_y + side.of(geometry.y_t), "mm")
    M_s = calc.let("M_s", M - N * z_s, "kN*m")
    x_lim = calc.let("x_lim", member.x_d_lim * d, "mm")
    calc.fails_if((x_lim <= 0) | (x_lim >= d), "`delta` leaves no depth for the neutral axis")
    plane = (d, z_s, member.eps_cu, member.eps_su, side.positive)
    x = calc.let("x", depth_for_moment(member.bare_concrete, M_s, x_lim, *plane), "mm")
    curvature, F_c, M_c = compressed_zone(member.bare_concrete, x, *plane)
    curvature, F_c, M_c = (
        calc.let("curvature", curvature, "1/m"),
        calc.let("F_c", F_c, "kN"),
        calc.let("M_c", M_c, "kN*m"),
    )
    sigma_s = calc.let("sigma_s", minimum(member.fyd, member.Es * curvature * (d - x)), "MPa")
    # A pull between the two levels stretches both, and the lever rule shares it.
    is_tie, is_double = M_s < 0, (x >= x_lim) & (M_s > M_c)
    calc.applies_if((d > d2) | ~(is_tie | is_double), "the steel is needed on two levels; give bars near both faces")
    F_s2 = calc.let("F_s2", where(is_tie | is_double, (M_s - M_c) / (d - d2), 0 * kN), "kN")
    sigma_s2 = calc.let(
        "sigma_s2", where(is_tie, -member.fyd, minimum(member.fyd, member.Es * curvature * (x - d2))), "MPa"
    )
    calc.fails_if((F_s2 > 0) & (sigma_s2 <= 0), "the bars for compression lie below the deepest neutral axis")
    As2 = calc.let("As2", where(F_s2 == 0, 0, F_s2 / sigma_s2), "cm**2")
    F_lim = compressed_zone(member.bare_concrete, x_lim, *plane)[1]
    calc.applies_if(-N <= F_lim + maximum(0, F_s2), "the compression is too large for a beam; model an rc_column")
    As = calc.let("As", maximum(0, N + F_c + F_s2) / sigma_s, "cm**2")
    calc.fails_if(As + As2 > 0.1 * member.section.A, _TOO_MUCH)
    if member.section.shape == "polygon":
        calc.note("the calculated steel takes the neutral axis to be horizontal")
    return side, As, As2


def required_bars(member: View, forces: Forces, calc: Calc) -> None:
    """The steel for the largest moment."""
    calc.only_if(abs(forces.My) == maximum(forces.greatest("My"), -forces.least("My")))
    _, As, As2 = _two_levels(member, forces, calc)
    calc.verify(As + As2, at_most=0.1 * member.section.A, what=_TOO_MUCH)


def _required_at(face: Face) -> Callable[[View, Forces, Calc], None]:
    def required(member: View, forces: Forces, calc: Calc) -> None:
        """The most steel that a row needs at one face."""
        side, As, As2 = _two_levels(member, forces, calc)
        area = where(side.positive, As, As2) if face == "bottom" else where(side.positive, As2, As)
        calc.verify(calc.let(f"As_{face}", area, "cm**2"), at_most=0.1 * member.section.A, what=_TOO_MUCH)

    return required


def serve_designs(
    standard: Standard,
    shear_need: Callable[[View, Forces, Calc, Web], Value],
    space_truss: Callable[[View, Forces, Calc], Truss],
    clauses: tuple[str, str, str],
) -> None:
    """Gives a standard the rules on request. `clauses` are those of bending, shear and torsion.

    `shear_need` is the Asw/s of all legs for a row without torsion. It fails the row if the struts crush.
    """
    bending, shear, torsion = clauses
    standard.rule(clause=bending, members=FLEXURAL, on_request=True)(required_bars)
    for face in geometry.FACES["y"]:
        standard.rule(clause=bending, members=FLEXURAL, on_request=True, name=f"required_{face}")(_required_at(face))

    @standard.rule(clause=shear, members=DETAILED, on_request=True)
    def required_stirrups(member: View, forces: Forces, calc: Calc) -> None:
        """The stirrups, all legs, for shear with torsion."""
        web, twists = web_of(member, forces, calc), forces.T != 0
        calc.let("Asw_s_min", member.rho_sw_min * web.bw * sin(stirrup_angle(member, calc)), "cm**2/m")
        with calc.when(~twists):
            need = shear_need(member, forces, calc, web)
        if np.any(raw(twists)):
            with calc.when(twists):
                calc.applies_if(member.type != "rc_slab", "torsion in a slab is not covered")
                truss = space_truss(member, forces, calc)
                calc.fails_if(abs(forces.T) / truss.T_Rd_max + web.V / truss.V_Rd_max > 1, CRUSHED)
                need = where(twists, truss.shear_need + 2 * truss.Asw_s_torsion(member, forces, calc), need)
        calc.verify(calc.let("Asw_s", need, "cm**2/m"), at_most=1 * m)

    @standard.rule(clause=torsion, members=(RCBeam, RCColumn), on_request=True)
    def required_torsion_bars(member: View, forces: Forces, calc: Calc) -> None:
        """The longitudinal steel for torsion."""
        calc.only_if(forces.T != 0)
        calc.verify(space_truss(member, forces, calc).Asl_torsion(member, forces, calc), at_most=1 * m**2)
