"""What the steel standards share: grades, section properties and mechanics.

A standard `uses` these `formulas`, and states its own `E` and `G`.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from esquadro.model import Item, Record
from esquadro.rules import Context, Figure, ItemResult, hookimpl
from esquadro_plugins.steel import critical, members  # noqa: F401 (they register themselves)
from esquadro_plugins.steel.grades import GRADES
from esquadro_plugins.steel.properties import SectionPropertiesAnalysis
from esquadro_plugins.steel.shared import formulas

__all__ = ["SectionPropertiesAnalysis", "formulas"]


@hookimpl
def esquadro_grades(material: str) -> Mapping[str, Mapping[str, Any]] | None:
    return GRADES if material == "steel" else None


@hookimpl
def esquadro_types() -> list[type[Record]]:
    return [SectionPropertiesAnalysis]


@hookimpl
def esquadro_figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    from esquadro_plugins.steel.figures import figures

    return figures(item, result, context)
