"""The pile cap."""

from itertools import combinations
from math import dist
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from esquadro.model import Circle, Concrete, LoadedMember, Name, Named, Rebar, Record, Rectangle, refuse
from esquadro.units import Area, Length, Within
from esquadro_plugins.concrete.bar_group import BarGroup

MOST_PILES = 200
_Depth = Annotated[Length, Within("50 mm", "20 m")]
_Coordinate = Annotated[Length, Within("-100 m", "100 m")]


class Ties(Record):
    """Each group is that of a single tie, or of a single pile."""

    y: BarGroup | None = None
    z: BarGroup | None = None
    side: BarGroup | None = None
    transverse: BarGroup | None = None
    top_y: BarGroup | None = None
    top_z: BarGroup | None = None
    hanger: BarGroup | None = None


class PileCap(LoadedMember):
    """A rigid cap on equal piles, under the forces at the foot of one column. `piles` are at (y, z) from its axis."""

    type: Literal["pile_cap"] = "pile_cap"
    concrete: Named[Concrete]
    rebar: Named[Rebar]
    h: _Depth
    d: _Depth
    column: Named[Rectangle]
    pile: Named[Circle | Rectangle]
    piles: dict[Name, tuple[_Coordinate, _Coordinate]] = Field(min_length=1, max_length=MOST_PILES)
    A_b: Annotated[Area, Within("100 cm**2", "10000 m**2")] | None = None
    overhang: Annotated[Length, Within("0 mm", "10 m")] | None = None
    ties: Ties = Field(default_factory=Ties)

    @property
    def pile_width(self) -> Length:
        return self.pile.d if isinstance(self.pile, Circle) else self.pile.b

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.d >= self.h:
            raise refuse("d", f"{self.d} must be less than the cap's depth, h = {self.h}")
        if isinstance(self.pile, Rectangle) and abs(self.pile.b - self.pile.h) > 1e-6:
            raise refuse("pile", "must be a circle or a square")
        for (one, here), (other, there) in combinations(self.piles.items(), 2):
            if dist(here, there) < self.pile_width * (1 - 1e-9):
                raise refuse("piles", f"{one} and {other} overlap; check their coordinates and units")
        return self
