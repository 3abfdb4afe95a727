"""Section 9: bond, anchorage and laps."""

from esquadro.rules import Calc, Forces, Let, Value, View, exceeds, maximum, minimum, select, where
from esquadro.units import MPa, mm
from esquadro_plugins.concrete.shared import DETAILED, has, needs_bars
from esquadro_plugins.nbr6118.standard import nbr6118


def bond_strength(member: View, phi: Value, bond: str, let: Let) -> Value:
    eta_2 = let("eta_2", 1.0 if bond == "good" else 0.7)
    eta_3 = let("eta_3", minimum(1, (132 - phi / mm) / 100))
    return let("f_bd", member.eta_1 * eta_2 * eta_3 * member.fctd, "MPa", clause="9.3.2.1")


@nbr6118.rule(
    clause="9.4.2, 9.5.2",
    members=DETAILED,
    over="member",
    when=has("anchorage"),
    ours="CA-60 is taken as indented wire",
    detailing=True,
)
def anchorage(member: View, forces: Forces, calc: Calc) -> None:
    """Anchorage or lap of a bar in tension."""
    needs_bars(member, calc)
    bar = member.anchorage
    phi = bar.diameter
    f_bd = bond_strength(member, phi, bar.bond, calc.let)
    l_b = calc.let("l_b", maximum(phi * member.fyd / (4 * f_bd), 25 * phi), "mm", clause="9.4.2.4")
    alpha = 1
    if bar.hook:
        c_d = calc.let("c_d", member.bar_cover if bar.c_d is None else bar.c_d, "mm")
        alpha = calc.let("alpha", where(exceeds(3 * phi, c_d), 1, 0.7))
    length = maximum(alpha * l_b * bar.stress_ratio, 0.3 * l_b, 10 * phi, 100 * mm)
    if (share := bar.lapped_share) is not None:
        steps = ((share <= 0.20, 1.2), (share <= 0.25, 1.4), (share <= 0.33, 1.6), (share <= 0.50, 1.8))
        alpha_0t = calc.let("alpha_0t", select(*steps, otherwise=2.0), clause="9.5.2.2.1")
        length = maximum(alpha_0t * calc.let("l_b_nec", length, "mm"), 15 * phi, 200 * mm)
    calc.verify(bar.length, at_least=calc.let("l_req", length, "mm"), what="the bar is too short")
    if share is not None:
        calc.fails_if(exceeds(phi, 32 * mm), "bars above 32 mm must not be lapped")
    if not bar.hook:
        calc.fails_if(member.fyk < 400 * MPa, "a plain bar needs a hook")
