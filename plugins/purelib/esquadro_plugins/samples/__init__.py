"""The statistics of any sample."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from esquadro.model import Item
from esquadro.rules import Display, Figure, hookimpl
from esquadro_plugins.samples.analysis import SampleStatistics

__all__ = ["SampleStatistics"]

_MOST_DRAWN = 2000


@hookimpl
def esquadro_types() -> list[type[SampleStatistics]]:
    return [SampleStatistics]


@hookimpl
def esquadro_figures(item: Item) -> Iterator[Figure]:
    if isinstance(item, SampleStatistics) and item.values:
        yield Figure("The sample against the fitted law", partial(_probability_plot, item))


def _probability_plot(sample: SampleStatistics, axes: Any, display: Display) -> None:
    from scipy.special import ndtri

    y, values, shown = sample.fitted(), np.sort(np.array(sample.values, float)), sample.first.shown
    drawn = np.unique(np.linspace(0, len(y) - 1, _MOST_DRAWN).round().astype(int))
    scores, fitted = ndtri((drawn + 0.625) / (len(y) + 0.25)), (y[drawn] - y.mean()) / (y.std(ddof=1) or 1)
    axes.plot(display.scale(values[drawn], shown), scores, "o", markersize=3, label=display.say("sample"))
    axes.plot(display.scale(values[drawn], shown), fitted, color="0.3", label=display.say("fitted law"))
    axes.set(xlabel=display.label("x", shown), ylabel=display.say("standard normal variable"))
    axes.legend()
