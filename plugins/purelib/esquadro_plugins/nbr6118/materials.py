"""Sections 8, 12 and 13.2: materials, design strengths and the factor on thin members."""

from esquadro.model import RCColumn, RCSlab
from esquadro.rules import Calc, Value, View, log, maximum, minimum, select, sqrt, where
from esquadro.units import GPa, MPa, cm, permille
from esquadro_plugins.concrete.shared import ALL, is_reinforced_only
from esquadro_plugins.nbr6118.standard import nbr6118

_ALPHA_E = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}


@nbr6118.scope(ALL)
def materials(member: View, calc: Calc) -> None:
    calc.applies_if((member.fck >= 20 * MPa) & (member.fck <= 90 * MPa), "the standard covers C20 to C90")
    if member.section.rebar is not None:
        calc.applies_if(member.fyk <= 600 * MPa, "the standard covers bars up to CA-60")
    is_reinforced_only(member, calc)


@nbr6118.formula("MPa", clause="12.3.3")
def fcd(member: View) -> Value:
    return member.fck / member.parameters.gamma_c


@nbr6118.formula("", clause="8.2.10.1")
def eta_c(member: View) -> Value:
    return 1


@nbr6118.formula("MPa", clause="8.2.10.1")
def sigma_cd(member: View) -> Value:
    return 0.85 * member.eta_c * member.fcd


@nbr6118.formula(None)
def fctm_above_c50(member: View) -> Value:
    return 2.12 * log(1 + 0.11 * member.fck / MPa) * MPa


@nbr6118.formula(None)
def fctm_of_c60(member: View) -> Value:
    return 2.12 * log(1 + 0.11 * 60).item() * MPa


@nbr6118.formula("MPa", clause="8.2.5")
def fctm(member: View) -> Value:
    if (given := member.given_fctm) is not None:
        return given
    return where(member.fck <= 50 * MPa, 0.3 * (member.fck / MPa) ** (2 / 3) * MPa, member.fctm_above_c50)


@nbr6118.formula("MPa", clause="8.2.5")
def fctd(member: View) -> Value:
    return 0.7 * member.fctm / member.parameters.gamma_c


@nbr6118.formula("GPa", clause="8.2.8")
def Eci(member: View) -> Value:
    if (given := member.given_Ec) is not None:
        return given
    alpha_E, fck = _ALPHA_E[member.given_aggregate], member.fck / MPa
    return alpha_E * where(fck <= 50, 5600 * sqrt(fck), 21500 * (fck / 10 + 1.25) ** (1 / 3)) * MPa


@nbr6118.formula("GPa", clause="8.2.8")
def Ecs(member: View) -> Value:
    return member.Eci * minimum(1, 0.8 + member.fck / (400 * MPa))


@nbr6118.formula(None)
def Ec_frame(member: View) -> Value:
    """The modulus of a global analysis."""
    return member.Eci


@nbr6118.formula("MPa", clause="12.3.1")
def fyd(member: View) -> Value:
    return member.fyk / member.parameters.gamma_s


@nbr6118.formula("GPa", clause="8.3.5")
def Es(member: View) -> Value:
    given = member.given_Es
    return 210 * GPa if given is None else given


@nbr6118.formula(None)
def eps_su(member: View) -> Value:
    return 10 * permille


@nbr6118.formula(None)
def eta_1_of_wire(member: View) -> Value:
    """CA-60 is taken as indented."""
    return 1.4


@nbr6118.formula("", clause="9.3.2.1")
def eta_1(member: View) -> Value:
    return select((member.fyk < 400 * MPa, 1.0), (member.fyk < 600 * MPa, 2.25), otherwise=member.eta_1_of_wire)


@nbr6118.formula("")
def gamma_n(member: View) -> Value:
    return 1


@nbr6118.formula("", clause="13.2.3", name="gamma_n", members=RCColumn)
def gamma_n_of_column(member: View) -> Value:
    return maximum(1, 1.95 - 0.05 * member.b_min / cm)


@nbr6118.formula("", clause="13.2.4.1", name="gamma_n", members=RCSlab)
def gamma_n_of_slab(member: View) -> Value:
    return maximum(1, 1.95 - 0.05 * member.section.h / cm) if member.cantilever else 1


nbr6118.scale_forces("gamma_n", members=ALL)
