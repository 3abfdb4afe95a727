"""A section drawn to scale."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro.analysis.properties import outline_points
from esquadro.model import Item, ProfileMember, Shape
from esquadro.rules import Context, Display, Figure, ItemResult
from esquadro_plugins.steel.properties import SectionPropertiesAnalysis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STEEL, CONCRETE = "#5b7083", "#d9d6cf"


def figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    shape = None
    if isinstance(item, SectionPropertiesAnalysis):
        shape = item.section
    elif isinstance(item, ProfileMember) and item.type != "composite_beam":
        shape = getattr(context.member(item.id), "section", None)
    elif item.type == "lightest_section" and result.status == "pass":
        shape = context.outcome(item.id).section
    if shape is not None:
        yield Figure("Cross-section", partial(_draw, shape))


def draw_outline(shape: Shape, axes: "Axes", display: Display) -> None:
    concrete = getattr(shape, "concrete", None)
    is_steel = concrete is None or getattr(shape, "steel", None) is not None
    for index, ring in enumerate(shape.rings()):
        y, z = display.scale(outline_points(ring, 16).T, "mm")
        colour = (CONCRETE if concrete and is_steel else "white") if index else STEEL if is_steel else CONCRETE
        axes.fill(y, z, facecolor=colour, edgecolor="black", linewidth=0.5)
    turns = np.linspace(0, 2 * math.pi, 24)
    for bar in getattr(shape, "bars", ()):
        y, z = bar.y + bar.diameter / 2 * np.cos(turns), bar.z + bar.diameter / 2 * np.sin(turns)
        axes.fill(display.scale(y, "mm"), display.scale(z, "mm"), color="black")


def frame_section(axes: "Axes", display: Display) -> None:
    axes.set(xlabel=display.label("y", "mm"), ylabel=display.label("z", "mm"))
    axes.set_aspect("equal", adjustable="datalim")


def _draw(shape: Any, axes: "Axes", display: Display) -> None:
    def plot(y: Any, z: Any, style: str, label: str | None, **options: Any) -> None:
        y, z = (display.scale(np.asarray(values, float), "mm") for values in (y, z))
        axes.plot(y, z, style, label=label and display.say(label), **options)

    draw_outline(shape, axes, display)
    reach = np.array([-0.55, 0.55]) * max(shape.y_max - shape.y_min, shape.z_max - shape.z_min)
    for turn, label in ((shape.alpha, "Principal axes"), (shape.alpha + math.pi / 2, None)):
        y, z = shape.y_c + reach * math.cos(turn), shape.z_c + reach * math.sin(turn)
        plot(y, z, "-.", label, color="0.5", linewidth=0.7)
    plot([shape.y_c], [shape.z_c], "o", "Centroid", color="tab:red", markersize=5)
    if shape.y_0 or shape.z_0:
        plot([shape.y_c + shape.y_0], [shape.z_c + shape.z_0], "x", "Shear centre", color="tab:orange")
    frame_section(axes, display)
    axes.legend(fontsize="small")
