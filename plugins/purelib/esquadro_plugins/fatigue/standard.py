"""The standard, its partial factors, its S-N curves and what it asks that no rule checks."""

from math import inf
from typing import Annotated

from esquadro.rules import Calc, Parameters, Standard, Value, View, select, where
from esquadro.units import Ratio, Within
from esquadro_plugins.fatigue.detail import FatigueDetail


class FatigueParameters(Parameters):
    """`gamma_Mf` replaces table 3.1 for every detail."""

    gamma_Ff: Annotated[Ratio, Within(1, 3)] = Ratio(1)
    gamma_Mf: Annotated[Ratio, Within(1, 3)] | None = None


en1993_1_9 = Standard(
    "en1993-1-9:2005",
    "EN 1993-1-9:2005, fatigue of steel structures",
    source="Implemented from secondary sources: Patrício (2018) and independent programs. "
    "Railway loading follows EN 1991-2 and EN 1993-2, likewise.",
    parameters=FatigueParameters,
)

TABLE_3_1 = "the partial factors of table 3.1"
_GAMMA_MF = {
    ("damage_tolerant", "low"): 1.0,
    ("damage_tolerant", "high"): 1.15,
    ("safe_life", "low"): 1.15,
    ("safe_life", "high"): 1.35,
}

en1993_1_9.gap("8(3)", "Direct and shear ranges that act together at one detail", members=FatigueDetail)
en1993_1_9.gap("tables 8.1 to 8.10", "That the detail meets the requirements of its category", members=FatigueDetail)
en1993_1_9.gap(
    "8(1)",
    "The limit of 1.5 fy on the range; it needs `steel`, and beside `delta_sigma_E2` also `delta_sigma_max`",
    members=FatigueDetail,
    when=lambda detail: detail.steel is None or not detail.has_largest_range,
)
en1993_1_9.gap(
    "3(2), 3(7)",
    "The inspections and the redundancy that a damage tolerant assessment presumes",
    members=FatigueDetail,
    when=lambda detail: detail.assessment == "damage_tolerant",
)
en1993_1_9.gap(
    "EN 1991-2, 6.4.6 and 6.9",
    "Resonance, and trains that meet on the bridge",
    members=FatigueDetail,
    when=lambda detail: detail.traffic is not None,
)


@en1993_1_9.formula("", clause="table 3.1")
def gamma_Mf(member: View) -> Value:
    given = member.parameters.gamma_Mf
    return _GAMMA_MF[member.assessment, member.consequence] if given is None else given


@en1993_1_9.formula("m")
def L_phi(member: View) -> Value:
    return member.span


def strengths(member: View, calc: Calc) -> tuple[Value, Value, Value]:
    """The ranges at 2 million cycles, at the fatigue limit (None in shear) and at the cut-off."""
    category = calc.needs(member.category, "the detail has no `category`")
    delta_sigma_C = calc.let("delta_sigma_C", member.k_s * category, "MPa", clause="7.2.2")
    if member.stress == "shear":
        return (
            delta_sigma_C,
            None,
            calc.let("delta_sigma_L", (2 / 100) ** (1 / 5) * delta_sigma_C, "MPa", clause="7.1(2)"),
        )
    delta_sigma_D = calc.let("delta_sigma_D", (2 / 5) ** (1 / 3) * delta_sigma_C, "MPa", clause="7.1(2)")
    delta_sigma_L = calc.let("delta_sigma_L", (5 / 100) ** (1 / 5) * delta_sigma_D, "MPa", clause="7.1(3)")
    return delta_sigma_C, delta_sigma_D, delta_sigma_L


def endurance(s: Value, delta_sigma_C: Value, delta_sigma_D: Value, delta_sigma_L: Value) -> Value:
    """The cycles to failure at the factored range `s`, figures 7.1 and 7.2."""
    if delta_sigma_D is None:
        return where(s >= delta_sigma_L, 2e6 * (delta_sigma_C / s) ** 5, inf)
    return select(
        (s >= delta_sigma_D, 2e6 * (delta_sigma_C / s) ** 3),
        (s >= delta_sigma_L, 5e6 * (delta_sigma_D / s) ** 5),
        otherwise=inf,
    )
