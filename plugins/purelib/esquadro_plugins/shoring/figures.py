"""The tower, swayed."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.rules import Display
from esquadro_plugins.shoring.frame import STATIONS, TowerFrame

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_tower(tower: TowerFrame, axes: "Axes", display: Display) -> None:
    from matplotlib.collections import LineCollection

    ends = tower.nodes[tower.frame.ends][..., ::2]
    axes.add_collection(LineCollection(display.scale(ends, "m"), colors="0.8", linewidths=0.8))
    axes.plot(*display.scale(tower.nodes[: tower.posts, ::2], "m").T, "^", color="0.2")
    if tower.alpha_cr >= 1 and (found := tower.swayed) is not None:
        moves = found.translations[0].reshape(-1, STATIONS, 3)[..., ::2]
        points = ends[:, :1] + np.linspace(0, 1, STATIONS)[:, None] * (ends[:, 1:] - ends[:, :1])
        shape = points + moves * 0.05 * tower.nodes[:, 2].max() / abs(moves).max()
        N = display.scale(found.forces[0, ::STATIONS, 0], "kN")
        lines = LineCollection(display.scale(shape, "m"), array=N, cmap="coolwarm_r", linewidths=1.8)
        lines.set_clim(-abs(N).max(), abs(N).max())
        axes.add_collection(lines)
        axes.figure.colorbar(lines, ax=axes, label=display.label("Axial force", "kN"))
    axes.autoscale()
    axes.set_aspect("equal", "datalim")
    axes.set_xlabel(display.label("x", "m"))
    axes.set_ylabel(display.label("z", "m"))
