"""Bars, stirrups and strands."""

import math
from typing import Annotated, Any, Self

from pydantic import model_validator

from esquadro.model._materials import Concrete, Rebar
from esquadro.model._names import Named
from esquadro.model._record import Count, Record, derived, refuse
from esquadro.units import Angle, Area, Length, Positive, Ratio, Stress, Within

Diameter = Annotated[Length, Within("2 mm", "100 mm")]
Side = Annotated[Length, Within("1 mm", "100 m")]
Spacing = Annotated[Length, Within("10 mm", "3 m")]


class Bar(Record):
    """One bar, or `count` of them lumped at a point. Give `diameter` or `area`; the other follows."""

    y: Length
    z: Length
    diameter: Diameter = None  # type: ignore[assignment]
    area: Annotated[Positive[Area], Within(most="0.1 m**2")] = None  # type: ignore[assignment]
    count: Annotated[Positive[Ratio], Within(most=10_000)] = Ratio(1)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        by_area = "area" in self.__pydantic_fields_set__
        if by_area == ("diameter" in self.__pydantic_fields_set__):
            raise refuse("diameter", "give either `diameter` or `area`")
        if by_area:
            self.__dict__["diameter"] = Length(math.sqrt(4 * self.area / math.pi))
        else:
            self.__dict__["area"] = Area(math.pi * self.diameter**2 / 4)
        return self

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. A new `area` gives a new `diameter`, and the reverse."""
        if changes.keys() & {"diameter", "area"}:
            changes = {"diameter": None, "area": None} | changes
        return super().replace(**changes)


class Stirrups(Record):
    """Links or ties. `angle` is to the member's axis; `end_spacing` holds near a column's ends."""

    diameter: Diameter
    legs: Count = 2
    spacing: Spacing
    angle: Annotated[Angle, Within("1 deg", "179 deg")] = Angle(math.pi / 2)
    rebar: Named[Rebar] | None = None
    end_spacing: Spacing | None = None

    @derived("cm**2")
    def leg_area(self) -> Any:
        return math.pi * self.diameter**2 / 4


class Tendon(Record):
    """`count` bonded strands of one `area` each, with their `prestrain` or `stress` after losses."""

    y: Length
    z: Length
    area: Annotated[Area, Within("1 mm**2", "0.1 m**2")]
    count: Count = 1
    prestrain: Annotated[Ratio, Within(0, 0.02)] | None = None
    stress: Annotated[Stress, Within("10 MPa", "3000 MPa", or_zero=True)] | None = None

    @model_validator(mode="after")
    def _is_stretched(self) -> Self:
        if (self.prestrain is None) == (self.stress is None):
            raise refuse("prestrain", "give either `prestrain` or `stress`")
        return self


class Topping(Record):
    """A rectangle of a second concrete, centred on top of the shape."""

    b: Side
    h: Side
    concrete: Named[Concrete]
