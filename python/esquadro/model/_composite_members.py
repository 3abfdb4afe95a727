"""Members of steel and concrete, which every composite standard shares."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from esquadro.model._items import BucklingLength
from esquadro.model._materials import Concrete
from esquadro.model._names import Named
from esquadro.model._profiles import CHS, RHS, ISection
from esquadro.model._record import Count, Record, built_in, refuse
from esquadro.model._steel_members import ProfileMember
from esquadro.units import Force, Length, LineLoad, NonNegative, Ratio, Stress, Within

_EndMoments = Annotated[Ratio, Within(-1, 1)]
_Width = Annotated[Length, Within("50 mm", "100 m")]


@built_in
class CompositeColumn(ProfileMember):
    """A tube filled with concrete. A `moment_ratio` is of the end moments: 1 is uniform, or any transverse load."""

    type: Literal["composite_column"] = "composite_column"
    section: Named[CHS | RHS] | None = None
    L_cr_y: BucklingLength | None = None
    L_cr_z: BucklingLength | None = None
    creep_coefficient: Annotated[Ratio, Within(0, 10)] | None = None
    permanent_ratio: Annotated[Ratio, Within(0, 1)] | None = None
    moment_ratio_y: _EndMoments = Ratio(1)
    moment_ratio_z: _EndMoments = Ratio(1)

    @model_validator(mode="after")
    def _is_filled(self) -> Self:
        if self.section is not None and self.section.concrete is None:
            raise refuse("section", "has no `concrete`; name its grade, or check the tube as a steel_member")
        return self


class Deck(Record):
    """Profiled sheeting `t` thick, with ribs `h` deep and `b0` wide on average, across the beam or along it."""

    h: Annotated[Length, Within("10 mm", "300 mm")]
    b0: Annotated[Length, Within("10 mm", "1 m")]
    t: Annotated[Length, Within("0.3 mm", "5 mm")]
    ribs: Literal["transverse", "parallel"]


class CompositeSlab(Record):
    """A slab of overall depth `h` on beams at a `spacing`; an edge beam has an `overhang`. Or give `b_eff`."""

    concrete: Named[Concrete]
    h: Annotated[Length, Within("30 mm", "1 m")]
    spacing: _Width | None = None
    overhang: Annotated[Length, Within("0 mm", "20 m")] | None = None
    b_eff: _Width | None = None
    deck: Deck | None = None

    @model_validator(mode="after")
    def _has_width_and_depth(self) -> Self:
        if self.spacing is None and self.b_eff is None:
            raise refuse("spacing", "is missing; give the distance between the beams, or `b_eff`")
        if self.b_eff is not None and self.spacing is not None:
            there = self.spacing if self.overhang is None else self.spacing / 2 + self.overhang
            if self.b_eff > there * (1 + 1e-9):
                raise refuse("b_eff", f"{self.b_eff} exceeds the beam's share of the slab, {Length(there)}")
        if self.deck is not None and self.deck.h >= self.h:
            raise refuse("h", f"{self.h} is the overall depth, and must exceed that of the ribs, {self.deck.h}")
        return self


class Connectors(Record):
    """`count` connectors between a support and the largest moment: headed studs, or any kind of known `resistance`.

    `e_mh` is the concrete ahead of a stud, as it pushes: between shank and sheeting, halfway up the rib.
    """

    count: Count
    d: Annotated[Length, Within("5 mm", "50 mm")] | None = None
    h: Annotated[Length, Within("20 mm", "1 m")] | None = None
    fu: Annotated[Stress, Within("100 MPa", "1500 MPa")] | None = None
    per_rib: Annotated[Count, Field(le=20)] = 1
    e_mh: Annotated[Length, Within("0 mm", "1 m")] | None = None
    resistance: Annotated[Force, Within("1 kN", "10 MN")] | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        for field in ("d", "h", "fu"):
            if self.resistance is None and getattr(self, field) is None:
                raise refuse(field, "is missing; a stud has `d`, `h` and `fu`, and any other connector a `resistance`")
        if self.resistance is not None and self.given().keys() - {"count", "resistance"}:
            raise refuse("resistance", "is the design value of one connector; beside it give only `count`")
        return self


class ServiceLoads(Record):
    """Characteristic uniform loads: `g1` on the wet concrete, `g2` permanent and later, `q` variable."""

    g1: NonNegative[LineLoad]
    g2: NonNegative[LineLoad] = LineLoad(0)
    q: NonNegative[LineLoad] = LineLoad(0)


@built_in
class CompositeBeam(ProfileMember):
    """A simply supported steel I that acts with the slab on it."""

    type: Literal["composite_beam"] = "composite_beam"
    section: Named[ISection] | None = None
    slab: CompositeSlab
    connectors: Connectors
    service: ServiceLoads | None = None
    propped: bool = False
    camber: Annotated[Length, Within("0 mm", "1 m")] = Length(0)
    span_ratio: Annotated[Ratio, Within(20, 5000)] | None = None
