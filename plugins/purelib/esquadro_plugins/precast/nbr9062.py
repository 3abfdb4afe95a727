"""ABNT NBR 9062:2017, 5.1.2: the restraint that a connection gives a beam."""

from esquadro.rules import Calc, Forces, Standard, View
from esquadro_plugins.precast.connection import PrecastConnection
from esquadro_plugins.precast.el_debs import el_debs, needs_fields

nbr9062 = Standard(
    "nbr9062:2017",
    "ABNT NBR 9062:2017, precast concrete structures",
    source="The standard's text was not at hand; only its restraint factor is implemented.",
)
nbr9062.gap("5, 7", "All but the class of the connection by its stiffness in hogging", members=PrecastConnection)

_LEAST = {"rigid": 0.85, "semi_rigid": 0.15}


@nbr9062.rule(
    clause="5.1.2",
    members=PrecastConnection,
    over="member",
    unconfirmed="the restraint factor, and its limits of 0.15 and 0.85",
)
def restraint(member: View, forces: Forces, calc: Calc) -> None:
    """Whether the connection is as stiff as the analysis assumed."""
    needs_fields(member, calc, ("EI_sec", "length", "assumed"))
    if (k_neg := member.k_neg) is None:
        calc.needs(member.As, "give `k_neg`, or the bars and the grout from which it follows")
        needs_fields(member, calc)
        joint = calc.context.view(member.record, el_debs.id, calc)
        calc.applies_if(joint.y_cn < joint.d, "the compressed zone fills the beam's end")
        k_neg = joint.hogging_stiffness
    k_neg = calc.let("k_neg", k_neg, "MN*m/rad")
    alpha_R = calc.let("alpha_R", 1 / (1 + 3 * member.EI_sec / (k_neg * member.length)))
    calc.let("fixity", 3 * alpha_R / (2 + alpha_R))
    calc.verify(alpha_R, at_least=_LEAST[member.assumed], what="the connection is softer than assumed")
