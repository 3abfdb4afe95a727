"""A plate's buckling mode."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.analysis.plate import PlateMode
from esquadro.rules import Display, Figure
from esquadro_plugins.en1993_1_5.buckling import PlateBuckling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def mode_figure(plate: PlateBuckling, mode: PlateMode) -> Figure:
    def draw(axes: "Axes", display: Display) -> None:
        along, across = max(81, 3 * len(mode.amplitudes)), 61
        x, y = (display.scale(np.linspace(0, side, n), "mm") for side, n in ((plate.a, along), (plate.b, across)))
        axes.contourf(x, y, mode.deflection(along, across), np.linspace(-1.001, 1.001, 16), cmap="RdBu_r")
        for stiffener in plate.stiffeners:
            axes.axhline(display.scale(stiffener.position, "mm"), color="black", linewidth=2)
        axes.invert_yaxis()
        axes.set_aspect("equal" if plate.a < 8 * plate.b else "auto")
        axes.set_xlabel(display.label("Along the plate", "mm"))
        axes.set_ylabel(display.label("From the top edge", "mm"))

    return Figure("Buckling mode of the plate", draw)
