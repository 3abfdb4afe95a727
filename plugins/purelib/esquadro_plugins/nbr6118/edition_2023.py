"""What the edition of 2023 changes. It inherits the rest."""

from esquadro.rules import Value, View, log, minimum, sqrt
from esquadro.units import MPa, mm
from esquadro_plugins.nbr6118.standard import nbr6118

nbr6118_2023 = nbr6118.edition("nbr6118:2023", "ABNT NBR 6118:2023, design of concrete structures")


@nbr6118_2023.formula("", clause="8.2.10.1")
def eta_c(member: View) -> Value:
    return minimum(1, (40 * MPa / member.fck) ** (1 / 3))


@nbr6118_2023.formula(None)
def fctm_above_c50(member: View) -> Value:
    return 2.12 * log(1 + 0.1 * (member.fck / MPa + 8)) * MPa


@nbr6118_2023.formula(None)
def fctm_of_c60(member: View) -> Value:
    return 2.12 * log(1 + 0.1 * (60 + 8)).item() * MPa


@nbr6118_2023.formula(None)
def eta_1_of_wire(member: View) -> Value:
    return 1.0


@nbr6118_2023.formula("", clause="19.5.3.2")
def k_e(member: View) -> Value:
    return minimum(2, 1 + sqrt(200 * mm / member.punching.d))


@nbr6118_2023.formula("", clause="19.5.3.2")
def rho_l(member: View) -> Value:
    return minimum(0.02, sqrt(member.punching.rho_1 * member.punching.rho_2))
