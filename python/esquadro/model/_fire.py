"""The fire that a member stands in, and its protection."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from esquadro._plugins import plugins
from esquadro.model._record import Record, refuse
from esquadro.units import (
    Conductivity,
    Density,
    HeatTransfer,
    Length,
    Ratio,
    SpecificHeat,
    Temperature,
    Time,
    Within,
)

Duration = Annotated[Time, Within("1 s", "24 h", or_zero=True)]
Convection = Annotated[HeatTransfer, Within("0 W/(m**2*K)", "1e6 W/(m**2*K)")]


class FireCurve(Record):
    """The temperature of the gas, straight between `points` of [time, temperature], and its `convection`."""

    points: tuple[tuple[Duration, Annotated[Temperature, Within("-100 degC", "2000 degC")]], ...] = Field(
        min_length=2, max_length=100_000
    )
    convection: Convection

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.points[0][0] or any(later[0] <= earlier[0] for earlier, later in pairwise(self.points)):
            raise refuse("points", "the times must start at zero and rise")
        return self


def _named_curve(name: str) -> FireCurve:
    def known() -> dict[str, FireCurve]:
        return {key: curve for answer in plugins().answers("esquadro_fire_curves") for key, curve in answer.items()}

    found = plugins().find("fire", lambda: known().get(name))
    if found is None:
        raise ValueError(plugins().unknown("fire curve", name, list(known())))
    return found


def _curve(given: Any) -> str | FireCurve:
    if isinstance(given, str):
        _named_curve(given)
    return given if isinstance(given, str | FireCurve) else FireCurve.from_data(given)


Curve = Annotated[str | FireCurve, PlainValidator(_curve, json_schema_input_type=str | FireCurve)]


class Exposure(Record):
    """A fire, by the name of its `curve` or by its points, on 4 `sides` of a section or on all but the top."""

    curve: Curve | None = None
    duration: Duration | None = None
    sides: Literal[3, 4] = 4

    @property
    def gas(self) -> FireCurve | None:
        """The curve, whether named or given."""
        return _named_curve(self.curve) if isinstance(self.curve, str) else self.curve

    @model_validator(mode="after")
    def _lasts(self) -> Self:
        if self.gas is not None and (self.duration or 0) > self.gas.points[-1][0]:
            raise refuse("duration", f"{self.duration} is past the end of the curve, at {self.gas.points[-1][0]}")
        return self


class Protection(Record):
    """A layer of insulation of thickness `t`, which follows the outline or makes a `box` round it."""

    t: Annotated[Length, Within("0.1 mm", "300 mm")]
    conductivity: Annotated[Conductivity, Within("0.001 W/(m*K)", "10 W/(m*K)")]
    density: Annotated[Density, Within("10 kg/m**3", "5000 kg/m**3", or_zero=True)]
    specific_heat: Annotated[SpecificHeat, Within("100 J/(kg*K)", "10000 J/(kg*K)", or_zero=True)]
    box: bool = False


class Fire(Exposure):
    """A `curve` for a `duration`, or the member's own `temperature`. `kappa` allows for a beam's uneven heating."""

    protection: Protection | None = None
    temperature: Annotated[Temperature, Within("20 degC", "1200 degC")] | None = None
    kappa: Annotated[Ratio, Within(0.5, 1)] = Ratio(1)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.temperature is None:
            for field in ("curve", "duration"):
                if getattr(self, field) is None:
                    raise refuse(field, "is missing; give `curve` and `duration`, or the steel's `temperature`")
        for field in ("curve", "duration", "sides", "protection"):
            if self.temperature is not None and self.given().get(field) is not None:
                raise refuse(field, "has no meaning with `temperature`; leave one out")
        return self
