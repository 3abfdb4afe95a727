"""Stub girders with a central opening, and perfobond ribs, after Heitor et al. (2021)."""

from collections.abc import Iterator
from functools import partial

from esquadro.model import Item
from esquadro.rules import Context, Figure, ItemResult, hookimpl
from esquadro_plugins.stub_girders import figures
from esquadro_plugins.stub_girders.girder import StubGirder
from esquadro_plugins.stub_girders.perfobond import Perfobond

__all__ = ["Perfobond", "StubGirder"]


@hookimpl
def esquadro_types() -> list[type]:
    return [StubGirder, Perfobond]


@hookimpl
def esquadro_figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    if isinstance(item, StubGirder) and result.status == "pass":
        yield Figure("Elevation and critical sections", partial(figures.draw_elevation, item))
        yield Figure("Moments at the estimated collapse", partial(figures.draw_moments, item, context.outcome(item.id)))
    elif isinstance(item, Perfobond) and item.s_p and result.status == "pass":
        yield Figure("Load against slip", partial(figures.draw_slip, item, context.outcome(item.id)))
