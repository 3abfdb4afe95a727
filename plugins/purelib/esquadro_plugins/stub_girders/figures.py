"""The girder in elevation and its moments; the load-slip curve of a rib."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.rules import Display
from esquadro_plugins.stub_girders.girder import GirderEstimate, StubGirder
from esquadro_plugins.stub_girders.perfobond import Perfobond, load_at

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_elevation(girder: StubGirder, axes: "Axes", display: Display) -> None:
    L, stub, chord = girder.length, girder.stub.h, girder.chord.h
    x_a, x_b, top = (L - girder.chord_length) / 2, (L - girder.opening) / 2, stub + girder.slab.h
    for start, end, low, high, colour in (
        (0, L, stub, top, "#d0d0d0"),
        (0, x_b, 0, stub, "#9db8d9"),
        (L - x_b, L, 0, stub, "#9db8d9"),
        (x_a, L - x_a, -chord, 0, "#5f8cc0"),
    ):
        x, z = display.scale(np.array([[start, end, end, start], [low, low, high, high]]), "m")
        axes.fill(x, z, facecolor=colour, edgecolor="black", linewidth=0.8)
    axes.plot(display.scale(np.array([0, L]), "m"), [0, 0], marker=6, linestyle="none", color="black", markersize=9)
    for name, at in (("a", x_a), ("b", (x_a + x_b) / 2), ("c", L / 2)):
        x, low, high = display.scale(np.array([at, -chord - L / 60, top + L / 60]), "m")
        axes.plot([x, x], [low, high], "-.", color="C3", linewidth=0.8)
        axes.text(x, high, name, color="C3", ha="center", va="bottom")
    axes.margins(y=0.4)
    axes.set(aspect="equal", xlabel=display.label("x", "m"), yticks=[])
    axes.spines[["left", "right", "top"]].set_visible(False)


def draw_moments(girder: StubGirder, estimate: GirderEstimate, axes: "Axes", display: Display) -> None:
    L = girder.length
    x, x_a = np.linspace(0, L, 101), (L - girder.chord_length) / 2
    moments = estimate.P_max * girder.moment(np.minimum(x, L - x), L)
    axes.plot(display.scale(x, "m"), display.scale(moments, "kN*m"), label=display.say("moment under P_max"))
    places, limits = np.array([[x_a, L / 2, L - x_a], [estimate.M_a, estimate.M_c, estimate.M_a]])
    label = display.say("plastic moment")
    axes.plot(display.scale(places, "m"), display.scale(limits, "kN*m"), "s", color="C3", label=label)
    axes.set(xlabel=display.label("x", "m"), ylabel=display.label("moment", "kN*m"), ylim=(0, None))
    axes.legend(fontsize=8)


def draw_slip(rib: Perfobond, q_u: float, axes: "Axes", display: Display) -> None:
    for slips, style in ((rib.last_slip * np.linspace(0, 1, 101) ** 2, "-"), (np.array([*rib.slips.values()]), "o")):
        axes.plot(display.scale(slips, "mm"), display.scale(load_at(slips, q_u, rib.s_p), "kN"), style, color="C0")
    axes.set(xlabel=display.label("slip", "mm"), ylabel=display.label("force", "kN"), xlim=(0, None), ylim=(0, None))
