"""The set of shared formulas, the families of members, and the conditions that many rules have."""

from collections.abc import Callable
from typing import Any

from esquadro.model import RCBeam, RCColumn, RCSection, RCSlab
from esquadro.rules import Calc, Forces, Formulas, Value, View, where

Rule = Callable[[View, Forces, Calc], None]

formulas = Formulas()

FLEXURAL = (RCBeam, RCSlab)
DETAILED = (*FLEXURAL, RCColumn)
ALL = (RCSection, *DETAILED)

NO_ULS = "the member has no `uls` row; give its design forces"


def is_strip(member: Any) -> bool:
    """False only for a slab that is there for its punching alone."""
    return bool(member.section.bars) or getattr(member, "punching", None) is None


def is_round(member: Any) -> bool:
    return bool(member.section.shape == "circle")


def has(field: str) -> Callable[[Any], bool]:
    """The `when` of a rule that needs a table or a value of the member."""
    return lambda member: getattr(member, field, None) is not None


def is_reinforced_only(member: View, calc: Calc) -> None:
    section = member.section
    calc.applies_if(not section.strands, "the member rules do not cover prestress; see the moment_curvature analysis")
    calc.applies_if(
        section.topping is None, "the member rules do not cover a topping; see the moment_curvature analysis"
    )


def needs_bars(member: View, calc: Calc) -> None:
    calc.applies_if(bool(member.section.bars), "the section has no `bars`, and plain concrete is not covered")


def share(effect: Value, resistance: Value) -> Value:
    """One term of an interaction formula: nothing without the effect, even if nothing resists it."""
    return where(effect > 0, effect / resistance, 0)
