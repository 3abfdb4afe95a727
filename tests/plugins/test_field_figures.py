"""Every drawing of fatigue, curved decks and fire can be made from its example."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from matplotlib.figure import Figure

import esquadro
from esquadro_plugins import curved_decks, fatigue, fire

EXAMPLES = Path(__file__).parents[2] / "examples"
IN_SI = SimpleNamespace(say=str, scale=lambda values, unit: values, label=lambda text, unit: text)


@pytest.mark.parametrize(
    ("plugin", "example", "count"),
    [(fatigue, "riveted-bridge", 6), (curved_decks, "curved-footbridge", 7), (fire, "fire-beam-and-column", 5)],
)
def test_the_figures_of_an_example(plugin, example, count):
    result = esquadro.check(EXAMPLES / f"{example}.toml")
    items = result.context.model.items
    figures = [figure for one in result for figure in plugin.esquadro_figures(items[one.id], one, result.context)]
    assert len(figures) == count
    for figure in figures:
        axes = Figure().add_subplot()
        figure.draw(axes, IN_SI)
        assert axes.has_data()
