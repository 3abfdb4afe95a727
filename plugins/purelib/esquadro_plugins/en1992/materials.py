"""Section 3: materials."""

from math import inf

from esquadro.rules import Calc, Value, View, log, where
from esquadro.units import GPa, MPa
from esquadro_plugins.concrete.shared import ALL, is_reinforced_only
from esquadro_plugins.en1992.standard import en1992

FYK_RANGE = "the rules hold for fyk from 400 to 600 MPa (3.2.2(3))"


@en1992.scope(ALL)
def materials(member: View, calc: Calc) -> None:
    is_covered = (member.fck >= 12 * MPa) & (member.fck <= member.parameters.fck_max)
    calc.applies_if(is_covered, "the standard covers C12/15 to the class of `fck_max`")
    if member.section.rebar is not None:
        for fyk in (member.fyk, member.fywk):
            calc.applies_if((fyk >= 400 * MPa) & (fyk <= 600 * MPa), FYK_RANGE)
    is_reinforced_only(member, calc)


@en1992.formula("MPa", clause="3.1.6(1)")
def fcd(member: View) -> Value:
    return member.parameters.alpha_cc * member.fck / member.parameters.gamma_c


@en1992.formula("MPa", clause="3.1.7")
def sigma_cd(member: View) -> Value:
    return member.fcd


@en1992.formula("MPa", clause="table 3.1")
def fcm(member: View) -> Value:
    return member.fck + 8 * MPa


@en1992.formula("MPa", clause="table 3.1")
def fctm(member: View) -> Value:
    if (given := member.given_fctm) is not None:
        return given
    return (
        where(member.fck <= 50 * MPa, 0.3 * (member.fck / MPa) ** (2 / 3), 2.12 * log(1 + member.fcm / (10 * MPa)))
        * MPa
    )


@en1992.formula("MPa", clause="3.1.6(2)")
def fctd(member: View) -> Value:
    return member.parameters.alpha_ct * 0.7 * member.fctm / member.parameters.gamma_c


@en1992.formula("GPa", clause="table 3.1")
def Ecm(member: View) -> Value:
    given = member.given_Ec
    return 22 * GPa * (member.fcm / (10 * MPa)) ** 0.3 if given is None else given


@en1992.formula(None)
def Ec_frame(member: View) -> Value:
    """The modulus of a global analysis."""
    return member.Ecm


@en1992.formula("MPa", clause="3.2.7(2)")
def fyd(member: View) -> Value:
    return member.fyk / member.parameters.gamma_s


@en1992.formula("GPa", clause="3.2.7(4)")
def Es(member: View) -> Value:
    given = member.given_Es
    return 200 * GPa if given is None else given


@en1992.formula(None)
def eps_su(member: View) -> Value:
    """3.2.7(2) b: the horizontal branch has no limit."""
    return inf
