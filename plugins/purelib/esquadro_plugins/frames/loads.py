"""The rows of a frame's `loads`. A plugin adds a kind by subclassing `Load`."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import PlainValidator, model_validator

from esquadro import Fault
from esquadro.analysis import frame as solver
from esquadro.model import Model, Name, PathName, Record, find_kind, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Force, Length, LineLoad, Moment, NonNegative, TemperatureDifference, Within, gravity
from esquadro_plugins.frames.structure import Structure

_END_TOLERANCE = 1e-3


class Load(Record):
    """One load of one `case`. A row is of a plugin's `kind` if it has a field of that name, such as `wind = "site"`.

    Its fields `node` and `element`, if it has them, are checked against the frame; either may be a pattern.
    """

    tag_field = "kind"
    noun = "load"

    kind: str
    case: PathName

    def faults_in(self, model: Model) -> Iterator[Fault]:
        """What is wrong with its references to the model."""
        return iter(())

    def apply(self, loads: solver.Loads, case: int, structure: Structure, context: Context, calc: Calc) -> None:
        """Adds itself to `loads` under the number `case`. It may `refuse` one of its fields."""
        raise NotImplementedError


class NodeLoad(Load):
    """Global forces and moments."""

    kind: Literal["node"] = "node"
    node: Name
    Fx: Force = Force(0)
    Fy: Force = Force(0)
    Fz: Force = Force(0)
    Mx: Moment = Moment(0)
    My: Moment = Moment(0)
    Mz: Moment = Moment(0)

    def apply(self, loads: solver.Loads, case: int, structure: Structure, context: Context, calc: Calc) -> None:
        nodes = structure.layout.nodes_named(self.node)
        loads.at_nodes(case, nodes, Fx=self.Fx, Fy=self.Fy, Fz=self.Fz, Mx=self.Mx, My=self.My, Mz=self.Mz)


def _uniform_or_pair(value: Any) -> Any:
    if isinstance(value, list | tuple):
        if len(value) != 2:
            raise ValueError("give one value, or two for the start and the end")
        return tuple(map(LineLoad.parse, value))
    return LineLoad.parse(value)


_Along = Annotated[
    LineLoad | tuple[LineLoad, LineLoad], PlainValidator(_uniform_or_pair, json_schema_input_type=str | tuple[str, str])
]
_Change = Annotated[TemperatureDifference, Within("-2000 K", "2000 K")]


class ElementLoad(Load):
    """Global forces along an element or `at` a point of it, its `self_weight`, or a change of temperature.

    Distances run along the flexible length. `dT_z` is the top's change less the bottom's. With `simple_span` the
    element carries the load before its ends are joined to the frame.
    """

    kind: Literal["element"] = "element"
    element: Name
    qx: _Along = LineLoad(0)
    qy: _Along = LineLoad(0)
    qz: _Along = LineLoad(0)
    between: tuple[NonNegative[Length], NonNegative[Length]] | None = None
    Fx: Force = Force(0)
    Fy: Force = Force(0)
    Fz: Force = Force(0)
    at: NonNegative[Length] | None = None
    self_weight: bool = False
    simple_span: bool = False
    dT: _Change | None = None
    dT_z: _Change | None = None

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        given = self.model_fields_set
        if bool(given & {"Fx", "Fy", "Fz"}) != (self.at is not None):
            raise refuse("at", "a force on an element needs `at`, its distance from the start, and `at` a force")
        if self.between and not given & {"qx", "qy", "qz"}:
            raise refuse("between", "has no meaning without `qx`, `qy` or `qz`")
        if self.between and (self.self_weight or given & {"dT", "dT_z"}):
            raise refuse("between", "weight and temperature act on the whole element; give them a row of their own")
        if self.between and self.between[0] >= self.between[1]:
            raise refuse("between", "the second distance must exceed the first")
        if self.simple_span and given & {"qx", "qy", "Fx", "Fy", "dT", "dT_z"}:
            raise refuse("simple_span", "takes vertical loads alone; give the others a row of their own")
        return self

    def apply(self, loads: solver.Loads, case: int, structure: Structure, context: Context, calc: Calc) -> None:
        numbers = structure.layout.elements_named(self.element)
        elements, lengths = [structure.layout.elements[n] for n in numbers], structure.frame.lengths[numbers]

        def share(field: str, distance: float) -> Any:
            if distance > lengths.min() * (1 + _END_TOLERANCE):
                raise refuse(field, f"{Length(distance)} is beyond the flexible length, {Length(lengths.min())}")
            return np.minimum(distance / lengths, 1.0)

        q = np.array([q if isinstance(q, tuple) else (q, q) for q in (self.qx, self.qy, self.qz)]).T
        pushes = np.vstack([q, [self.Fx, self.Fy, self.Fz]])
        bars = structure.frame.axes[[n for n, e in zip(numbers, elements, strict=True) if e.truss], :1]
        calc.note(
            "A truss element passes a load across it to its nodes, and its member is not checked for that bending.",
            when=bool(np.abs(np.cross(bars, pushes)).max(initial=0) > 1e-6 * np.abs(pushes).max()),
        )
        if q.any():
            start, end = (share("between", distance) for distance in self.between) if self.between else (0.0, 1.0)
            loads.along(case, numbers, *q, start=start, end=end)
        if self.at is not None:
            loads.at_points(case, numbers, [self.Fx, self.Fy, self.Fz], share("at", self.at))
        # In a modal analysis the density gives this mass already.
        if self.self_weight and structure.analysis.method != "modal":
            for element in elements:
                if not structure.own_mass(element) and element.density is None:
                    raise refuse("self_weight", f"element {element.id} has no material; give it a `density`")
            loads.along(case, numbers, [(0, 0, -gravity * structure.own_mass(element)) for element in elements])
        for number, element in zip(numbers, elements, strict=True) if self.dT or self.dT_z else ():
            alpha, h = structure.property(element, "alpha"), structure.property(element, "h")
            if alpha is None or (self.dT_z and h is None):
                raise refuse("element", f"{element.id} needs `{'alpha' if alpha is None else 'h'}` for this load")
            loads.strain(case, number, alpha * (self.dT or 0), -alpha * self.dT_z / h if self.dT_z else 0)


_PLAIN = NodeLoad.model_fields.keys() | ElementLoad.model_fields.keys()


def _load(row: Any) -> Load:
    if isinstance(row, Load):
        return row
    if not isinstance(row, Mapping):
        raise ValueError("must be a table of fields")
    # The field that gives the kind holds a name, so those that hold a quantity are tried last.
    others = sorted((key for key in row if key not in _PLAIN), key=lambda key: not str(row[key])[:1].isalpha())
    kind = next(filter(None, (find_kind(Load, str(key)) for key in others)), None)
    if kind is None and ("node" in row) == ("element" in row):
        raise refuse("node", "a load acts on either a `node` or an `element`; give one")
    found = (kind or (NodeLoad if "node" in row else ElementLoad)).from_data(row)
    assert isinstance(found, Load)
    return found


AnyLoad = Annotated[Load, PlainValidator(_load, json_schema_input_type=NodeLoad | ElementLoad | dict[str, Any])]
