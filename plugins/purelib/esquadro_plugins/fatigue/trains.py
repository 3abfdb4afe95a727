"""Trains as lists of vehicles, and the eight fatigue trains of EN 1991-2, annex D."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from esquadro.model import Analysis, Count, Record, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Force, Length, Within

MOST_AXLES = 5000


class Vehicle(Record):
    """`count` like vehicles. `spacings` run from buffer to axle, from axle to axle, and from axle to buffer."""

    axle_load: Annotated[Force, Within("1 kN", "2000 kN")]
    spacings: tuple[Annotated[Length, Within("0.1 m", "100 m", or_zero=True)], ...] = Field(
        min_length=2, max_length=200
    )
    count: Annotated[Count, Field(le=MOST_AXLES)] = 1


# The axle load in kN, and the spacings in m.
_VEHICLES = {
    "a": (225, (1.4, 2.2, 2.2, 6.9, 2.2, 2.2, 1.4)),
    "b": (110, (1.8, 2.6, 11.5, 2.6, 1.8)),
    "c": (225, (1.4, 3.3, 6.7, 3.3, 1.4)),
    "d": (110, (2.5, 2.5, 16.5, 2.5, 2.5)),
    "e": (200, (4.7, 3, 8.46, 3, 2)),
    "f": (150, (2.45, 2.5, 16.5, 2.5, 2.45)),
    "g": (170, (3.5, 3, 11, 3, 1.65)),
    "h": (170, (1.65, 3, 15.7, 1.5)),
    "i": (170, (1.5, 15.7, 1.5)),
    "j": (225, (2, 2.1, 2.1, 4.4, 2.1, 2.1, 2)),
    "k": (225, (2, 1.8, 1.8, 5.7, 1.8, 1.8, 2)),
    "l": (70, (1.9, 6.5, 1.9)),
    "m": (225, (1.8, 1.8, 12.8, 1.8, 1.8)),
    "n": (225, (1.6, 1.8, 8, 1.8, 1.6)),
    "o": (225, (1.6, 1.8, 11, 1.8, 1.6)),
    "p": (225, (2.1, 5.5, 2.1)),
}
# Front first. A capital is the same vehicle turned round.
STANDARD_TRAINS = {
    "type1": "a" + 12 * "b",
    "type2": "c" + 10 * "d",
    "type3": "e" + 13 * "f" + "E",
    "type4": "gh" + 8 * "i" + "HG",
    "type5": "j" + 15 * "k",
    "type6": "jllmlnnlmmmllnnlmnllnnm",
    "type7": "a" + 10 * "o",
    "type8": "a" + 20 * "p",
}


@cache
def standard_train(name: str) -> tuple[Vehicle, ...]:
    if name not in STANDARD_TRAINS:
        raise ValueError(f"unknown train {name!r}; the built-in ones are type1 to type8")
    made = []
    for letter in STANDARD_TRAINS[name]:
        load, spacings = _VEHICLES[letter.lower()]
        ordered = spacings[::-1] if letter.isupper() else spacings
        made.append(Vehicle(axle_load=Force(1e3 * load), spacings=tuple(map(Length, ordered))))
    return tuple(made)


def check_size(field: str, vehicles: Sequence[Vehicle]) -> None:
    if sum(vehicle.count * (len(vehicle.spacings) - 1) for vehicle in vehicles) > MOST_AXLES:
        raise refuse(field, f"has more than {MOST_AXLES} axles, which no train has; check `count`")
    if not length_of(vehicles):
        raise refuse(field, "has no length; give the vehicles their `spacings`")


def length_of(vehicles: Sequence[Vehicle]) -> float:
    return sum(vehicle.count * sum(vehicle.spacings) for vehicle in vehicles)


def axles_of(vehicles: Sequence[Vehicle]) -> NDArray[np.float64]:
    """Rows of (distance behind the front buffer, load)."""
    rows, behind = [], 0.0
    for vehicle in vehicles:
        for _ in range(vehicle.count):
            for spacing in vehicle.spacings[:-1]:
                behind += spacing
                rows.append((behind, vehicle.axle_load))
            behind += vehicle.spacings[-1]
    return np.array(rows)


def _by_name(value: Any) -> Any:
    return standard_train(value) if isinstance(value, str) else value


Vehicles = Annotated[tuple[Vehicle, ...], Field(min_length=1, max_length=MOST_AXLES)]


class Train(Analysis):
    """The axles, weight and length of a built-in train, or of a list of vehicles."""

    type: Literal["train"] = "train"
    train: Annotated[Vehicles, BeforeValidator(_by_name, json_schema_input_type=str | Vehicles)]

    @model_validator(mode="after")
    def _is_a_train(self) -> Self:
        check_size("train", self.train)
        return self

    def run(self, context: Context, calc: Calc) -> NDArray[np.float64]:
        axles = axles_of(self.train)
        calc.let("axles", len(axles))
        weight = calc.let("weight", float(axles[:, 1].sum()), "kN")
        calc.let("q", weight / calc.let("length", length_of(self.train), "m"), "kN/m")
        return axles
