"""The standard, its nationally determined parameters, and section 3: materials."""

from typing import Annotated, Literal

from esquadro.model import SteelMember
from esquadro.rules import Calc, Parameters, Standard, Value, View, sqrt
from esquadro.units import GPa, MPa, Ratio, SafetyFactor, Within
from esquadro_plugins import steel
from esquadro_plugins.steel.shared import has_known_strength


class EN1993Parameters(Parameters):
    """The recommended values. `ltb_f` left out is true with the method for rolled sections, else false."""

    gamma_M0: SafetyFactor = Ratio(1)
    gamma_M1: SafetyFactor = Ratio(1)
    gamma_M2: SafetyFactor = Ratio(1.25)
    eta: Annotated[Ratio, Within(1, 1.2)] = Ratio(1.2)
    lambda_LT_0: Annotated[Ratio, Within(0, 0.4)] = Ratio(0.4)
    beta_LT: Annotated[Ratio, Within(0.75, 1)] = Ratio(0.75)
    ltb_method: Literal["rolled", "general"] = "rolled"
    ltb_f: bool | None = None
    interaction: Literal["A", "B"] = "B"


en1993 = Standard(
    "en1993-1-1:2005",
    "EN 1993-1-1:2005, design of steel structures",
    source="Implemented from secondary sources: independent programs and worked examples.",
    parameters=EN1993Parameters,
    uses=[steel.formulas],
)


@en1993.formula("GPa", clause="3.2.6")
def E(member: View) -> Value:
    given = member.section.steel.E
    return 210 * GPa if given is None else given


@en1993.formula("GPa", clause="3.2.6")
def G(member: View) -> Value:
    given = member.section.steel.G
    return 81 * GPa if given is None else given


@en1993.formula("", clause="table 5.2")
def epsilon(member: View) -> Value:
    return sqrt(235 * MPa / member.fy)


@en1993.scope(SteelMember)
def within_scope(member: View, calc: Calc) -> None:
    has_known_strength(member, calc)
    calc.applies_if(member.fy <= 460 * MPa, "the standard ends at fy = 460 MPa")
