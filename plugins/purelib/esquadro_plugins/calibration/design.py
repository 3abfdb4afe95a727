"""The design `calibration`: its fields."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro import Fault, InputError
from esquadro.design import Varied
from esquadro.model import Design, Model, Name, Names, PathName, Record, refuse, unknown
from esquadro.rules import Calc, Context
from esquadro.units import AnyMeasure, Frequency, Ratio, Within
from esquadro_plugins.calibration.correlation import Survey
from esquadro_plugins.calibration.fit import Calibrated, calibrate
from esquadro_plugins.frames import Frame

_AXES = ("ux", "uy", "uz")
_Paths = Annotated[Names, Field(max_length=1000)]
_Weight = Annotated[Ratio, Within(0, 1e6)]


class MeasuredMode(Record):
    """A frequency, and its shape as one reading for each sensor, to any scale."""

    f: Annotated[Frequency, Within("0.001 Hz", "1e5 Hz")]
    shape: tuple[Ratio, ...] = ()


class Unknown(Record):
    """An uncertain input between two bounds. It `sets` the values at some paths of the model, or `scales` them."""

    sets: _Paths = ()
    scales: _Paths = ()
    min: AnyMeasure
    max: AnyMeasure

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if bool(self.sets) == bool(self.scales):
            raise refuse("sets", "give either `sets` or `scales`, with the paths of the inputs")
        if not (self.max.fits(self.min.unit) and self.min.fits(self.max.unit)):
            raise refuse("max", "is not of the same dimension as `min`")
        if self.scales and self.min.unit:
            raise refuse("min", "a variable that `scales` is a factor, with no unit")
        if self.min >= self.max:
            raise refuse("max", f"must be greater than `min`, {self.min}")
        return self

    def typical(self) -> AnyMeasure:
        return self.min


class Weights(Record):
    """Of the two terms of the objective."""

    frequency: _Weight = Ratio(1)
    mac: _Weight = Ratio(1)


class Sensitivity(Record):
    """A variable whose rank correlations over `samples` points all lie within `threshold` is left out of the search."""

    samples: Annotated[int, Field(strict=True, ge=10, le=100_000)] = 1000
    threshold: Annotated[Ratio, Within(0, 1)] = Ratio(0.2)


class Calibration(Design):
    """Compares a modal frame with measured modes, and finds the values of `variables` that fit them best."""

    type: Literal["calibration"] = "calibration"
    analysis: Name
    sensors: tuple[Name, ...] = Field((), max_length=10_000)
    measured: tuple[MeasuredMode, ...] = Field(min_length=1, max_length=500)
    variables: dict[PathName, Unknown] = Field(default_factory=dict, max_length=50)
    weights: Weights = Weights()
    sensitivity: Sensitivity | None = None
    random_state: Annotated[int, Field(strict=True, ge=0)] = 0
    population: Annotated[int, Field(strict=True, ge=5, le=1000)] = 30
    generations: Annotated[int, Field(strict=True, ge=1, le=1000)] = 100

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        for index, mode in enumerate(self.measured):
            if len(mode.shape) != len(self.sensors):
                counts = f"has {len(mode.shape)} readings for {len(self.sensors)} `sensors`"
                raise refuse(f"measured[{index}].shape", f"{counts}; give one for each")
            if self.sensors and not any(mode.shape):
                raise refuse(f"measured[{index}].shape", "is all zero; give the sensors' readings")
        if not (self.weights.frequency or (self.sensors and self.weights.mac)):
            raise refuse("weights.frequency", "nothing is left to compare; give it a weight above zero")
        if self.sensitivity and not self.variables:
            raise refuse("sensitivity", "has no meaning without `variables`")
        return self

    def faults_in(self, model: Model) -> Iterator[Fault]:
        frame = model.items.get(self.analysis)
        if frame is None:
            yield from model.refers("analysis", self.analysis, model.analyses)
            return
        if not (isinstance(frame, Frame) and frame.method == "modal"):
            yield Fault("analysis", f'{self.analysis!r} has no modes; name a frame with method = "modal"')
            return
        if len(self.measured) > (frame.modes or 6):
            yield Fault("measured", f"lists more modes than the frame's {frame.modes or 6}; raise its `modes`")
        for index, sensor in enumerate(self.sensors):
            node, _, axis = sensor.rpartition(".")
            if axis not in _AXES:
                yield Fault(f"sensors[{index}]", f'{sensor!r} is no translation of a node; write it as in "B.uz"')
            elif node not in frame.layout.node_numbers:
                yield Fault(f"sensors[{index}]", unknown("node", node, frame.layout.node_numbers))
            elif frame.plane and axis == "uy":
                yield Fault(f"sensors[{index}]", "a plane frame does not move along Y; leave it out, or `plane`")
        try:
            Varied(model, self.analysis, self.variables)
        except InputError as error:
            yield from error.faults

    def run(self, context: Context, calc: Calc) -> Calibrated:
        written = context.outcome(self.analysis)
        places = [sensor.split(".") for sensor in self.sensors]
        shapes = np.array([mode.shape for mode in self.measured], dtype=float)
        survey = Survey(
            np.array([mode.f for mode in self.measured], dtype=float),
            shapes / np.abs(shapes).max(axis=1, keepdims=True, initial=0),
            [written.structure.layout.node_numbers[node] for node, _ in places],
            [_AXES.index(axis) for _, axis in places],
        )
        return calibrate(self, survey, survey.compare(written.modes), context, calc)
