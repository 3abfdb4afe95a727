"""Appendix A: strut-and-tie models."""

from functools import partial
from itertools import permutations
from math import inf
from typing import Annotated

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Forces, Parameters, Standard, Value, View, sqrt, where
from esquadro.units import GPa, MPa, Ratio, Within, deg
from esquadro_plugins.strut_and_tie import limits, rules, statics
from esquadro_plugins.strut_and_tie.members import Region, StrutAndTie
from esquadro_plugins.strut_and_tie.templates import DEEP_BEAMS, Corbel
from esquadro_plugins.strut_and_tie.truss import Sheet


class ACI318Parameters(Parameters):
    phi: Annotated[Ratio, Within(0.3, 1)] = Ratio(0.75)


aci318 = Standard(
    "aci318:2005",
    "ACI 318-05 appendix A, strut-and-tie models",
    source="Implemented from a public summary of the same appendix in ACI 318-08; clause numbers are unconfirmed.",
    parameters=ACI318Parameters,
)
limit = limits.prepare(aci318)
rule = partial(aci318.rule, members=Region, over="member")


@aci318.formula("GPa", clause="8.5.1", members=Region)
def Ec_frame(member: View) -> Value:
    return 4700 * sqrt(member.fck / MPa) * MPa if member.given_Ec is None else member.given_Ec


@aci318.formula("GPa", clause="8.5.2", members=Region)
def Es(member: View) -> Value:
    return 200 * GPa if member.given_Es is None else member.given_Es


@limit("A.4.1")
def fyd(member: View) -> Value:
    return member.parameters.phi * member.fyk


@limit("A.3.2")
def fcd(member: View) -> Value:
    return member.parameters.phi * 0.85 * member.fck


def _share(item: str, beta: float, clause: str) -> None:
    aci318.formula("MPa", clause=clause, name=f"sigma_Rd_{item}", members=Region)(lambda member: beta * member.fcd)


_share("prismatic", 1.0, "A.3.2.1")
_share("bottle", 0.75, "A.3.2.2")
_share("cracked", 0.60, "A.3.2.4")
_share("CCC", 1.0, "A.5.2.1")
_share("CCT", 0.80, "A.5.2.2")
_share("CTT", 0.60, "A.5.2.3")


@aci318.formula("", clause="A.3.3.1", members=Region)
def rho_bottle(member: View) -> Value:
    """The mesh that earns a bottle its higher strength. Above 40 MPa none does."""
    return where(member.fck <= 40 * MPa, 0.003, inf)


rule(clause="A.2.2", evidence=rules.MEIRINHOS, unconfirmed="the default moduli")(statics.equilibrium)
rule(clause="A.3", unconfirmed="the mesh that a bottle needs for 0.75")(rules.strut)
rule(clause="A.4")(rules.tie)
rule(clause="A.5", ours=rules.PLATE_FORCE)(rules.node)


def _least_angle(angles: Floats, sheet: Sheet) -> None:
    sheet.verify(25 * deg, at_most=sheet.given("angle", angles, "deg"), what="a strut is too near a tie")


@rule(
    clause="A.2.5", unconfirmed="the limit of 25°", ours="the angle is the acute one between the axes", detailing=True
)
def strut_angle(member: View, forces: Forces, calc: Calc) -> None:
    """Angle between a strut and a tie that meet."""
    truss = statics.solved(member, calc)
    least = {node: np.full(truss.shape, inf) for node in truss.nodes}
    for node, angles in least.items():
        for strut, tie in permutations(truss.at(node), 2):
            angle = np.arccos(np.minimum(1, abs((strut.along * tie.along).sum(axis=0))))
            np.minimum(angles, angle, out=angles, where=(truss.N[strut.number] < 0) & (truss.N[tie.number] > 0))
    calc.only_if(np.isfinite(list(least.values())).any(axis=(0, 1)))
    for node, angles in least.items():
        truss.judge(node, np.isfinite(angles), partial(_least_angle, angles))


@rule(clause="A.4.3", detailing=True)
def anchorage(member: View, forces: Forces, calc: Calc) -> None:
    """Anchorage of the ties."""
    rules.anchorage(member, calc, None)


@rule(clause="11.8", members=DEEP_BEAMS, detailing=True)
def minimum_mesh(member: View, forces: Forces, calc: Calc) -> None:
    """Least mesh of a deep beam."""
    calc.applies_if(False, "the least mesh is not covered under this standard")


@rule(clause="11.9", members=Corbel, detailing=True)
def links(member: View, forces: Forces, calc: Calc) -> None:
    """Links of a corbel."""
    calc.applies_if(False, "a corbel's links are not covered under this standard")


aci318.gap("A.3.2.3", "The lower strength of struts in tension members (unconfirmed)", members=Region)
aci318.gap("11.8.3", "The cap on a deep beam's shear (unconfirmed)", members=(*DEEP_BEAMS, StrutAndTie))
aci318.gap("A.4.2, A.5", "A node's face behind the anchored tie", members=Region)
aci318.gap("10.6", "Crack control", members=Region)
aci318.gap("11.8", "The least mesh of a member that is drawn by hand", members=StrutAndTie)
aci318.gap("5.1.1, 9.4", "The ranges of the materials' strengths, and lightweight concrete", members=Region)
