"""A solid section of any outline."""

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from esquadro.model import _outline
from esquadro.model._record import built_in, refuse
from esquadro.model._sections import Bars, Solid
from esquadro.model._shapes import Rings
from esquadro.units import Length

MOST_VERTICES = 1000


def _unclosed(points: Any) -> Any:
    """Drawing programs repeat the first point at the end."""
    return points[:-1] if isinstance(points, list | tuple) and len(points) > 3 and points[0] == points[-1] else points


_Ring = Annotated[
    tuple[tuple[Length, Length], ...], Field(min_length=3, max_length=MOST_VERTICES), BeforeValidator(_unclosed)
]


@built_in
class Polygon(Solid):
    """Any outline, as `[y, z]` points in either sense of travel, with any `holes`."""

    shape: Literal["polygon"] = "polygon"
    points: _Ring
    holes: tuple[_Ring, ...] = Field((), max_length=MOST_VERTICES // 3)
    bars: Bars = ()

    def contains(self, y: float, z: float) -> bool:
        return _outline.encloses([self.points, *self.holes], y, z)

    @property
    def _origin(self) -> str:
        return "bars have the coordinates of `points`"

    def _check_shape(self) -> None:
        rings = [self.points, *self.holes]
        if sum(map(len, rings)) > MOST_VERTICES:
            raise refuse("holes", f"the outline and its holes have more than {MOST_VERTICES} points; simplify them")
        if not 1e-3 <= max(self.y_max - self.y_min, self.z_max - self.z_min) <= 100:
            raise refuse("points", "the outline must measure from 1 mm to 100 m across; check the unit")
        for field, some in (("points", rings[:1]), ("holes", rings)):
            if place := _outline.crossing(some):
                y, z = map(Length, place)
                raise refuse(field, f"the edge from [{y}, {z}] meets another; list the points once each, in order")
        for index, hole in enumerate(self.holes):
            others = (other for other in self.holes if other is not hole)
            if not _outline.encloses(rings[:1], *hole[0]) or any(_outline.encloses([o], *hole[0]) for o in others):
                raise refuse(f"holes[{index}]", "must lie inside the outline and outside the other holes")

    def rings(self) -> Rings:
        return tuple(tuple((y, z, 0) for y, z in ring) for ring in (self.points, *self.holes))

    @property
    def has_holes(self) -> bool:
        return bool(self.holes)

    @property
    def outline_y(self) -> tuple[Length, ...]:
        return tuple((y for y, _ in self.points))

    @property
    def outline_z(self) -> tuple[Length, ...]:
        return tuple((z for _, z in self.points))

    @property
    def y_min(self) -> Length:
        return min(self.outline_y)

    @property
    def y_max(self) -> Length:
        return max(self.outline_y)

    @property
    def z_min(self) -> Length:
        return min(self.outline_z)

    @property
    def z_max(self) -> Length:
        return max(self.outline_z)

    @property
    def perimeter(self) -> Length:
        return Length(sum(map(math.dist, self.points, [*self.points[1:], self.points[0]])))
