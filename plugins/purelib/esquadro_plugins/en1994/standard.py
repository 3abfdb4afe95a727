"""The standard, its nationally determined parameters, and section 3: materials."""

from esquadro.model import CompositeColumn
from esquadro.rules import Calc, Parameters, Standard, Value, View
from esquadro.units import GPa, MPa, Ratio, SafetyFactor
from esquadro_plugins import composite
from esquadro_plugins.composite.shared import COMPOSITE, concrete_of
from esquadro_plugins.en1993.standard import E, G, epsilon
from esquadro_plugins.steel.shared import has_known_strength


class EN1994Parameters(Parameters):
    """The recommended values. With `confinement`, buckling starts from the confined resistance of 6.7.3.2(6)."""

    gamma_M0: SafetyFactor = Ratio(1)
    gamma_M1: SafetyFactor = Ratio(1)
    gamma_c: SafetyFactor = Ratio(1.5)
    gamma_s: SafetyFactor = Ratio(1.15)
    gamma_V: SafetyFactor = Ratio(1.25)
    confinement: bool = False


en1994 = Standard(
    "en1994-1-1:2004",
    "EN 1994-1-1:2004, design of composite steel and concrete structures",
    source="Implemented from secondary sources: an excerpt of the text, independent programs and a paper.",
    parameters=EN1994Parameters,
    uses=[composite.formulas],
)

en1994.formula("GPa", clause="EN 1993-1-1, 3.2.6")(E)
en1994.formula("GPa", clause="EN 1993-1-1, 3.2.6")(G)
en1994.formula("", clause="EN 1993-1-1, table 5.2")(epsilon)


@en1994.formula("MPa", members=COMPOSITE)
def fyd(member: View) -> Value:
    return member.fy / member.parameters.gamma_M0


@en1994.formula("GPa", clause="EN 1992-1-1, table 3.1", members=COMPOSITE)
def Ec(member: View) -> Value:
    given = concrete_of(member).Ec
    return 22 * ((member.fck / MPa + 8) / 10) ** 0.3 * GPa if given is None else given


@en1994.formula("GPa", members=CompositeColumn)
def Es(member: View) -> Value:
    given = member.section.rebar.Es
    return 200 * GPa if given is None else given


@en1994.scope(COMPOSITE)
def within_scope(member: View, calc: Calc) -> None:
    has_known_strength(member, calc)
    calc.applies_if(member.fy <= 460 * MPa, "the standard ends at fy = 460 MPa")
