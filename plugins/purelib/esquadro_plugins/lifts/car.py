"""The analysis `lift_car`: a car that brakes on its way down, as static forces."""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from esquadro.model import Analysis, refuse
from esquadro.rules import Calc, Context, maximum, raw
from esquadro.units import (
    Acceleration,
    Area,
    Force,
    Length,
    Mass,
    Pressure,
    Speed,
    Time,
    Within,
    gravity,
)


class CarForces(NamedTuple):
    F_drive: float
    F_roller: float
    roller_spacing: float


class LiftCar(Analysis):
    """The forces on the drive and on the guide rollers, in one plane."""

    type: Literal["lift_car"] = "lift_car"
    mass: Annotated[Mass, Within("5 kg", "200000 kg")]
    floor_area: Annotated[Area, Within("0.01 m**2", "200 m**2", or_zero=True)]
    eccentricity: Annotated[Length, Within("-20 m", "20 m")]
    roller_spacing: Annotated[Length, Within("50 mm", "30 m")]
    speed: Annotated[Speed, Within("0.005 m/s", "30 m/s")] | None = None
    braking_time: Annotated[Time, Within("0.001 s", "60 s")] | None = None
    deceleration: Annotated[Acceleration, Within("0 m/s**2", "200 m/s**2")] | None = None
    floor_load: Annotated[Pressure, Within("0.1 kN/m**2", "200 kN/m**2", or_zero=True)] = Pressure(4e3)
    minimum_load: Annotated[Force, Within("50 N", "2000 kN", or_zero=True)] = Force(2e3)

    @model_validator(mode="after")
    def _brakes(self) -> Self:
        if self.deceleration is None and (self.speed is None or self.braking_time is None):
            raise refuse("deceleration", "is missing; give it, or `speed` and `braking_time`")
        return self

    def run(self, context: Context, calc: Calc) -> CarForces:
        car = context.view(self, calc=calc)
        Q = calc.let("Q", maximum(car.floor_area * car.floor_load, car.minimum_load), "kN")
        W = calc.let("W", car.mass * gravity + Q, "kN")
        calc.let("total_mass", W / gravity, "kg")
        is_given = self.deceleration is not None
        a = calc.let("deceleration", car.deceleration if is_given else car.speed / car.braking_time, "m/s**2")
        calc.note(
            "`deceleration` replaces `speed` and `braking_time`", is_given and bool(self.speed or self.braking_time)
        )
        F_drive = calc.let("F_drive", calc.let("dynamic_factor", 1 + a / gravity) * W, "kN")
        M_tilt = calc.let("M_tilt", F_drive * abs(car.eccentricity), "kN*m")
        F_roller = calc.let("F_roller", M_tilt / car.roller_spacing, "kN")
        return CarForces(np.asarray(raw(F_drive)).item(), np.asarray(raw(F_roller)).item(), self.roller_spacing)
