"""A connection's law of moment and rotation."""

from typing import TYPE_CHECKING

import numpy as np

from esquadro.rules import Check, Context, Display
from esquadro_plugins.precast.connection import PrecastConnection
from esquadro_plugins.precast.el_debs import ALLOWED_ROTATION

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_law(connection: PrecastConnection, check: Check, context: Context, axes: "Axes", display: Display) -> None:
    view = context.view(connection, check.standard)
    M_neg, M_pos = view.M_Rd_neg.item(), view.M_Rd_pos.item()
    k_neg, k_pos = view.hogging_stiffness.item(), view.sagging_stiffness.item()
    reach = max(float(ALLOWED_ROTATION), M_neg / k_neg, M_pos / k_pos)
    phi = np.array([-reach, -M_neg / k_neg, 0, M_pos / k_pos, reach])
    M = np.array([-M_neg, -M_neg, 0, M_pos, M_pos])
    axes.plot(display.scale(phi, "mrad"), display.scale(M, "kN*m"), label=display.say("Resistance"))
    rows = context.forces(connection)
    for ultimate, marker, label in ((True, "o", "Ultimate"), (False, "x", "Service")):
        My = rows.values[4][(rows.limit_state == 0) == ultimate]
        if len(My):
            points = display.scale(My / np.where(My < 0, k_neg, k_pos), "mrad"), display.scale(My, "kN*m")
            axes.plot(*points, marker, label=display.say(label))
    axes.axhline(0, color="0.6", linewidth=0.8)
    axes.axvline(0, color="0.6", linewidth=0.8)
    axes.set_xlabel(display.label("Rotation", "mrad"))
    axes.set_ylabel(display.label("Moment", "kN*m"))
    axes.legend()
