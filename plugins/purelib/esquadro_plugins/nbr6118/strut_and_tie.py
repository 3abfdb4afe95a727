"""Sections 21.2 and 22: strut-and-tie models. Their plugin imports this, when a model has one."""

from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from esquadro.rules import Calc, Forces, Value, View, maximum, where
from esquadro.units import MPa, mm
from esquadro_plugins.nbr6118.anchorage import bond_strength
from esquadro_plugins.nbr6118.standard import nbr6118
from esquadro_plugins.strut_and_tie import limits, rules, statics
from esquadro_plugins.strut_and_tie.members import Region, StrutAndTie
from esquadro_plugins.strut_and_tie.templates import DEEP_BEAMS, Corbel
from esquadro_plugins.strut_and_tie.truss import Bar, Sheet, Truss

limit = limits.prepare(nbr6118)
rule = partial(nbr6118.rule, members=Region, over="member")


@nbr6118.scope(Region)
def materials(member: View, calc: Calc) -> None:
    calc.applies_if((member.fck >= 20 * MPa) & (member.fck <= 90 * MPa), "the standard covers C20 to C90")
    calc.note("the standard covers bars up to CA-60", when=member.fyk > 600 * MPa)


@nbr6118.formula("", clause="22.2", members=Corbel)
def gamma_n(member: View) -> Value:
    return member.parameters.gamma_n_corbel


@nbr6118.formula("", clause="22.3.2", members=Region)
def alpha_v2(member: View) -> Value:
    return 1 - member.fck / (250 * MPa)


@limit("22.3.2")
def fcd1(member: View) -> Value:
    return 0.85 * member.alpha_v2 * member.fcd


@limit("22.3.2")
def fcd2(member: View) -> Value:
    return 0.60 * member.alpha_v2 * member.fcd


@limit("22.3.2")
def fcd3(member: View) -> Value:
    return 0.72 * member.alpha_v2 * member.fcd


for _items, _strength in ((("prismatic", "CCC"), "fcd1"), (("cracked", "CTT"), "fcd2"), (("bottle", "CCT"), "fcd3")):
    for _item in _items:
        nbr6118.formula(None, name=f"sigma_Rd_{_item}", members=Region)(attrgetter(_strength))


@rule(clause="22.3.1", evidence=rules.MEIRINHOS, ours="gamma_n is also put on a corbel under the edition of 2014")
def equilibrium(member: View, forces: Forces, calc: Calc) -> None:
    """Equilibrium of the truss, its forces and its load factor."""
    if not isinstance(member.arrays, Corbel):
        calc.note("the loads are taken as given: those of a corbel or a dapped end must include gamma_n (22.2)")
    statics.equilibrium(member, forces, calc)


rule(clause="22.3.2", ours="a bottle takes fcd3, the limit of a strut that one tie crosses")(rules.strut)
rule(clause="22.3.3")(rules.tie)
rule(clause="22.3.2", ours=rules.PLATE_FORCE)(rules.node)
rule(clause="22.3", when=rules.may_have_bottles, ours=("the rule is that of EN 1992-1-1 6.5.3(3)", rules.EACH_HALF))(
    rules.bursting
)


@rule(clause="21.2.1", when=rules.has_plates, ours=rules.PLATE_FORCE)
def bearing(member: View, forces: Forces, calc: Calc) -> None:
    """Local pressure under the plates."""
    rules.bearing(member, calc, most=3.3)


def _slope(truss: Truss, bar: Bar, sheet: Sheet) -> None:
    rise, run = abs(bar.along[2]), np.hypot(bar.along[0], bar.along[1])
    tan_theta = sheet.given("tan_theta", rise / run)
    sheet.verify(0.57, at_most=tan_theta, what="a strut is too flat")
    sheet.verify(tan_theta, at_most=2, what="a strut is too steep")


@rule(clause="22.3.1", ours="prismatic struts are left out", detailing=True)
def strut_angle(member: View, forces: Forces, calc: Calc) -> None:
    """Slope of the struts."""
    truss = statics.solved(member, calc)
    rules.each(truss, -1, _slope, [bar for bar in truss.bars if bar.strut != "prismatic"])


def _design_length(member: View, sheet: Sheet, phi: Value, sigma_sd: Value, c_d: Value, end: Any) -> Value:
    f_bd = bond_strength(member, phi, end.bond, sheet.let)
    l_b_rqd = sheet.let("l_b_rqd", maximum(phi * member.fyd / (4 * f_bd), 25 * phi), "mm", clause="9.4.2.4")
    hooked, straight = (0.5, 0.7) if end.welded else (0.7, 1)
    alpha = sheet.let("alpha", where(c_d >= 3 * phi * (1 - 1e-9), hooked, straight) if end.hook else straight)
    l_bd = maximum(alpha * l_b_rqd * sigma_sd / member.fyd, 0.3 * l_b_rqd, 10 * phi, 100 * mm)
    return sheet.let("l_bd", l_bd, "mm", clause="9.4.2.5")


@rule(clause="9.4.2", ours="CA-60 is taken as indented wire", detailing=True)
def anchorage(member: View, forces: Forces, calc: Calc) -> None:
    """Anchorage of the ties."""
    rules.anchorage(member, calc, _design_length)


@rule(clause="22.4.4", members=DEEP_BEAMS, detailing=True)
def minimum_mesh(member: View, forces: Forces, calc: Calc) -> None:
    """Least mesh of a deep beam, on each face and each way."""
    rules.least_mesh(member, calc, 0.00075 * member.thickness)


@rule(clause="22.5.1.4.3", members=Corbel, detailing=True)
def links(member: View, forces: Forces, calc: Calc) -> None:
    """Horizontal links of a corbel."""
    rules.verify_links(member, calc, 0.4 * rules.main_tie(member, calc))


nbr6118.gap(
    "21.2",
    "Bursting steel at a plate, and whether `A_c1` has an admissible shape",
    members=Region,
    when=rules.has_plates,
)
nbr6118.gap("22.3", "A node's face behind the anchored tie", members=Region)
nbr6118.gap("17.3.3", "Crack widths", members=Region)
nbr6118.gap("9.4.2.1", "The hooks that plain bars need", members=Region, when=lambda one: one.rebar.fyk < 400 * MPa)
nbr6118.gap("22.4.4", "The least mesh of a member that is drawn by hand", members=StrutAndTie)
nbr6118.gap("22.5.1", "A corbel's least horizontal force and least tie (unconfirmed)", members=Corbel)
