"""The standard, its parameters, a panel's sizes, and what is left unchecked."""

from math import pi
from typing import Annotated

from esquadro.rules import Calc, Forces, Parameters, Standard, Value, View, named, sqrt, where
from esquadro.units import GPa, MPa, Ratio, SafetyFactor, Within
from esquadro_plugins.en1993_1_5.panel import StiffenedPanel

NU = 0.3


class EN199315Parameters(Parameters):
    """The recommended values. `eta` is 1.2 up to fy = 460 MPa and 1.0 above, unless it is given."""

    gamma_M0: SafetyFactor = Ratio(1)
    gamma_M1: SafetyFactor = Ratio(1)
    eta: Annotated[Ratio, Within(1, 1.2)] | None = None


en1993_1_5 = Standard(
    "en1993-1-5:2006",
    "EN 1993-1-5:2006, plated structural elements",
    source="Implemented from secondary sources: Ferreira Filho et al. (2021) and independent programs.",
    parameters=EN199315Parameters,
)
formula = en1993_1_5.formula


@en1993_1_5.scope(StiffenedPanel)
def has_known_strength(member: View, calc: Calc) -> None:
    if (t_max := member.section.steel.t_max) is not None:
        reason = "the grade has no strength for so thick a plate; give `fy` and `fu`"
        calc.applies_if(member.t_max <= t_max * (1 + 1e-9), reason)


@formula("GPa")
def E(member: View) -> Value:
    return 210 * GPa if member.section.steel.E is None else member.section.steel.E


@formula("MPa", members=StiffenedPanel)
def fy(member: View) -> Value:
    """That of the thickest plate."""
    return member.yield_strength


@formula("", members=StiffenedPanel)
def epsilon(member: View) -> Value:
    return sqrt(235 * MPa / member.fy)


@formula("", clause="5.1(2)", members=StiffenedPanel)
def eta(member: View) -> Value:
    given = member.parameters.eta
    return where(member.fy <= 460 * MPa, 1.2, 1) if given is None else given


@formula("mm", step=False, members=StiffenedPanel)
def h_w(member: View) -> Value:
    return member.section.h - 2 * member.section.tf if member.is_girder else member.section.h


@formula("mm", step=False, members=StiffenedPanel)
def t(member: View) -> Value:
    return member.section.tw if member.is_girder else member.section.b


def euler_stress(member: View, width: Value) -> Value:
    return pi**2 * member.E * member.t**2 / (12 * (1 - NU**2) * width**2)


def acting(member: View, forces: Forces, force: str) -> Value:
    """A force, or zero where it is below a millionth of the web's resistance: the rounding noise of an analysis."""
    noise = 1e-6 * member.fy * member.h_w * member.t
    if force in ("My", "Mz", "T"):
        noise = noise * (member.h_w if force == "My" else member.t) / 6
    value = getattr(forces, force)
    return named(f"{force}_Ed", where(abs(value) > noise, value, 0), "kN*m" if force[0] in "MT" else "kN")


@en1993_1_5.rule(clause="1.1", members=StiffenedPanel, covers=("Vy", "Mz", "T"))
def out_of_plane(member: View, forces: Forces, calc: Calc) -> None:
    """Forces out of the panel's plane."""
    Vy, Mz, T = (acting(member, forces, force) for force in ("Vy", "Mz", "T"))
    calc.negligible_if((Vy == 0) & (Mz == 0) & (T == 0))
    calc.applies_if(False, "Vy, Mz and T are not covered on a panel")


for _clause, _text in (
    ("3", "Shear lag"),
    ("6, 7.2", "Patch loads"),
    ("9.2.1, 9.3", "Transverse stiffeners and end posts, which are taken as rigid, and the welds"),
    ("4.3", "Buckling of the member as a whole"),
):
    en1993_1_5.gap(_clause, _text, members=StiffenedPanel)
