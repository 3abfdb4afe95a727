"""A wave and its current on the tubes of a frame."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from esquadro import Fault
from esquadro.analysis.frame import Loads
from esquadro.model import CHS, Model, Name, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Angle, Length, Within
from esquadro_plugins.api_rp2a.kinematics import PHASES, Sea, Tubes
from esquadro_plugins.api_rp2a.wave import TOO_WIDE, Coefficient, Wave
from esquadro_plugins.frames import Load, Structure


class WaveLoad(Load):
    """Morison's force on every round tube, with Z = 0 at still water. `marine_growth` is a thickness all round.

    Without a `phase` it takes the one of the largest base shear.
    """

    kind: Literal["wave"] = "wave"
    wave: Name
    Cd: Coefficient
    Cm: Coefficient
    direction: Angle = Angle(0)
    phase: Angle | None = None
    marine_growth: Annotated[Length, Within("1 mm", "0.5 m", or_zero=True)] = Length(0)

    def faults_in(self, model: Model) -> Iterator[Fault]:
        return model.refers("wave", self.wave, (analysis for analysis in model.analyses if isinstance(analysis, Wave)))

    def apply(self, loads: Loads, case: int, structure: Structure, context: Context, calc: Calc) -> None:
        sea: Sea = context.outcome(self.wave)
        frame, elements = structure.frame, structure.layout.elements
        if structure.analysis.plane and abs(np.sin(self.direction)) > 1e-9:
            raise refuse("direction", 'is out of the plane XZ; use "0 deg" or "180 deg", or leave out `plane`')
        if sum(isinstance(load, WaveLoad) and load.case == self.case for load in structure.analysis.loads) > 1:
            raise refuse("case", f"{self.case!r} has more than one wave; give each its own case")
        ends = frame.coordinates[frame.ends]
        wet = (ends[..., 2].min(axis=1) <= sea.top(0)) & (ends[..., 2].max(axis=1) >= -sea.depth)
        D = np.array([element.section.d if isinstance(element.section, CHS) else 0.0 for element in elements])
        loaded = np.flatnonzero(wet & (D > 0))
        if not len(loaded):
            raise refuse("wave", "reaches no `chs` element; Z = 0 is still water, and the bed is below it")
        calc.note(
            "an element in the water is no round tube, and takes no load from the wave", when=(wet & (D == 0)).any()
        )
        calc.note("the frame does not reach down to the bed; Z = 0 is still water", when=ends[..., 2].min() >= 0)
        calc.note("a truss element passes its wave load to its nodes", when=any(elements[n].truss for n in loaded))
        D = D[loaded] + 2 * self.marine_growth
        calc.errs_if(D.max() >= sea.L / 5, TOO_WIDE)
        tubes = Tubes(sea, ends[loaded, 0], ends[loaded, 1], D, self.Cd, self.Cm, self.direction)
        phase = PHASES[tubes.sweep()[0].argmax()] if self.phase is None else self.phase
        pieces = tubes.loads(phase)
        calc.let(f"{self.case}.phase", float(phase), "deg")
        calc.let(f"{self.case}.base_shear", float(pieces.force @ tubes.heading), "kN")

        # The pieces run from node to node. What falls on a rigid arm goes to the end of the flexible length.
        number = loaded[pieces.tube]
        span, flexible = np.linalg.norm(ends[number, 1] - ends[number, 0], axis=1), frame.lengths[number]
        arm = np.linalg.norm(frame.points(number, 0.0) - ends[number, 0], axis=1)
        start, end = np.clip((pieces.at * span - arm) / flexible, 0, 1)
        loads.along(case, number, *pieces.q, start=start, end=end)
        rest = pieces.lengths - (end - start) * flexible
        on_arm = rest > 1e-9 * span
        forces = pieces.q.mean(axis=0) * rest[:, None]
        loads.at_points(case, number[on_arm], forces[on_arm], (start + end > 1)[on_arm])
