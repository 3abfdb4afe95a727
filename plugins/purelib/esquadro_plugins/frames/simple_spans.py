"""Loads that elements carry as simple spans, before their ends are joined to the frame."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from esquadro.analysis import frame as solver


class SimpleSpans:
    """The frame takes the spans' reactions, and their own forces and sag are added to its results."""

    def __init__(self, frame: solver.Frame, loads: solver.Loads) -> None:
        self.loads = loads
        self._hinged = replace(
            frame,
            fixed=True,
            springs=0.0,
            connections=[np.inf, 0.0, 0.0],
            connections_negative=None,
            yield_positive=np.inf,
            yield_negative=np.inf,
            curves={},
        )

    def rest_on(self, loads: solver.Loads) -> None:
        """Adds what each case puts on the nodes, with the moments of any offsets, to the frame's `loads`."""
        reactions = solver.statics(self._hinged, self.loads, stations=2).reactions
        case, node = np.nonzero(reactions.any(axis=2))
        Fx, Fy, Fz, Mx, My, Mz = -reactions[case, node].T
        loads.at_nodes(case, node, Fx=Fx, Fy=Fy, Fz=Fz, Mx=Mx, My=My, Mz=Mz)

    def added_to(self, solved: solver.Statics, factors: ArrayLike) -> solver.Statics:
        own = solver.statics(self._hinged, self.loads, factors, stations=solved.stations)
        return replace(solved, forces=solved.forces + own.forces, translations=solved.translations + own.translations)
