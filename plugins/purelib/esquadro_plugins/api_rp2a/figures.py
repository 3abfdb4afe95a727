"""The wave, the load on a cylinder through a period, and a pile's capacity over its depth."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from esquadro.model import Item
from esquadro.rules import Context, Display, Figure, ItemResult
from esquadro.units import Length
from esquadro_plugins.api_rp2a.kinematics import PHASES, Sea, Tubes
from esquadro_plugins.api_rp2a.piles import Pile
from esquadro_plugins.api_rp2a.standard import api
from esquadro_plugins.api_rp2a.wave import Wave

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    if isinstance(item, Wave) and result.status == "pass":
        sea = context.outcome(item.id)
        yield Figure("The wave, and the velocity of the loaded water", partial(_wave, sea))
        if item.cylinder is not None:
            yield Figure("Force on the cylinder through one period", partial(_cylinder, item.cylinder.standing_in(sea)))
    if isinstance(item, Pile) and item.soil:
        yield Figure("Ultimate capacity against penetration", partial(_capacity, item, context))


def _wave(sea: Sea, axes: "Axes", display: Display) -> None:
    theta, lowest = np.linspace(-np.pi, np.pi, 121), -min(sea.depth, sea.L / 2)
    z = lowest + np.linspace(0, 1, 31)[:, None] * (sea.top(theta) - lowest)
    u, w, *_ = sea.motion(theta, z)
    u = display.scale(u + sea.flow(theta, z), "m/s")
    s, z = np.broadcast_arrays(display.scale(theta / sea.k, "m"), display.scale(z, "m"))
    filled = axes.contourf(s, z, u, np.linspace(-1, 1, 21) * abs(u).max(), cmap="coolwarm")
    axes.figure.colorbar(filled, ax=axes, label=display.label("Horizontal velocity", "m/s"), format="%.1f")
    axes.quiver(*(grid[2::5, 4::8] for grid in (s, z, u, display.scale(w, "m/s"))), color="0.25", width=0.003)
    axes.plot(s[0], display.scale(sea.eta(theta), "m"), color="C0", linewidth=2)
    axes.axhline(0, color="0.4", linestyle="--", linewidth=0.8)
    axes.set_ylim(top=1.3 * display.scale(float(sea.eta(0)), "m"))
    axes.set_xlabel(display.label("Distance from the crest", "m"))
    axes.set_ylabel(display.label("z", "m"))


def _cylinder(tubes: Tubes, axes: "Axes", display: Display) -> None:
    axes.plot(np.degrees(PHASES), display.scale(tubes.sweep()[0], "kN"))
    axes.axhline(0, color="0.6", linewidth=0.8)
    axes.set_xlabel(display.label("Phase", "deg"))
    axes.set_ylabel(display.label("Force", "kN"))


def _capacity(pile: Pile, context: Context, axes: "Axes", display: Display) -> None:
    assert pile.length is not None
    bottoms = np.cumsum([layer.thickness for layer in pile.soil])
    even = np.linspace(0, min(bottoms[-1], 1.3 * pile.length), 30)
    depths = np.unique([*even, pile.length, *(bottoms * 0.999), *(bottoms * 1.001)])
    depths = depths[(depths >= 0.02) & (depths <= even[-1])]
    views = [context.view(pile.replace(length=Length(depth)), api.id) for depth in depths]
    for name, label in (("Q_c", "Compression"), ("Q_t", "Tension")):
        Q = np.ravel([getattr(view, name) for view in views])
        axes.plot(display.scale(Q, "kN"), display.scale(depths, "m"), label=display.say(label))
    axes.axhline(display.scale(float(pile.length), "m"), color="0.2", linestyle="--", label=display.say("Tip"))
    axes.set_xlim(left=0)
    axes.set_ylim(display.scale(1.02 * even[-1], "m"), 0)
    axes.set_xlabel(display.label("Capacity", "kN"))
    axes.set_ylabel(display.label("Penetration", "m"))
    axes.legend()
