"""Sections 6.5, 6.7, 9.7 and annex J.3: strut-and-tie models. Their plugin imports this, when a model has one."""

from functools import partial
from typing import Any

from esquadro.rules import Calc, Forces, Value, View, clip, largest, maximum, minimum, where
from esquadro.units import MPa, m, mm
from esquadro_plugins.en1992.anchorage import bond_strength
from esquadro_plugins.en1992.materials import FYK_RANGE
from esquadro_plugins.en1992.standard import en1992
from esquadro_plugins.strut_and_tie import limits, rules, statics
from esquadro_plugins.strut_and_tie.members import Region, StrutAndTie
from esquadro_plugins.strut_and_tie.templates import DEEP_BEAMS, Corbel
from esquadro_plugins.strut_and_tie.truss import Sheet

limit = limits.prepare(en1992)
rule = partial(en1992.rule, members=Region, over="member", evidence=rules.MEIRINHOS)


@en1992.scope(Region)
def materials(member: View, calc: Calc) -> None:
    is_covered = (member.fck >= 12 * MPa) & (member.fck <= member.parameters.fck_max)
    calc.applies_if(is_covered, "the standard covers C12/15 to the class of `fck_max`")
    calc.note(FYK_RANGE, when=(member.fyk < 400 * MPa) | (member.fyk > 600 * MPa))


@en1992.formula("", clause="6.5.2(2)", members=Region)
def nu_prime(member: View) -> Value:
    return 1 - member.fck / (250 * MPa)


@limit("6.5.2(1)")
def sigma_Rd_prismatic(member: View) -> Value:
    return member.fcd


@limit("6.5.2(1)")
def sigma_Rd_bottle(member: View) -> Value:
    return member.fcd


@limit("6.5.2(2)")
def sigma_Rd_cracked(member: View) -> Value:
    return 0.6 * member.nu_prime * member.fcd


@limit("6.5.2(2)")
def sigma_Rd_middle(member: View) -> Value:
    return member.sigma_Rd_cracked


@limit("6.5.4(4) a")
def sigma_Rd_CCC(member: View) -> Value:
    return member.parameters.k1_node * member.nu_prime * member.fcd


@limit("6.5.4(4) b")
def sigma_Rd_CCT(member: View) -> Value:
    return member.parameters.k2_node * member.nu_prime * member.fcd


@limit("6.5.4(4) c")
def sigma_Rd_CTT(member: View) -> Value:
    return member.parameters.k3_node * member.nu_prime * member.fcd


rule(clause="5.6.4")(statics.equilibrium)
rule(clause="6.5.2", ours="a bottle takes fcd at its ends and 0.6 ν' fcd at mid-length")(rules.strut)
rule(clause="6.5.3")(rules.tie)
rule(clause="6.5.4", ours=rules.PLATE_FORCE)(rules.node)
rule(clause="6.5.3(3)", when=rules.may_have_bottles, ours=rules.EACH_HALF)(rules.bursting)


@rule(clause="6.7", when=rules.has_plates, ours=rules.PLATE_FORCE)
def bearing(member: View, forces: Forces, calc: Calc) -> None:
    """Local pressure under the plates."""
    rules.bearing(member, calc, most=3.0)


def _design_length(member: View, sheet: Sheet, phi: Value, sigma_sd: Value, c_d: Value, end: Any) -> Value:
    f_bd = bond_strength(member, phi, end.bond, sheet.let)
    l_b_rqd = sheet.let("l_b_rqd", phi * sigma_sd / (4 * f_bd), "mm", clause="8.4.3(2)")
    alpha_1 = sheet.let("alpha_1", where(c_d > 3 * phi * (1 + 1e-9), 0.7, 1) if end.hook else 1, clause="table 8.2")
    alpha_2 = sheet.let("alpha_2", clip(1 - 0.15 * (c_d - (3 * phi if end.hook else phi)) / phi, 0.7, 1))
    alpha_4 = sheet.let("alpha_4", 0.7 if end.welded else 1)
    l_bd = maximum(alpha_1 * alpha_2 * alpha_4 * l_b_rqd, 0.3 * l_b_rqd, 10 * phi, 100 * mm)
    return sheet.let("l_bd", l_bd, "mm", clause="8.4.4(1)")


@rule(clause="8.4, 6.5.4(7)", ours="alpha_3 and alpha_5 are 1", detailing=True)
def anchorage(member: View, forces: Forces, calc: Calc) -> None:
    """Anchorage of the ties."""
    rules.anchorage(member, calc, _design_length)


@en1992.rule(clause="9.7", members=DEEP_BEAMS, over="member", detailing=True)
def minimum_mesh(member: View, forces: Forces, calc: Calc) -> None:
    """Least mesh of a deep beam, on each face and each way."""
    t = member.thickness
    rules.least_mesh(member, calc, maximum(0.001 * t, 150 * mm**2 / m), minimum(2 * t, 300 * mm))


@rule(clause="J.3", members=Corbel, detailing=True)
def links(member: View, forces: Forces, calc: Calc) -> None:
    """Links of a corbel."""
    is_short = member.a <= member.h / 2
    As_main = rules.main_tie(member, calc, is_short)
    As_lnk = where(is_short, 0.25 * As_main, 0.5 * largest(member.loads.V) / member.fyd)
    calc.note("the links must be horizontal", when=is_short)
    calc.note("the links must be vertical", when=~is_short)
    rules.verify_links(member, calc, As_lnk, is_short)


en1992.gap(
    "6.7",
    "Bursting steel at a plate, and whether `A_c1` has an admissible shape",
    members=Region,
    when=rules.has_plates,
)
en1992.gap("6.5.4", "A node's face behind the anchored tie", members=Region)
en1992.gap("7.3", "Crack widths", members=Region)
en1992.gap("9.7", "The least mesh of a member that is drawn by hand", members=StrutAndTie)
en1992.gap("J.3(1)", "The slope of a corbel's strut, 1.0 ≤ tan θ ≤ 2.5 (unconfirmed)", members=Corbel)
