"""The design point on the spectrum, the displaced shape and the storey forces."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.rules import Display
from esquadro_plugins.en1998 import damping_correction
from esquadro_plugins.priestley.procedure import SeismicDemand

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_spectrum(demand: SeismicDemand, axes: "Axes", display: Display) -> None:
    periods = display.scale(np.array([0, demand.TD, 1.25 * max(demand.TD, demand.T_e)]), "s")
    for xi, colour in ((0.05, "grey"), (demand.xi, "C0")):
        corner = display.scale(damping_correction(xi) * demand.Delta_D, "mm")
        axes.plot(periods, [0, corner, corner], color=colour, label=f"ξ = {xi:.3g}")
    T_e, Delta_d = display.scale(demand.T_e, "s"), display.scale(demand.Delta_d, "mm")
    if demand.T_e > demand.TD:
        axes.plot([periods[1], T_e], [corner, Delta_d], ":", color="C0")
    axes.plot([0, T_e, T_e], [Delta_d, Delta_d, 0], "--o", color="C3", markevery=[1], label=display.say("design point"))
    axes.set(xlabel=display.label("period", "s"), ylabel=display.label("displacement", "mm"))
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def draw_shape(demand: SeismicDemand, axes: "Axes", display: Display) -> None:
    heights = display.scale(np.append(0, demand.heights), "m")
    axes.plot(display.scale(np.append(0, demand.displacements), "mm"), heights, "-o", label=display.say("floors"))
    point = display.scale(demand.Delta_d, "mm"), display.scale(demand.H_e, "m")
    axes.plot(*point, "s", color="C3", label=display.say("substitute structure"))
    axes.set(xlabel=display.label("displacement", "mm"), ylabel=display.label("height", "m"))
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.legend(fontsize=8)


def draw_forces(demand: SeismicDemand, axes: "Axes", display: Display) -> None:
    heights, forces = display.scale(np.append(0, demand.heights), "m"), display.scale(demand.forces, "kN")
    axes.barh(heights[1:], forces, 0.25 * np.diff(heights).min(), color="C3", label=display.say("storey force"))
    axes.stairs(forces[::-1].cumsum()[::-1], heights, orientation="horizontal", label=display.say("storey shear"))
    axes.set(xlabel=display.label("force", "kN"), ylabel=display.label("height", "m"), ylim=(0, None))
    axes.legend(fontsize=8)
