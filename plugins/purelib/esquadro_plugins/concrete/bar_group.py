"""Bars that count by their area alone, as in a tie."""

from math import pi
from typing import Annotated, Self

from pydantic import Field, model_validator

from esquadro.model import Record, refuse
from esquadro.rules import Value
from esquadro.units import Area, Length, Within

BarDiameter = Annotated[Length, Within("2 mm", "100 mm")]


class BarGroup(Record):
    """`count` bars of one `diameter`, or their whole `area`. With `area`, a `diameter` serves for bond alone."""

    count: Annotated[int, Field(strict=True, gt=0, le=10_000)] | None = None
    diameter: BarDiameter | None = None
    area: Annotated[Area, Within("1 mm**2", "1 m**2")] | None = None

    @model_validator(mode="after")
    def _has_one_area(self) -> Self:
        if (self.area is None) == (self.count is None) or (self.count and self.diameter is None):
            raise refuse("count", "give either `count` and `diameter`, or `area`")
        return self


def area_of(bars: Value) -> Value:
    """The area of a group, as a rule sees it; None without one."""
    if bars is None:
        return None
    return bars.count * pi * bars.diameter**2 / 4 if bars.area is None else bars.area
