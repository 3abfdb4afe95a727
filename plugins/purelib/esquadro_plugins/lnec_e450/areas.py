"""The areas of A500 NR bars measured in Portugal from 1995 to 2015: table I of Baptista and Filipe (2018)."""

from math import pi
from typing import Literal, NamedTuple, Self

from pydantic import model_validator

from esquadro.design.reliability import CatalogueVariable, Normal, Variable
from esquadro.model import refuse
from esquadro.units import Length


class Row(NamedTuple):
    """In mm²: the nominal area, and the mean and standard deviation as the makers and as LNEC measured them."""

    nominal: float
    makers: tuple[float, float]
    lnec: tuple[float, float]


BY_DIAMETER = {
    6: Row(28.3, (28.11, 0.391), (28.09, 0.386)),
    8: Row(50.3, (50.15, 0.809), (50.20, 0.912)),
    10: Row(78.5, (78.19, 1.24), (78.23, 1.30)),
    12: Row(113, (112.6, 1.76), (112.7, 1.75)),
    14: Row(154, (153.2, 2.62), (153.1, 2.33)),
    16: Row(201, (200.0, 3.10), (200.1, 3.27)),
    20: Row(314, (313.4, 4.55), (313.3, 4.91)),
    25: Row(491, (488.5, 8.31), (487.7, 8.37)),
    32: Row(804, (798.4, 11.3), (799.2, 12.2)),
    40: Row(1257, (1267, 10.1), (1267, 10.7)),
}


def row_of(diameter: float) -> Row | None:
    return next((row for size, row in BY_DIAMETER.items() if abs(1e3 * diameter - size) < 1e-6), None)


class BarArea(CatalogueVariable):
    """The area of one bar. With `scales`, it is a share of that of a circle of the bar's diameter."""

    catalogue: Literal["A500NR area"] = "A500NR area"
    diameter: Length
    series: Literal["lnec", "makers"] = "lnec"

    remark = "the measured bar areas pool makers and years, and their tails are heavier than those of a normal law"

    @model_validator(mode="after")
    def _is_listed(self) -> Self:
        if row_of(self.diameter) is None:
            raise refuse("diameter", f"{self.diameter} was not measured; use {', '.join(map(str, BY_DIAMETER))} mm")
        return self

    def law(self) -> Variable:
        mean, std = getattr(row_of(self.diameter), self.series)
        return Normal(mean=f"{mean} mm**2", std=f"{std} mm**2")

    def nominal(self) -> float:
        return pi * self.diameter**2 / 4
