"""The elements, plates, mesh and loads of a strut-and-tie model."""

from typing import Annotated, Any, Literal, Self

from pydantic import PlainValidator, model_validator

from esquadro.model import PathName, Record, refuse
from esquadro.units import Area, Force, Length, Within
from esquadro_plugins.concrete.bar_group import BarDiameter, BarGroup

Size = Annotated[Length, Within("5 mm", "100 m")]
Surface = Annotated[Area, Within("1 cm**2", "1000 m**2")]
Stiffness = Annotated[Force, Within("1 N", "1e15 N")]
NodeClass = Literal["CCC", "CCT", "CTT"]


class TieAnchorage(Record):
    """How a tie's bars end. `length` counts from where they enter the node; `c_d` defaults to their diameter."""

    length: Size | None = None
    hook: bool = False
    bond: Literal["good", "poor"] = "good"
    c_d: Annotated[Length, Within("1 mm", "2 m")] | None = None
    welded: bool = False
    full_strength: bool = False


def _anchorage(value: Any) -> Any:
    if isinstance(value, TieAnchorage) or value is None or value == "continuous":
        return value
    if isinstance(value, str):
        raise ValueError(f'{value!r}: write "continuous", or a table with `length`')
    return TieAnchorage.from_data(value)


_Anchored = TieAnchorage | Literal["continuous"] | None


class Sizes(Record):
    """What an element is made of. As a strut it has a `width` or an `area`, and as a tie `bars`.

    `strut` is "cracked" if left out. `spread` is the width within which a bottle can swell.
    """

    width: Size | None = None
    area: Surface | None = None
    strut: Literal["prismatic", "bottle", "cracked"] | None = None
    spread: Size | None = None
    bars: BarGroup | None = None
    anchorage: Annotated[_Anchored, PlainValidator(_anchorage, json_schema_input_type=_Anchored)] = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if self.width and self.area:
            raise refuse("area", "give either `width` or `area`")
        if self.width and self.spread and self.spread < self.width:
            raise refuse("spread", f"{self.spread} must be at least the strut's width, {self.width}")
        return self


class Element(Sizes):
    """A strut or a tie: the sign of its force decides, case by case."""

    id: PathName
    nodes: tuple[PathName, PathName]
    EA: Stiffness | None = None

    @model_validator(mode="after")
    def _only_bottles_spread(self) -> Self:
        if self.spread and self.strut != "bottle":
            raise refuse("spread", 'belongs to `strut = "bottle"`')
        return self


class Plate(Record):
    """A bearing on a node: `length` by `breadth` (the thickness by default), or `area`. It can spread to `A_c1`."""

    length: Size | None = None
    breadth: Size | None = None
    area: Surface | None = None
    A_c1: Surface | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if (self.length is None) == (self.area is None) or (self.area and self.breadth):
            raise refuse("length", "give either `length`, with any `breadth`, or `area`")
        return self


class MeshBars(Record):
    """The bars of one face that run one way."""

    diameter: BarDiameter
    spacing: Annotated[Length, Within("10 mm", "3 m")]


class Mesh(Record):
    """The bars of each face: one `diameter` and `spacing` both ways, or `horizontal` and `vertical`."""

    diameter: BarDiameter | None = None
    spacing: Annotated[Length, Within("10 mm", "3 m")] | None = None
    horizontal: MeshBars | None = None
    vertical: MeshBars | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        alike, apart = (self.diameter, self.spacing), (self.horizontal, self.vertical)
        if not (all(alike) and not any(apart)) and not (any(apart) and not any(alike)):
            raise refuse("diameter", "give either `diameter` and `spacing`, or `horizontal` and `vertical`")
        return self

    def ways(self) -> tuple[Any, Any]:
        """The horizontal and the vertical bars; None for a way that has none."""
        return (self.horizontal, self.vertical) if self.diameter is None else (self, self)


class NodeLoad(Record):
    """A force on a node, in global axes; Z is up."""

    case: PathName
    node: PathName
    Fx: Force = Force(0)
    Fy: Force = Force(0)
    Fz: Force = Force(0)
