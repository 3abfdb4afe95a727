"""The envelope of an effect, and the loads on a rigid body."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro.model import Item
from esquadro.rules import Context, Display, Figure, ItemResult
from esquadro_plugins.combinations.effects import Combinations
from esquadro_plugins.combinations.rigid_body import RigidBody, resultants
from esquadro_plugins.combinations.scheme import Scheme

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def figures(item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    if isinstance(item, Combinations) and result.status == "pass":
        yield Figure("Envelope by limit state", partial(_envelope, item, context.outcome(item.id)))
    if isinstance(item, RigidBody) and result.status != "error":
        yield Figure("Characteristic loads and tipping lines", partial(_body, item, context))


def _envelope(analysis: Combinations, scheme: Scheme, axes: "Axes", display: Display) -> None:
    states, effects = list(scheme.expressions), list(analysis.effects.values())
    least, most = display.scale(np.array([scheme.envelope(state, effects) for state in states]).T, analysis.unit)
    axes.barh(states, most - least, left=least, height=0.5, color="C0", edgecolor="C0")
    for place, ends in enumerate(zip(least, most, strict=True)):
        for value, shift, side in zip(ends, (-4, 4), ("right", "left"), strict=True):
            axes.annotate(f"{value:.4g}", (value, place), (shift, 0), textcoords="offset points", ha=side, va="center")
    axes.axvline(0, color="0.3", linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(x=0.15)
    axes.invert_yaxis()
    axes.set_xlabel(display.label("Effect", analysis.unit))


def _body(body: RigidBody, context: Context, axes: "Axes", display: Display) -> None:
    Fx, Fz, M = resultants(body, context)
    x = np.array([row.x for row in body.loads])
    z = np.array([M[i] / Fx[i] if row.wind and Fx[i] else row.z for i, row in enumerate(body.loads)])
    x, z, edges = (display.scale(np.asarray(values), "m") for values in (x, z, body.edges))
    reach = 0.25 * max(np.ptp([*x, *edges]), np.ptp([*z, 0]))
    axes.plot(edges, [0, 0], color="0.2", linewidth=3, marker="^", markersize=9, label=display.say("Base"))
    for number, case in enumerate(dict.fromkeys(row.case for row in body.loads)):
        rows = [i for i, row in enumerate(body.loads) if row.case == case and (Fx[i] or Fz[i])]
        size = np.hypot(Fx[rows], Fz[rows])
        length = reach * (0.3 + 0.7 * size / np.hypot(Fx, Fz).max(initial=1e-9))
        dx, dz = length * Fx[rows] / size, length * Fz[rows] / size
        style: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.006}
        style |= {"color": f"C{number}", "zorder": 4 - length.max(initial=0) / reach}
        axes.quiver(x[rows] - dx, z[rows] - dz, dx, dz, label=case.replace("$", r"\$"), **style)
    axes.set_aspect("equal", "datalim")
    axes.set_xlabel(display.label("x", "m"))
    axes.set_ylabel(display.label("z", "m"))
    axes.legend()
