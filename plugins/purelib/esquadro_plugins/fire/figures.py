"""Drawings: temperatures over time, and fields of temperature and stress."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis.mesh import Mesh
from esquadro.model import Fire, Item
from esquadro.rules import Context, Display, Figure, ItemResult
from esquadro_plugins.fire.conduction import Fields, HeatTransferAnalysis
from esquadro_plugins.fire.heating import STANDARD, history_of
from esquadro_plugins.fire.laws import ZERO

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_STAGES, _MOST_POINTS = 4, 10
# A six-node triangle as four plain ones.
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]


def of_heating(item: Item, fire: Fire, result: ItemResult, context: Context) -> Iterator[Figure]:
    holders = (result.values, *(check.values for check in result.checks if check.standard == STANDARD))
    values = {name: value for holder in holders for name, value, _ in holder.plain()}
    if "theta_a" not in values or fire.gas is None or not fire.duration:
        return
    duration, end = fire.duration, fire.gas.points[-1][0]

    def draw(axes: "Axes", display: Display) -> None:
        history = history_of(context.view(item, STANDARD), min(1.2 * max(duration, 60 * values.get("t_fi", 0)), end))
        for label, temperatures in (("Gas", history.gas), ("Steel", history.steel)):
            axes.plot(
                display.scale(history.times, "min"), display.scale(temperatures, "degC"), label=display.say(label)
            )
        if "theta_cr" in values:
            critical = display.scale(ZERO + values["theta_cr"], "degC")
            axes.axhline(critical, color="C3", linestyle="--", label=display.say("Critical temperature"))
        axes.axvline(display.scale(duration, "min"), color="0.4", linestyle=":", label=display.say("Duration"))
        axes.set(xlabel=display.label("Time", "min"), ylabel=display.label("Temperature", "degC"))
        axes.legend()

    yield Figure("Heating", draw)


def of_section(analysis: HeatTransferAnalysis, found: Fields) -> Iterator[Figure]:
    last = len(found.stages) - 1
    for index in np.unique(np.linspace(0, last, _MOST_STAGES).round().astype(int)):
        draw = partial(
            _field, analysis, found.mesh, found.temperatures[index], "Temperature", "degC", found.stages[index]
        )
        yield Figure("Temperature field", draw)
    if found.stresses is not None:
        for title, field in zip(("Stress along y", "Stress along z"), found.stresses[last], strict=False):
            yield Figure(title, partial(_field, analysis, found.mesh, field, "Stress", "MPa", found.stages[last]))
    if len(found.times) > 1 and analysis.points:
        yield Figure("Temperatures of the points", partial(_points, list(analysis.points), found))


def _field(
    analysis: HeatTransferAnalysis,
    mesh: Mesh,
    field: Floats,
    label: str,
    unit: str,
    stage: str,
    axes: "Axes",
    display: Display,
) -> None:
    from matplotlib.tri import Triangulation

    (y, z), values = display.scale(mesh.nodes, "mm").T, np.round(display.scale(field, unit), 6)
    reach = np.abs(values).max() or 1
    cmap, low, high = ("inferno", None, None) if unit == "degC" else ("RdBu_r", -reach, reach)
    triangles = Triangulation(y, z, mesh.cells[:, _QUARTERS].reshape(-1, 3))
    filled = axes.tricontourf(triangles, values, levels=14, cmap=cmap, vmin=low, vmax=high)
    axes.figure.colorbar(filled, ax=axes, label=display.label(label, unit))
    for name, point in list(analysis.points.items())[:_MOST_POINTS]:
        at = display.scale(np.array(point), "mm")
        axes.plot(*at, "o", color="white", markeredgecolor="black", markersize=4)
        axes.annotate(name, at, xytext=(5, 4), textcoords="offset points", color="C2", parse_math=False)
    axes.use_sticky_edges = False
    axes.margins(0.08)
    axes.set_title(stage, parse_math=False)
    axes.set(aspect="equal", xlabel=display.label("y", "mm"), ylabel=display.label("z", "mm"))


def _points(names: list[str], found: Fields, axes: "Axes", display: Display) -> None:
    lines = axes.plot(display.scale(found.times, "min"), display.scale(found.at_points[:, :_MOST_POINTS], "degC"))
    for text in axes.legend(lines, names[:_MOST_POINTS]).get_texts():
        text.set_parse_math(False)
    axes.set(xlabel=display.label("Time", "min"), ylabel=display.label("Temperature", "degC"))
