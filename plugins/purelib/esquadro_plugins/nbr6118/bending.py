"""Sections 17.2, 14.6.4.3 and 15.10: bending with axial force, ductility, and the lateral stability of beams."""

from esquadro.model import RCBeam
from esquadro.rules import Calc, Forces, Value, View, exceeds, maximum, minimum, program, where
from esquadro.units import MPa
from esquadro_plugins.concrete import bending
from esquadro_plugins.concrete.shared import ALL, FLEXURAL, NO_ULS, has, is_strip
from esquadro_plugins.nbr6118.standard import nbr6118

nbr6118.rule(
    clause="17.2.2",
    members=ALL,
    covers=("N", "My", "Mz"),
    when=is_strip,
    missing=NO_ULS,
    evidence=program("structuralcodes 0.7.2 and genkai 0.1.1"),
    ours=bending.RAY,
)(bending.bending_axial)


@nbr6118.formula("", clause="14.6.4.3")
def x_d_lim(member: View) -> Value:
    is_normal = member.fck <= 50 * MPa
    limit = where(is_normal, 0.45, 0.35)
    if member.delta is None:
        return limit
    return where(member.delta < 1, minimum(limit, (member.delta - where(is_normal, 0.44, 0.56)) / 1.25), limit)


@nbr6118.rule(clause="14.6.4.3", members=FLEXURAL, when=is_strip, ours=bending.TENSILE_BARS)
def ductility(member: View, forces: Forces, calc: Calc) -> None:
    """Depth of the neutral axis at failure."""
    bending.depth_of_neutral_axis(member, forces, calc, least_delta=0.75 if member.braced else 0.90)


nbr6118.rule(clause="15.8", members=FLEXURAL, name="second_order", ours="the threshold of 0.10 fcd Ac")(
    bending.compressed_beam
)


@nbr6118.rule(
    clause="15.10",
    members=RCBeam,
    when=has("L_b"),
    ours="every shape takes the rectangle's 0.40",
    detailing=True,
)
def lateral_stability(member: View, forces: Forces, calc: Calc) -> None:
    """Width of the compressed zone between lateral restraints."""
    calc.only_if(forces.My != 0)
    b = calc.let("b", bending.compressed_width(member, forces, calc), "mm")
    b_min = maximum(calc.let("b_min_span", member.L_b / 50, "mm"), calc.let("b_min_depth", 0.40 * member.depth_y, "mm"))
    calc.applies_if((member.L_b == 0) | ~exceeds(b_min, b), bending.NARROW)
