"""The member that the engineer draws, and the base of those that draw themselves."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from math import dist
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, PlainValidator, TypeAdapter, model_validator

from esquadro import Fault, InputError
from esquadro.model import Concrete, Member, Model, Name, Named, PathName, Rebar, Record, refuse
from esquadro.rules import Context, Value, View, find_standard, raw
from esquadro.units import Area, Force, Length, Ratio, Within
from esquadro_plugins.strut_and_tie.parts import Element, Mesh, NodeClass, NodeLoad, Plate, Size, Sizes, Stiffness

MOST_NODES, MOST_ELEMENTS, MOST_CASES = 300, 600, 300
_Coordinate = Annotated[Length, Within("-100 km", "100 km")]
_Direction = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Vector = tuple[Value, Value, Value]


class Factors(Record):
    table: dict[PathName, dict[PathName, Annotated[Ratio, Within(-100, 100)]]] = Field(
        min_length=1, max_length=MOST_CASES
    )


def _combinations(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return TypeAdapter(Name | None).validate_python(value)
    try:
        return Factors(table=value).table
    except InputError as error:
        raise InputError(Fault(p.removeprefix("table").lstrip("."), text) for p, text in error.faults) from None


_Combinations = dict[str, dict[str, Ratio]] | str | None


class Layout(NamedTuple):
    """A truss under one case. Its numbers are a rule's values, and so are those inside its records."""

    nodes: Mapping[str, Vector]
    supports: Mapping[str, Sequence[str]]
    elements: Sequence[Any]
    plates: Mapping[str, Any]
    loads: Mapping[str, Vector]


class Pen(NamedTuple):
    """What a template draws with: `let(name, value, unit)` as in a rule, and `fits(condition)` for room to draw."""

    let: Callable[[str, Value, str], Value]
    fits: Callable[[Value], None]


class Region(Member):
    """A discontinuity region, checked by a truss."""

    concrete: Named[Concrete]
    rebar: Named[Rebar]
    mesh: Mesh | None = None


def _stranger(place: str, what: str, name: str, known: Sequence[str]) -> Iterator[Fault]:
    if name not in known:
        near = get_close_matches(name, known, n=3) or known[:20]
        yield Fault(place, f"unknown {what} {name!r}; use one of {', '.join(near)}")


class StrutAndTie(Region):
    """A truss of struts and ties, plane or spatial. It may be a mechanism, and it may be redundant."""

    type: Literal["strut_and_tie"] = "strut_and_tie"
    plane: Literal["XZ"] | None = None
    thickness: Size | None = None
    nodes: dict[PathName, tuple[_Coordinate, _Coordinate, _Coordinate]] = Field(min_length=2, max_length=MOST_NODES)
    supports: dict[PathName, tuple[_Direction, ...]] = Field(default_factory=dict)
    elements: tuple[Element, ...] = Field(min_length=1, max_length=MOST_ELEMENTS)
    plates: dict[PathName, Plate] = Field(default_factory=dict)
    node_classes: dict[PathName, NodeClass] = Field(default_factory=dict)
    loads: tuple[NodeLoad, ...] = Field(min_length=1, max_length=100_000)
    combinations: Annotated[_Combinations, PlainValidator(_combinations, json_schema_input_type=_Combinations)] = None
    distribution: Literal["elastic", "plastic"] = "elastic"
    EA: Stiffness | None = None

    @property
    def load_cases(self) -> list[str]:
        return list(dict.fromkeys(load.case for load in self.loads))

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if faults := list(self._unknown_names()) or list(self._misfits()):
            raise InputError(faults)
        return self

    def _unknown_names(self) -> Iterator[Fault]:
        nodes, cases = list(self.nodes), self.load_cases
        named = [(f"elements.{element.id}.nodes", node) for element in self.elements for node in element.nodes]
        named += [(f"loads[{index}].node", load.node) for index, load in enumerate(self.loads)]
        named += [(field, node) for field in ("supports", "plates", "node_classes") for node in getattr(self, field)]
        for place, node in named:
            yield from _stranger(place, "node", node, nodes)
        for id, count in Counter([*nodes, *(element.id for element in self.elements)]).items():
            if count > 1:
                yield Fault(f"elements.{id}", "this id is used twice; nodes and elements share one set of ids")
        if isinstance(self.combinations, dict):
            for name, factors in self.combinations.items():
                for case in factors:
                    yield from _stranger(f"combinations.{name}", "load case", case, cases)
        if len(cases) > MOST_CASES:
            yield Fault("loads", f"have {len(cases)} cases, and the limit is {MOST_CASES}")

    def _misfits(self) -> Iterator[Fault]:
        for element in self.elements:
            if dist(*(self.nodes[node] for node in element.nodes)) < 1e-4:
                yield Fault(f"elements.{element.id}.nodes", "lie at one point; an element needs a length")
            if element.width and not self.thickness:
                yield Fault(f"elements.{element.id}.width", "needs the member's `thickness`; give that, or `area`")
        for node, plate in self.plates.items():
            if plate.length and not (plate.breadth or self.thickness):
                yield Fault(f"plates.{node}.breadth", "is missing; add it, or the member's `thickness`")
            elif plate.A_c1 and plate.A_c1 < plate_area(plate, self.thickness) * (1 - 1e-9):
                yield Fault(f"plates.{node}.A_c1", f"{plate.A_c1} must be at least the plate's own area")
        if self.plane:
            if np.ptp([y for _, y, _ in self.nodes.values()]) > 1e-6:
                yield Fault("nodes", "must all have one y in the plane XZ; or leave `plane` out")
            if any(load.Fy for load in self.loads):
                yield Fault("loads", "`Fy` acts out of the plane XZ; remove it, or leave `plane` out")

    def faults_in(self, model: Model) -> Iterator[Fault]:
        if isinstance(self.combinations, str):
            from esquadro_plugins.combinations import CombiningStandard

            if isinstance(standard := find_standard(self.combinations), CombiningStandard):
                yield from (Fault("combinations", text) for text in standard.faults_of(self.load_cases, model))
            else:
                yield Fault(
                    "combinations", f"{self.combinations!r} is no standard of actions; name one, or give a table"
                )


