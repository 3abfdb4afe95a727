"""The wind on the nodes and bars of a frame."""

from collections.abc import Iterator
from math import cos, sin
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from esquadro import Fault
from esquadro.analysis import Floats
from esquadro.analysis.frame import Loads
from esquadro.model import CHS, Model, Name, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Angle, Length, Within
from esquadro_plugins.frames import Frame, Load, Structure
from esquadro_plugins.nbr6123.wind import Drag, Exposed, Wind, WindProfile

# A bar's load is straight over pieces that rise by this share of their height, which errs by under 0.03 %.
_RISE = 0.1
_LONGEST_PERIOD = 1.0


class WindLoad(Load):
    """The drag of an `area` at a node, or of a bar of some `width`. The wind blows towards `direction`."""

    kind: Literal["wind"] = "wind"
    wind: Name
    Ca: Drag
    direction: Angle = Angle(0)
    node: Name | None = None
    area: Exposed | None = None
    element: Name | None = None
    width: Annotated[Length, Within("1 mm", "500 m")] | None = None

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if (self.node is None) == (self.element is None):
            raise refuse("node", "the wind acts on either a `node` or an `element`; give one")
        if (self.node is None) != (self.area is None):
            raise refuse("area", "a node needs its `area`; an element takes a `width`")
        if self.node is not None and self.width is not None:
            raise refuse("width", "is for an element; a node takes an `area`")
        return self

    def faults_in(self, model: Model) -> Iterator[Fault]:
        return model.refers("wind", self.wind, (analysis for analysis in model.analyses if isinstance(analysis, Wind)))

    def apply(self, loads: Loads, case: int, structure: Structure, context: Context, calc: Calc) -> None:
        profile, frame = context.outcome(self.wind), structure.frame
        w = np.round([cos(self.direction), sin(self.direction), 0.0], 15)
        if structure.analysis.plane and abs(w[1]) > 1e-9:
            raise refuse("direction", 'is out of the plane XZ; use "0 deg" or "180 deg", or leave out `plane`')
        calc.note(
            "the first period is above 1 s, so the wind's dynamic method is due (unconfirmed); this load is static",
            when=self is _first(structure.analysis) and _is_slow(structure.analysis, context),
        )
        if self.node is not None and self.area is not None:
            nodes = structure.layout.nodes_named(self.node)
            F = self.Ca * profile.q(frame.coordinates[nodes, 2]) * self.area
            loads.at_nodes(case, nodes, Fx=F * w[0], Fy=F * w[1])
        for number in structure.layout.elements_named(self.element) if self.element else ():
            element, axis = structure.layout.elements[number], frame.axes[number, 0]
            width = self.width or (element.section.d if isinstance(element.section, CHS) else None)
            if width is None:
                raise refuse("width", f"is missing, and {element.id} is no round tube; add it")
            calc.note("a truss element passes its wind to its nodes, and is not bent by it", when=element.truss)
            n = w - (w @ axis) * axis
            drag = self.Ca * width * np.linalg.norm(n) * n
            low, high = frame.points(number, [0.0, 1.0])[:, 2]
            at = _divisions(profile, low, high)
            q = profile.q(low + at * (high - low))[:, None] * drag
            loads.along(case, number, q[:-1], q[1:], start=at[:-1], end=at[1:])
            for end, arm in enumerate((element.offsets.start, element.offsets.end) if element.offsets else ()):
                F = arm * q[-end]
                loads.at_nodes(case, frame.ends[number, end], Fx=F[0], Fy=F[1], Fz=F[2])


def _divisions(profile: WindProfile, start: float, end: float) -> Floats:
    """Fractions of a bar between these two heights, at which its load may change its slope."""
    if abs(end - start) < 1e-6:
        return np.array([0.0, 1.0])
    heights = np.array([*profile.kinks, *(min(profile.kinks) * (1 + _RISE) ** np.arange(-8, 64))])
    shares = np.round((heights - start) / (end - start), 4)
    return np.unique(np.clip([0, 1, *shares], 0, 1))


def _first(frame: Frame) -> Load:
    return next(load for load in frame.loads if isinstance(load, WindLoad))


def _is_slow(frame: Frame, context: Context) -> bool:
    """Whether the model has a modal analysis of these nodes, which finds a long first period."""
    modal = (other for other in context.model.analyses if isinstance(other, Frame) and other.method == "modal")
    alike = (other for other in modal if frame.method != "modal" and other.layout.positions == frame.layout.positions)
    values = (value for other in alike for value in context.result(other.id).values.plain())
    return any(name == "f_1" and hertz < 1 / _LONGEST_PERIOD for name, hertz, _ in values)
