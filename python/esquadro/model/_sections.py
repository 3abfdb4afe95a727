"""Cross-sections, and the solid shapes. A named shape is centred on its bounding box."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from esquadro._errors import Fault, InputError
from esquadro.model import _outline
from esquadro.model._layout import MOST_BARS, BarLayout, Frame
from esquadro.model._materials import Concrete, Rebar, Steel, Strand, Timber
from esquadro.model._names import Named
from esquadro.model._record import Record, built_in, derived, refuse
from esquadro.model._reinforcement import Bar, Side, Stirrups, Tendon, Topping
from esquadro.units import Area, Inertia, Length

MOST_VERTICES = 1000


class Section(Record):
    """What every cross-section has."""

    tag_field = "shape"
    noun = "section"

    shape: str


class Solid(Section):
    """A solid shape of one material, with any reinforcement. With no material it is a bare outline.

    Each shape has `A`, its centroid `y_c`, `z_c`, `Iy` and `Iz` about that, its bounds `y_min` to `z_max`, and
    its `perimeter`. These leave out bars and topping.
    """

    free_fields = frozenset({"concrete", "steel", "timber", "rebar", "stirrups", "bars"})

    concrete: Named[Concrete] | None = None
    steel: Named[Steel] | None = None
    timber: Named[Timber] | None = None
    rebar: Named[Rebar] | None = None
    stirrups: Stirrups | None = None
    strand: Named[Strand] | None = None
    strands: tuple[Tendon, ...] = Field((), max_length=MOST_BARS)
    topping: Topping | None = None

    def contains(self, y: float, z: float) -> bool:
        """Whether a point lies inside the shape."""
        raise NotImplementedError

    @classmethod
    def _lay_out(cls, layout: BarLayout, fields: Mapping[str, Any], stirrup: float) -> list[Bar]:
        raise ValueError("a polygon takes its bars as a list, each with `y` and `z`")

    @field_validator("bars", mode="before", check_fields=False)
    @classmethod
    def _from_layout(cls, bars: Any, info: ValidationInfo) -> Any:
        if not isinstance(bars, Mapping | BarLayout):
            return bars
        layout = bars if isinstance(bars, BarLayout) else BarLayout.from_data(bars)
        try:
            stirrups = info.data["stirrups"]
            return cls._lay_out(layout, info.data, stirrups.diameter if stirrups else 0.0)
        except KeyError:  # a dimension was refused, and that is reported
            return ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        self._check_shape()
        if sum(material is not None for material in (self.concrete, self.steel, self.timber)) > 1:
            raise refuse("concrete", "a solid shape has one material: `concrete`, `steel` or `timber`")
        bars: tuple[Bar, ...] = self.bars  # type: ignore[attr-defined]
        faults = [
            Fault(field, f"is missing; {reason}")
            for field, absent, reason in (
                ("concrete", (bars or self.strands or self.topping) and not self.concrete, "reinforcement needs it"),
                ("rebar", bars and not self.rebar, "name the steel of the bars"),
                ("rebar", self.stirrups and not (self.stirrups.rebar or self.rebar), "name the steel of the stirrups"),
                ("strand", self.strands and not self.strand, "name the steel of the strands"),
            )
            if absent
        ]
        faults += [
            Fault(f"{field}[{index}]", f"y = {point.y}, z = {point.z} is outside the concrete; {self._origin}")
            for field, points in (("bars", bars), ("strands", self.strands))
            for index, point in enumerate(points)
            if not (self.contains(point.y, point.z) or self._in_topping(point.y, point.z))
        ]
        if faults:
            raise InputError(faults)
        return self

    def _check_shape(self) -> None:
        """Raise if the dimensions do not make the shape."""

    @property
    def _origin(self) -> str:
        return "coordinates start at the centre of the bounding box"

    def _in_topping(self, y: float, z: float) -> bool:
        shape: Any = self
        middle, top = (shape.y_min + shape.y_max) / 2, shape.z_max
        return self.topping is not None and abs(y - middle) < self.topping.b / 2 and top <= z < top + self.topping.h


# Declared after each shape's dimensions, since a layout needs them.
_Bars = Annotated[tuple[Bar, ...], Field(max_length=MOST_BARS, json_schema_extra={"x-or": "BarLayout"})]


class _Centred(Solid):
    @derived("mm")
    def y_c(self) -> Any:
        return 0.0

    @derived("mm")
    def y_min(self: Any) -> Any:
        return -self.y_max

    @derived("mm")
    def z_min(self: Any) -> Any:
        return -self.z_max


@built_in
class Rectangle(_Centred):
    """`b` along y by `h` along z."""

    shape: Literal["rectangle"] = "rectangle"
    b: Side
    h: Side
    bars: _Bars = ()

    def contains(self, y: float, z: float) -> bool:
        return 2 * abs(y) < self.b and 2 * abs(z) < self.h

    @classmethod
    def _lay_out(cls, layout: BarLayout, fields: Mapping[str, Any], stirrup: float) -> list[Bar]:
        return layout.in_frame(Frame(fields["h"], fields["b"], fields["b"]), stirrup)

    A = derived("cm**2")(lambda s: s.b * s.h)
    z_c = derived("mm")(lambda s: 0.0)
    Iy = derived("cm**4")(lambda s: s.b * s.h**3 / 12)
    Iz = derived("cm**4")(lambda s: s.h * s.b**3 / 12)
    y_max = derived("mm")(lambda s: s.b / 2)
    z_max = derived("mm")(lambda s: s.h / 2)
    perimeter = derived("mm")(lambda s: 2 * (s.b + s.h))
    outline_y = derived("mm")(lambda s: [s.y_min, s.y_max, s.y_max, s.y_min])
    outline_z = derived("mm")(lambda s: [s.z_min, s.z_min, s.z_max, s.z_max])


@built_in
class Circle(_Centred):
    """A full circle of diameter `d`."""

    shape: Literal["circle"] = "circle"
    d: Side
    bars: _Bars = ()

    def contains(self, y: float, z: float) -> bool:
        return 2 * math.hypot(y, z) < self.d

    @classmethod
    def _lay_out(cls, layout: BarLayout, fields: Mapping[str, Any], stirrup: float) -> list[Bar]:
        return layout.in_circle(fields["d"], stirrup)

    A = derived("cm**2")(lambda s: math.pi * s.d**2 / 4)
    z_c = derived("mm")(lambda s: 0.0)
    Iy = Iz = derived("cm**4")(lambda s: math.pi * s.d**4 / 64)
    y_max = z_max = derived("mm")(lambda s: s.d / 2)
    perimeter = derived("mm")(lambda s: math.pi * s.d)


@built_in
class Tee(_Centred):
    """A flange `bf` by `hf` on top of a web `bw`; `h` is the whole depth."""

    shape: Literal["tee"] = "tee"
    bf: Side
    hf: Side
    bw: Side
    h: Side
    bars: _Bars = ()

    def contains(self, y: float, z: float) -> bool:
        return 2 * abs(z) < self.h and 2 * abs(y) < (self.bf if z > self.h / 2 - self.hf else self.bw)

    @classmethod
    def _lay_out(cls, layout: BarLayout, fields: Mapping[str, Any], stirrup: float) -> list[Bar]:
        # Counted top bars sit in the stirrups, over the web; bars at a spacing spread over the flange.
        spread = any(row.spacing for row in layout.top)
        return layout.in_frame(Frame(fields["h"], fields["bw"], fields["bf" if spread else "bw"]), stirrup)

    def _check_shape(self) -> None:
        if self.hf >= self.h:
            raise refuse("hf", f"{self.hf} must be less than the whole depth, h = {self.h}")
        if self.bw > self.bf:
            raise refuse("bw", f"{self.bw} must not exceed the flange's width, bf = {self.bf}")

    A = derived("cm**2")(lambda s: s.bw * s.h + (s.bf - s.bw) * s.hf)
    z_c = derived("mm")(lambda s: (s.bf - s.bw) * s.hf * (s.h - s.hf) / 2 / s.A)
    Iy = derived("cm**4")(
        lambda s: (s.bw * s.h**3 + (s.bf - s.bw) * s.hf * (s.hf**2 + 3 * (s.h - s.hf) ** 2)) / 12 - s.A * s.z_c**2
    )
    Iz = derived("cm**4")(lambda s: (s.hf * s.bf**3 + (s.h - s.hf) * s.bw**3) / 12)
    y_max = derived("mm")(lambda s: s.bf / 2)
    z_max = derived("mm")(lambda s: s.h / 2)
    perimeter = derived("mm")(lambda s: 2 * (s.bf + s.h))
    outline_y = derived("mm")(lambda s: [b / 2 for b in (-s.bw, s.bw, s.bw, s.bf, s.bf, -s.bf, -s.bf, -s.bw)])
    outline_z = derived("mm")(lambda s: [s.z_max - depth for depth in (s.h, s.h, s.hf, s.hf, 0, 0, s.hf, s.hf)])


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
    bars: _Bars = ()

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

    @cached_property
    def _moments(self) -> tuple[float, ...]:
        return _outline.moments([self.points, *self.holes])

    A = property(lambda s: Area(s._moments[0]))
    y_c = property(lambda s: Length(s._moments[1]))
    z_c = property(lambda s: Length(s._moments[2]))
    Iy = property(lambda s: Inertia(s._moments[3]))
    Iz = property(lambda s: Inertia(s._moments[4]))
    has_holes = property(lambda s: bool(s.holes))
    Iyz = property(lambda s: Inertia(s._moments[5]))
    outline_y = property(lambda s: tuple(y for y, _ in s.points))
    outline_z = property(lambda s: tuple(z for _, z in s.points))
    y_min = property(lambda s: min(s.outline_y))
    y_max = property(lambda s: max(s.outline_y))
    z_min = property(lambda s: min(s.outline_z))
    z_max = property(lambda s: max(s.outline_z))
    perimeter = property(lambda s: Length(sum(map(math.dist, s.points, [*s.points[1:], s.points[0]]))))