def plate_area(plate: Any, thickness: Value) -> Value:
    return plate.length * (thickness if plate.breadth is None else plate.breadth) if plate.area is None else plate.area


class CaseLoads(Record):
    """The design loads of one case of a template."""

    case: PathName


class Template(Region):
    """A member that draws its own plane truss, for each standard and case. `sizes` go over its elements, by id.

    A subclass has `loads`, a tuple of `CaseLoads`, and implements `element_ids` and `draw`.
    """

    plane: ClassVar[str] = "XZ"
    distribution: ClassVar[str] = "elastic"
    node_classes: ClassVar[dict[str, NodeClass]] = {}
    EA: ClassVar[float] = 1e9  # equal in all elements, so its value does not matter

    thickness: Size
    sizes: dict[PathName, Sizes] = Field(default_factory=dict)
    loads: tuple[CaseLoads, ...]

    def element_ids(self) -> Sequence[str]:
        raise NotImplementedError

    @staticmethod
    def draw(member: View, case: int, pen: Pen) -> Layout:
        """The truss under `member.loads[case]`, with elements made by `element`."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _names_fit(self) -> Self:
        faults = [fault for id in self.sizes for fault in _stranger("sizes", "element", id, self.element_ids())]
        cases = Counter(load.case for load in self.loads)
        faults += [Fault("loads", f"the case {case!r} stands twice; join them") for case, n in cases.items() if n > 1]
        if not 0 < len(cases) <= MOST_CASES:
            faults.append(Fault("loads", f"must have from 1 to {MOST_CASES} cases"))
        if faults:
            raise InputError(faults)
        return self

    def expansion(self, standard: str, case: str | None = None, context: Context | None = None) -> StrutAndTie:
        """The general member that this one stands for, under a standard and a case (by default the first).

        `context` brings a model's parameters. Raises InputError if the compressed block does not fit.
        """
        cases = [load.case for load in self.loads]
        if faults := list(_stranger("case", "case", case or cases[0], cases)):
            raise InputError(faults)

        def fits(condition: Value) -> None:
            if not np.all(condition):
                raise refuse("loads", NO_ROOM)

        view = (context or Context(Model(members=[self]))).view(self, standard)
        layout = self.draw(view, cases.index(case or cases[0]), Pen(lambda name, value, unit: value, fits))

        def one(value: Value) -> float:
            return float(np.ravel(value)[0])

        def sized(element: Any) -> dict[str, Any]:
            own = self.sizes.get(element.id, Sizes()).given()
            width = None if element.width is None or "area" in own else Length(one(element.width))
            return {"id": element.id, "nodes": element.nodes, "strut": element.strut, "width": width} | own

        return StrutAndTie(
            **{field: getattr(self, field) for field in ("id", "concrete", "rebar", "mesh", "plane", "thickness")},
            standards=[standard],
            EA=Force(self.EA),
            nodes={name: [Length(one(value)) for value in point] for name, point in layout.nodes.items()},
            supports=layout.supports,
            elements=[sized(element) for element in layout.elements],
            plates={node: {"area": Area(one(plate_area(p, self.thickness)))} for node, p in layout.plates.items()},
            loads=[
                {"case": case or cases[0], "node": node, "Fx": Force(one(Fx)), "Fz": Force(one(Fz))}
                for node, (Fx, _, Fz) in layout.loads.items()
            ],
        )


NO_ROOM = "the compressed block does not fit in the member; make it deeper, thicker or stronger"


def element(id: str, nodes: Sequence[str], strut: str | None = None, width: Value = None) -> Any:
    """An element for a template's layout."""
    fields: dict[str, Any] = {"id": id, "nodes": tuple(nodes), "strut": strut, "width": raw(width)}
    return Element.model_construct(**fields)


def plate(length: Value) -> Any:
    """A plate of the member's thickness, for a template's layout."""
    return Plate.model_construct(length=raw(length))
