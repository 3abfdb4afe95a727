"""The analysis `heat_transfer`: the temperature field of a section, and its thermal stress."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from esquadro.analysis import Floats
from esquadro.analysis.heat import Face, Gas, steady_temperatures, thermal_stress, transient_temperatures
from esquadro.analysis.mesh import Mesh
from esquadro.model import Analysis, Exposure, Name, Named, PathName, Record, Shape, refuse
from esquadro.rules import Calc, Context
from esquadro.units import (
    Conductivity,
    Density,
    Expansion,
    HeatTransfer,
    Length,
    Positive,
    Ratio,
    SpecificHeat,
    Stress,
    Temperature,
    Time,
    Within,
)
from esquadro_plugins.fire import laws
from esquadro_plugins.fire.heating import is_steel_alone
from esquadro_plugins.fire.laws import AMBIENT, ZERO
from esquadro_plugins.fire.outline import edges_of, element_size, mesh_of

AnyTemperature = Annotated[Temperature, Within("-273 degC", "3000 degC")]
FaceName = Literal["top", "bottom", "left", "right", "inner", "outer"]


class Constants(Record):
    """Properties that do not change with temperature."""

    conductivity: Annotated[Conductivity, Within("0.001 W/(m*K)", "5000 W/(m*K)")]
    density: Annotated[Density, Within("1 kg/m**3", "25000 kg/m**3")] | None = None
    specific_heat: Annotated[SpecificHeat, Within("10 J/(kg*K)", "20000 J/(kg*K)")] | None = None
    E: Positive[Stress] | None = None
    nu: Annotated[Ratio, Within(0, 0.49)] | None = None
    alpha: Expansion | None = None


class Condition(Record):
    """A face at a `temperature`; or, with `convection`, in a gas at that temperature; or in a fire `curve`."""

    temperature: AnyTemperature | None = None
    curve: Name | None = None
    convection: Annotated[HeatTransfer, Within("0 W/(m**2*K)", "1e6 W/(m**2*K)")] | None = None
    emissivity: Annotated[Ratio, Within(0, 1)] | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.temperature is None) == (self.curve is None):
            raise refuse("temperature", "give either `temperature` or `curve`")
        if self.curve is not None:
            Exposure(curve=self.curve)
        elif self.emissivity is not None and self.convection is None:
            raise refuse("convection", "is missing; a face in a gas needs it")
        return self

    def acting(self) -> Gas | float:
        if (curve := Exposure(curve=self.curve).gas) is not None:
            gas = laws.gas_of(curve, laws.EMISSIVITY if self.emissivity is None else self.emissivity)
            return gas if self.convection is None else Gas(gas.temperature, self.convection, gas.emissivity)
        assert self.temperature is not None
        return (
            self.temperature
            if self.convection is None
            else Gas(self.temperature, self.convection, self.emissivity or 0)
        )


def _spelt_out(given: Any) -> Any:
    if isinstance(given, dict | Condition):
        return given
    return {"curve" if isinstance(given, str) and given[:1].isalpha() else "temperature": given}


class Fields(NamedTuple):
    """What a `heat_transfer` analysis found, for each of its stages in order of time."""

    mesh: Mesh
    stages: list[str]
    """A single field, without stages, is named ""."""
    temperatures: Floats
    """Shaped (stages, nodes), in kelvin."""
    stresses: Floats | None
    """(yy, zz, yz), shaped (stages, 3, nodes)."""
    times: Floats
    at_points: Floats
    """The temperatures of the named points at `times`."""


def _in_fire(shape: Shape, mesh: Mesh, fire: Exposure) -> list[Face]:
    assert fire.gas is not None
    covered = edges_of(shape, mesh, "top") & (fire.sides == 3)
    return [Face(edges_of(shape, mesh, "outer") & ~covered, laws.gas_of(fire.gas))]


def steel_in_fire(
    shape: Shape, fire: Exposure, times: Sequence[float] | Floats, size: float | None = None
) -> tuple[Mesh, Floats]:
    """A bare steel section's mesh, and its temperatures shaped (times, nodes). `Mesh.sample` gives them by fibre."""
    mesh = mesh_of(shape, size or element_size(shape))
    steel = {"conductivity": laws.CONDUCTIVITY, "capacity": laws.capacity()}
    return mesh, transient_temperatures(
        mesh, _in_fire(shape, mesh, fire), times, initial=AMBIENT, tolerance=0.1, **steel
    )


