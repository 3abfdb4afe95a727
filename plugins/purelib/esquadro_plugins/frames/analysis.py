"""The `frame` analysis: its fields, what each method takes of them, and the way to each method."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, WrapValidator, model_validator

from esquadro import Fault, InputError
from esquadro.model import Analysis, ForceTable, LimitState, LineMember, Model, Name, PathName, unknown
from esquadro.rules import Calc, Context, find_standard
from esquadro.units import Mass, NonNegative, Ratio, Within
from esquadro_plugins.combinations import CombiningStandard
from esquadro_plugins.frames import members as linked
from esquadro_plugins.frames import modes as eigen
from esquadro_plugins.frames import statics
from esquadro_plugins.frames.collapse import collapse
from esquadro_plugins.frames.elements import Direction, Element, GroundSprings, SpringLaw
from esquadro_plugins.frames.fibres import Imperfection
from esquadro_plugins.frames.heating import FrameFire, Stage, heating
from esquadro_plugins.frames.layout import MOST_ELEMENTS, Grid, Layout, Point
from esquadro_plugins.frames.loads import AnyLoad, ElementLoad, NodeLoad
from esquadro_plugins.frames.structure import Structure

_Table = dict[PathName, dict[Name, Annotated[Ratio, Within(-1e6, 1e6)]]]
_STATIC = ("linear", "second_order")
_FIBRES = ("nonlinear", "fire")
# The fields of the frame, and of an element, that would change the answer and that only some methods take.
_TAKEN_BY = {
    "amplify": ("linear",),
    "modes": ("buckling", "modal"),
    "imperfection": _FIBRES,
    "material_model": ("nonlinear",),
    "strain_limit": ("nonlinear",),
    "gamma_M": ("nonlinear",),
    "fire": ("fire",),
    "stages": ("fire",),
}
_TAKEN_OF_ELEMENT_BY = {
    "stiffness": _STATIC,
    "bow": _FIBRES,
    "residual_stress": ("nonlinear",),
    "sigma_cr_cs": ("nonlinear",),
    "fire": ("fire",),
}


def _table_or_standard(value: Any, handler: Any) -> Any:
    return value if isinstance(value, str) else handler(value)


class Frame(Analysis):
    """A plane or space frame, with one element to a member. Z is up."""

    type: Literal["frame"] = "frame"
    method: Literal["linear", "second_order", "buckling", "modal", "nonlinear", "fire"] = "linear"
    plane: Literal["XZ"] | None = None
    grid: Grid | None = None
    nodes: dict[PathName, Point] = Field(default_factory=dict, max_length=MOST_ELEMENTS)
    supports: dict[Name, tuple[Direction, ...]] = Field(default_factory=dict)
    springs: dict[Name, GroundSprings] = Field(default_factory=dict)
    elements: tuple[Element, ...] = Field((), max_length=MOST_ELEMENTS)
    loads: tuple[AnyLoad, ...] = ()
    combinations: Annotated[_Table, WrapValidator(_table_or_standard, json_schema_input_type=str | _Table)] | None = (
        None
    )
    limit_states: dict[Name, LimitState] = Field(default_factory=dict)
    amplify: Annotated[Ratio, Within(0.5, 2)] | None = None
    modes: Annotated[int, Field(strict=True, ge=1, le=500)] | None = None
    masses: dict[Name, NonNegative[Mass]] = Field(default_factory=dict)
    mass_from: dict[Name, Annotated[Ratio, Within(0, 100)]] = Field(default_factory=dict)
    imperfection: Imperfection | None = None
    material_model: Literal["elastic_plastic", "quad_linear"] = "elastic_plastic"
    strain_limit: Literal["csm"] | None = None
    gamma_M: Annotated[Ratio, Within(1, 3)] = Ratio(1)
    fire: FrameFire | None = None
    stages: dict[PathName, Stage] = Field(default_factory=dict, max_length=200)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.grid, self.nodes, self.supports, self.elements)

    @cached_property
    def cases(self) -> list[str]:
        """The load cases that have loads."""
        return list(dict.fromkeys(load.case for load in self.loads))

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if not (self.grid or self.elements):
            raise InputError([Fault("elements", "is missing; list them, or give a `grid`")])
        if faults := [*self._misnamed(), *self.layout.faults(bool(self.plane)), *self._uncombined(), *self._untaken()]:
            raise InputError(faults)
        return self

    def _misnamed(self) -> Iterator[Fault]:
        layout = self.layout
        for id, count in Counter(element.id for element in self.elements).items():
            if count > 1:
                yield Fault(f"elements.{id}", f"the id is used {count} times; give each element its own")
        for field in ("supports", "springs", "masses"):
            strangers = [name for name in getattr(self, field) if name not in layout.positions]
            yield from (Fault(f"{field}.{name}", unknown("node", name, layout.positions)) for name in strangers[:50])
        for name, springs in self.springs.items():
            for direction in set(springs.given()).intersection(layout.supports.get(name, ())):
                yield Fault(f"springs.{name}.{direction}", "is in `supports` too; keep one of them")
        for index, load in enumerate(self.loads):
            node, element = getattr(load, "node", None), getattr(load, "element", None)
            if node is not None and not layout.nodes_named(node):
                yield Fault(f"loads[{index}].node", unknown("node", node, layout.positions))
            if element is not None and not layout.elements_named(element):
                yield Fault(f"loads[{index}].element", unknown("element", element, layout.element_numbers))
            for field in ("Fy", "qy", "Mx", "Mz") if self.plane and isinstance(load, NodeLoad | ElementLoad) else ():
                if field in load.model_fields_set and np.any(getattr(load, field, 0)):
                    yield Fault(f"loads[{index}].{field}", "acts out of the plane XZ; leave it out, or `plane`")

    def _uncombined(self) -> Iterator[Fault]:
        table: Mapping[str, Any] | str = (
            dict.fromkeys(self.cases, ()) if self.combinations is None else self.combinations
        )
        if not self.loads and self.method != "modal":
            yield Fault("loads", "is missing; add them")
        if not table and self.combinations is not None:
            yield Fault("combinations", "is empty; add one")
        if isinstance(table, str) and self.limit_states:
            yield Fault("limit_states", "a standard gives each combination its limit state; leave them out")
        factors = {"mass_from": self.mass_from}
        if not isinstance(table, str):
            factors |= {f"combinations.{name}": cases for name, cases in table.items()}
            strangers = [name for name in self.limit_states if name not in table]
            yield from (Fault(f"limit_states.{name}", unknown("combination", name, table)) for name in strangers)
        for place, cases in factors.items():
            strangers = [case for case in cases if case not in self.cases]
            yield from (Fault(f"{place}.{case}", unknown("load case", case, self.cases)) for case in strangers)

    def _untaken(self) -> Iterator[Fault]:
        def untaken(place: str, methods: Sequence[str]) -> Iterator[Fault]:
            if self.method not in methods:
                yield Fault(
                    place, f"the method {self.method} does not take it; leave it out, or use {' or '.join(methods)}"
                )

        for field in _TAKEN_BY.keys() & self.model_fields_set:
            yield from untaken(field, _TAKEN_BY[field])
        for element in self.layout.elements:
            for field in _TAKEN_OF_ELEMENT_BY.keys() & element.model_fields_set:
                if getattr(element, field) != "elastic":
                    yield from untaken(f"elements.{element.id}.{field}", _TAKEN_OF_ELEMENT_BY[field])
            if element.springs and any(isinstance(law, SpringLaw) for *_, law in element.springs.listed()):
                yield from untaken(f"elements.{element.id}.springs", _STATIC + _FIBRES)
        if self.method in _FIBRES:
            yield from self._unfit_for_fibres()

    def _unfit_for_fibres(self) -> Iterator[Fault]:
        if self.plane is None:
            yield Fault("plane", f'the method {self.method} takes plane frames alone; add plane = "XZ"')
        if self.method == "fire" and self.fire is None:
            yield Fault("fire", 'is missing; give { curve = "iso834" } or { uniform = true }')
        for name, stage in self.stages.items():
            if self.fire and (why := self.fire.fault_of(stage)):
                yield Fault(f"stages.{name}", why)
        for index, load in enumerate(self.loads):
            if getattr(load, "simple_span", False):
                yield Fault(f"loads[{index}].simple_span", f"the method {self.method} does not take it; leave it out")
            for field in sorted({"dT", "dT_z"} & load.model_fields_set):
                yield Fault(f"loads[{index}].{field}", f"the method {self.method} takes no temperature load")
        for element in self.layout.elements:
            unfit, why = (
                ({"A", "Iy", "stiffness_factor"}, "the fibres of its section give that")
                if element.section
                else ({"residual_stress", "sigma_cr_cs"}, "needs a `section`")
            )
            yield from (
                Fault(f"elements.{element.id}.{field}", why) for field in sorted(unfit & element.model_fields_set)
            )
            if element.sigma_cr_cs and self.method == "nonlinear" and not self.strain_limit:
                yield Fault(f"elements.{element.id}.sigma_cr_cs", 'has no meaning without strain_limit = "csm"')

    def faults_in(self, model: Model) -> Iterator[Fault]:
        for index, load in enumerate(self.loads):
            yield from (Fault(f"loads[{index}].{place}", message) for place, message in load.faults_in(model))
        if isinstance(self.combinations, str):
            standard = find_standard(self.combinations)
            if isinstance(standard, CombiningStandard):
                yield from (Fault("combinations", text) for text in standard.faults_of(self.cases, model))
            else:
                yield Fault("combinations", f"{self.combinations!r} is no standard that combines actions; name one")

    def structure(self, context: Context, *, gross: bool = False, concrete_modulus: str = "Ec_frame") -> Structure:
        """The frame for the solver. A `gross` one has no stiffness factors or curves. `concrete_modulus` is the
        standard's formula for a concrete without `Ec`."""
        return Structure(self, context, gross=gross, concrete_modulus=concrete_modulus)

    def modes_of(self, context: Context, divisions: Sequence[int] | None = None) -> eigen.ModalOutcome:
        """What a modal frame's `run` returns, with nothing reported; for searches."""
        return eigen.natural_modes(self.structure(context), context, Calc(context, 1, reporting=False), divisions)

    def run(self, context: Context, calc: Calc) -> Any:
        structure = self.structure(context)
        bent = {structure.gross(element) for element in self.layout.elements if not element.truss}
        calc.note(
            "A section's y and z are not its principal axes; it bends about them as if it were held sideways.",
            when=any(gross.is_skew for gross in bent if gross),
        )
        has_mass = self.masses or self.mass_from or any(element.mass for element in self.elements)
        calc.note(
            "Masses serve the method `modal` alone: they are no load.", when=bool(has_mass) and self.method != "modal"
        )
        if self.method in _FIBRES:
            return (collapse if self.method == "nonlinear" else heating)(structure, context, calc)
        if self.method == "buckling":
            return eigen.buckling(structure, context, calc)
        if self.method == "modal":
            modes = eigen.natural_modes(structure, context, calc, None)
            eigen.report(modes, calc)
            return modes
        outcome = statics.solve(structure, context, calc)
        statics.report(outcome, calc)
        return outcome

    def parts_like(self, pattern: str) -> list[str]:
        layout = self.layout
        if pattern in layout.element_numbers or set("*?[").isdisjoint(pattern):
            return []
        return [layout.elements[number].id for number in layout.elements_named(pattern)]

    def attach(self, member: LineMember, model: Model) -> LineMember:
        return linked.attach(self, member)

    def forces_of(self, members: list[LineMember], outcome: Any) -> ForceTable:
        return linked.forces_of(members, outcome)
