"""The set of shared formulas."""

from typing import Any

from esquadro.model import CompositeBeam, CompositeColumn
from esquadro.rules import Formulas, Value, View
from esquadro_plugins import steel

COMPOSITE = (CompositeColumn, CompositeBeam)

formulas = Formulas(uses=[steel.formulas])


def concrete_of(member: View) -> Any:
    return (member.slab if member.type == "composite_beam" else member.section).concrete


@formulas.formula("MPa", members=COMPOSITE, step=False)
def fck(member: View) -> Value:
    return concrete_of(member).fck
