"""What the concrete standards share: grades, geometry and mechanics.

A standard `uses` these `formulas`, and states its own `fcd`, `sigma_cd`, `fctm`, `fctd`, `fyd`, `Es`, `Ec_frame` and
`eps_su`, with a parameter `stress_block`.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from esquadro.model import Item
from esquadro.rules import Context, Figure, ItemResult, hookimpl
from esquadro_plugins.concrete import arrangement, geometry, laws  # noqa: F401 (they register themselves)
from esquadro_plugins.concrete.grades import GRADES
from esquadro_plugins.concrete.shared import ALL, formulas

__all__ = ["formulas"]


@hookimpl
def esquadro_grades(material: str) -> Mapping[str, Mapping[str, Any]] | None:
    return GRADES.get(material)


@hookimpl
def esquadro_figures(item: Item, result: ItemResult, context: Context) -> Iterable[Figure] | None:
    if not isinstance(item, ALL) and item.type not in ("required_reinforcement", "least_cost"):
        return None
    from esquadro_plugins.concrete.figures import figures_of

    return figures_of(item, result, context)