class HeatTransferAnalysis(Analysis):
    """Conduction in a section that is in a `fire`, or has conditions on its `faces`. Steady without `stages`."""

    type: Literal["heat_transfer"] = "heat_transfer"
    section: Named[Shape]
    material: Constants | None = None
    fire: Exposure | None = None
    faces: dict[FaceName, Annotated[Condition, BeforeValidator(_spelt_out, json_schema_input_type=str | Condition)]] = (
        Field(default_factory=dict)
    )
    initial: AnyTemperature = Temperature(AMBIENT)
    stages: dict[PathName, Annotated[Time, Within("0.001 s", "100 year", or_zero=True)]] = Field(
        default_factory=dict, max_length=200
    )
    points: dict[PathName, tuple[Length, Length]] = Field(default_factory=dict, max_length=1000)
    stress: Literal["plane_strain"] | None = None
    refinement: Annotated[Ratio, Within(0.25, 4)] = Ratio(1)

    @property
    def instants(self) -> dict[str, float]:
        """The stages in order of time. A fire's duration serves if there are none."""
        if not self.stages and self.fire and self.fire.duration is not None:
            return {"": self.fire.duration}
        return dict(sorted(self.stages.items(), key=lambda stage: stage[1]))

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.fire is None) == (not self.faces):
            raise refuse("faces", "give either `fire` or `faces`")
        if self.fire is not None and self.fire.curve is None:
            raise refuse("fire.curve", "is missing; add it")
        fires = [self.fire] if self.fire else [Exposure(curve=face.curve) for face in self.faces.values()]
        for end in (fire.gas.points[-1][0] if fire.duration is None else fire.duration for fire in fires if fire.gas):
            if not self.instants:
                raise refuse(
                    "stages", 'is missing; a fire has no steady state, so give times, as in { t30 = "30 min" }'
                )
            if max(self.instants.values()) > end:
                raise refuse("stages", f"the last one is after the fire's end, at {end}")
        if not self.instants and "initial" in self.model_fields_set:
            raise refuse("initial", "has no meaning in a steady state; give `stages`")
        if self.material is None:
            if not (getattr(self.section, "steel", None) and is_steel_alone(self.section)):
                raise refuse("material", "is missing; only a section of steel alone has built-in thermal properties")
            return self
        needed = ["density", "specific_heat"] * bool(self.instants) + ["E", "nu", "alpha"] * bool(self.stress)
        for field in needed:
            if getattr(self.material, field) is None:
                raise refuse(
                    f"material.{field}",
                    "is missing; `stages` need density and specific heat, and `stress` E, nu and alpha",
                )
        return self

    def _faces(self, mesh: Mesh) -> list[Face]:
        if self.fire is not None:
            return _in_fire(self.section, mesh, self.fire)
        faces, taken = [], np.zeros(len(mesh.edges), bool)
        for name in sorted(self.faces, key=lambda name: name == "outer"):
            edges = edges_of(self.section, mesh, name) & ~taken
            if not edges.any():
                raise refuse(
                    f"faces.{name}", "the section has no such face; a curved outline is `outer`, and holes are `inner`"
                )
            faces.append(Face(edges, self.faces[name].acting()))
            taken |= edges
        return faces

    def _stresses(self, mesh: Mesh, temperatures: Floats) -> Floats:
        own: Any = self.material
        if own is not None:
            return thermal_stress(mesh, own.alpha * (temperatures - ZERO), E=own.E, nu=own.nu)
        E = self.section.steel.E or 210e9  # type: ignore[attr-defined]
        moduli = E * np.maximum(laws.reduction(laws.K_E, temperatures), 1e-6)
        return thermal_stress(mesh, laws.thermal_strain(temperatures), E=moduli, nu=0.3)

    def run(self, context: Context, calc: Calc) -> Fields:
        is_filled = bool(getattr(self.section, "steel", None)) and not is_steel_alone(self.section)
        calc.applies_if(not is_filled, "a section of two materials is not covered")
        own, due = self.material, np.array(list(self.instants.values()))
        conductivity: Any = own.conductivity if own else laws.CONDUCTIVITY
        capacity: Any = (own.density or 1) * (own.specific_heat or 1) if own else laws.capacity()
        diffusivity = conductivity / capacity if own else 5e-6
        depth = math.sqrt(diffusivity * due[due > 0].min(initial=math.inf))
        size = element_size(self.section, stressed=bool(self.stress), depth=depth) / self.refinement
        mesh = mesh_of(self.section, size)
        for name, point in self.points.items():
            try:
                mesh.interpolate(mesh.nodes[:, 0], point)
            except ValueError:
                raise refuse(f"points.{name}", f"[{point[0]}, {point[1]}] is outside the section") from None

        faces, times = self._faces(mesh), np.union1d(due, np.linspace(0, due.max(), 61)) if len(due) else due
        if len(due):
            history = transient_temperatures(
                mesh,
                faces,
                times,
                conductivity=conductivity,
                capacity=capacity,
                initial=self.initial,
                tolerance=_tolerance(faces, self.initial) / self.refinement**3,
            )
            fields = history[np.searchsorted(times, due)]
        else:
            fields = history = steady_temperatures(mesh, faces, conductivity=conductivity)[None]
        stresses = np.array([self._stresses(mesh, field) for field in fields]) if self.stress else None
        at_points = mesh.interpolate(history, list(self.points.values()))
        found = Fields(mesh, list(self.instants) or [""], fields, stresses, times, at_points)

        calc.let("elements", len(mesh.cells))
        self._report(found, calc)
        calc.note(
            "at the first stage the heat has gone less than one element deep; raise `refinement`",
            when=size > 1.5 * depth,
        )
        calc.note(
            "the steel passes 1200 °C, where its properties end", when=own is None and bool(fields.max() > ZERO + 1200)
        )
        calc.note("the stresses are elastic, whatever the steel's strength", when=own is None and stresses is not None)
        return found

    def _report(self, found: Fields, calc: Calc) -> None:
        prefixes, places = [f"{stage}." if stage else "" for stage in found.stages], list(self.points.values())

        def at_points(value: str, fields: Floats, unit: str) -> None:
            names = [f"{prefix}{point}.{value}" for prefix in prefixes for point in self.points]
            calc.tabulate(names, found.mesh.interpolate(fields, places), unit)

        calc.tabulate([f"{prefix}theta_mean" for prefix in prefixes], found.mesh.mean(found.temperatures), "degC")
        calc.tabulate([f"{prefix}theta_max" for prefix in prefixes], found.temperatures.max(axis=1), "degC")
        at_points("theta", found.temperatures, "degC")
        if found.stresses is not None:
            for component, value in enumerate(("sigma_y", "sigma_z", "tau_yz")):
                at_points(value, found.stresses[:, component], "MPa")


def _tolerance(faces: list[Face], initial: float) -> float:
    """A ten-thousandth of the largest change of temperature."""
    acting = (face.condition.temperature if isinstance(face.condition, Gas) else face.condition for face in faces)
    tables = (np.atleast_2d(np.asarray(given, float))[:, -1] for given in acting)
    return 1e-4 * max(0.1, *(float(np.abs(table - initial).max()) for table in tables))
