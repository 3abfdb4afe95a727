"""The standard, its parameters, its materials, and the plate ratios that several chapters read."""

from typing import Literal

from esquadro.model import SteelMember
from esquadro.rules import Calc, Parameters, Standard, Value, View, clip, minimum, sqrt, where
from esquadro.units import GPa, MPa, Ratio, SafetyFactor
from esquadro_plugins import composite, steel
from esquadro_plugins.steel.shared import has_known_strength

STEEL_LIMITS = "The limits on the steel: fy up to 450 MPa and fu/fy from 1.18"


class NBR8800Parameters(Parameters):
    """Table 3, for normal combinations. `qa_stress` is the stress of F.3.2; `interaction_model` is that of P.5."""

    gamma_a1: SafetyFactor = Ratio(1.10)
    gamma_a2: SafetyFactor = Ratio(1.35)
    gamma_c: SafetyFactor = Ratio(1.40)
    gamma_s: SafetyFactor = Ratio(1.15)
    gamma_cs: SafetyFactor = Ratio(1.25)
    qa_stress: Literal["chi_fy", "fy"] = "chi_fy"
    interaction_model: Literal["I", "II"] = "I"


nbr8800 = Standard(
    "nbr8800:2008",
    "ABNT NBR 8800:2008, design of steel and composite structures for buildings",
    source="Implemented from secondary sources: independent programs, a digest of the text and worked examples.",
    parameters=NBR8800Parameters,
    uses=[steel.formulas, composite.formulas],
)


@nbr8800.formula("GPa", clause="4.5.2.9")
def E(member: View) -> Value:
    given = member.section.steel.E
    return 200 * GPa if given is None else given


@nbr8800.formula("GPa", clause="4.5.2.9")
def G(member: View) -> Value:
    given = member.section.steel.G
    return 77 * GPa if given is None else given


@nbr8800.formula("")
def root_E_fy(member: View) -> Value:
    """The scale of every limit of slenderness."""
    return sqrt(member.E / member.fy)


@nbr8800.formula("")
def lambda_web(member: View) -> Value:
    """The flat width over the thickness of the plates along z; d/t of a round tube."""
    s = member.section
    if s.shape in ("i", "u"):
        return member.web_flat / s.tw
    return (s.h - 2 * s.r_out if s.shape == "rhs" else s.h) / s.t


@nbr8800.formula("")
def lambda_flange(member: View) -> Value:
    s = member.section
    if s.shape in ("i", "u"):
        return s.b / (2 * s.tf if s.shape == "i" else s.tf)
    return (s.b - 2 * s.r_out if s.shape == "rhs" else s.b) / s.t


@nbr8800.formula("", clause="F.2")
def k_c(member: View) -> Value:
    return clip(4 / sqrt(member.lambda_web), 0.35, 0.76)


def is_welded(member: View) -> bool:
    return bool(member.section.shape == "i" and member.section.welded)


def lost_width(member: View, ratio: Value, stress: Value) -> Value:
    """F.3.2: what a plate between two supports loses, in thicknesses.

    Below the limit of table F.1 the formula does not hold: it would fall, even below zero, in a slender column.
    """
    ca, limit = (0.38, 1.40) if member.section.shape == "rhs" else (0.34, 1.49)
    s = sqrt(member.E / stress)
    return where(ratio <= limit * s, 0, ratio - minimum(1.92 * s * (1 - ca * s / ratio), ratio))


def has_allowed_steel(member: View, calc: Calc) -> None:
    has_known_strength(member, calc)
    calc.applies_if(member.fy <= 450 * MPa, "the standard ends at fy = 450 MPa")


@nbr8800.scope(SteelMember)
def within_scope(member: View, calc: Calc) -> None:
    has_allowed_steel(member, calc)
    calc.applies_if(member.fu / member.fy >= 1.18 - 1e-9, "the standard needs a steel with fu/fy of 1.18 or more")
    if member.section.shape == "chs":
        calc.applies_if(member.lambda_web <= 0.45 * member.E / member.fy, "the standard ends at d/t = 0.45 E/fy")
