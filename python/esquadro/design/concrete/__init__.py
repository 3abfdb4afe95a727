"""The designs of reinforced concrete members. They search over the member's own rules, under any standard.

A standard that serves them has the formulas `bar_sizes` and `column_limits`, and on request the rules `required_bars`,
`required_bottom`, `required_top`, `required_stirrups` and `required_torsion_bars`.
"""

from esquadro.design.concrete._least_cost import LeastCost
from esquadro.design.concrete._reinforcement import RequiredReinforcement
from esquadro.model import Record
from esquadro.rules import hookimpl

__all__ = ["LeastCost", "RequiredReinforcement"]


@hookimpl
def esquadro_types() -> list[type[Record]]:
    return [RequiredReinforcement, LeastCost]
