"""Thin-walled sections: the finite strip analysis, and what the cold-formed standards share."""

from collections.abc import Iterator

from esquadro.model import Item, Record
from esquadro.rules import Context, Figure, ItemResult, hookimpl
from esquadro_plugins.cold_formed.analysis import FiniteStrip
from esquadro_plugins.cold_formed.figures import signature_figure

__all__ = ["FiniteStrip"]


@hookimpl
def esquadro_types() -> list[type[Record]]:
    return [FiniteStrip]


@hookimpl
def esquadro_figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    if isinstance(item, FiniteStrip) and result.status == "pass":
        yield signature_figure(context.outcome(item.id))
