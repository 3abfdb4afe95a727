"""Sections 8.4 and 8.7: anchorage and laps."""

from math import log

from esquadro.rules import Calc, Forces, Let, Value, View, clip, exceeds, maximum, minimum, published, sqrt, where
from esquadro.units import MPa, mm
from esquadro_plugins.concrete import arrangement
from esquadro_plugins.concrete.shared import DETAILED, has, needs_bars
from esquadro_plugins.en1992.standard import en1992

_FCTM_OF_C60 = 2.12 * log(1 + 68 / 10) * MPa


def bond_strength(member: View, phi: Value, bond: str, let: Let) -> Value:
    p = member.parameters
    eta_1 = let("eta_1", 1.0 if bond == "good" else 0.7)
    eta_2 = let("eta_2", minimum(1, (132 - phi / mm) / 100))
    fctd = minimum(member.fctd, p.alpha_ct * 0.7 * _FCTM_OF_C60 / p.gamma_c)
    return let("f_bd", 2.25 * eta_1 * eta_2 * fctd, "MPa", clause="8.4.2(2)")


@en1992.rule(
    clause="8.4, 8.7.3",
    members=DETAILED,
    over="member",
    when=has("anchorage"),
    evidence=published("The Concrete Centre, How to Design Concrete Structures using Eurocode 2, read at second hand"),
    ours="alpha_3 to alpha_5 are 1",
    detailing=True,
)
def anchorage(member: View, forces: Forces, calc: Calc) -> None:
    """Anchorage or lap of a bar in tension."""
    needs_bars(member, calc)
    bar = member.anchorage
    phi, c_d = bar.diameter, bar.c_d
    f_bd = bond_strength(member, phi, bar.bond, calc.let)
    l_b = calc.let("l_b", phi * member.fyd / (4 * f_bd), "mm")
    l_b_rqd = calc.let("l_b_rqd", l_b * bar.stress_ratio, "mm", clause="8.4.3(2)")
    if c_d is None:
        arrangement.needs_single_bars(member, calc)
        c_d = minimum(member.bar_cover, member.least_clear_spacing / 2)
    c_d = calc.let("c_d", c_d, "mm")
    alpha_1 = calc.let("alpha_1", where(exceeds(c_d, 3 * phi), 0.7, 1) if bar.hook else 1, clause="table 8.2")
    alpha_2 = calc.let("alpha_2", clip(1 - 0.15 * (c_d - (3 * phi if bar.hook else phi)) / phi, 0.7, 1))
    if bar.lapped_share is None:
        length = maximum(alpha_1 * alpha_2 * l_b_rqd, 0.3 * l_b_rqd, 10 * phi, 100 * mm)
    else:
        alpha_6 = calc.let("alpha_6", clip(sqrt(bar.lapped_share / 0.25), 1, 1.5), clause="8.7.3(1)")
        length = maximum(alpha_1 * alpha_2 * alpha_6 * l_b_rqd, 0.3 * alpha_6 * l_b_rqd, 15 * phi, 200 * mm)
    calc.verify(bar.length, at_least=calc.let("l_req", length, "mm"), what="the bar is too short")
