"""The profile of pressure."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.rules import Display
from esquadro_plugins.nbr6123.wind import Wind, WindProfile

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_profile(wind: Wind, profile: WindProfile, axes: "Axes", display: Display) -> None:
    named = [*wind.levels.values(), *(z for surface in wind.surfaces for z in surface.z)]
    z = np.linspace(0, 1.1 * max([*named, wind.size or 0]) or 50, 200)
    axes.plot(display.scale(profile.q(z), "kPa"), display.scale(z, "m"), color="C0")
    for number, surface in enumerate(wind.surfaces):
        own = np.linspace(surface.z[0], surface.z[1], 30)
        q, height = display.scale(profile.q(own), "kPa"), display.scale(own, "m")
        axes.fill_betweenx(height, q, color=f"C{number + 1}", alpha=0.3, linewidth=2)
        axes.text(q.min() / 2, height.mean(), surface.id, ha="center", va="center", parse_math=False)
    for name, level in wind.levels.items():
        point = display.scale(float(profile.q(level)), "kPa"), display.scale(float(level), "m")
        axes.plot(*point, "o", color="C0")
        axes.annotate(name, point, (6, -3), textcoords="offset points", parse_math=False)
    axes.set_xlim(0, 1.15 * display.scale(profile.q(z), "kPa").max())
    axes.set_ylim(bottom=0)
    axes.set_xlabel(display.label("Dynamic pressure", "kPa"))
    axes.set_ylabel(display.label("Height", "m"))
