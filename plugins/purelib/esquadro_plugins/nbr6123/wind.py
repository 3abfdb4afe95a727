"""The wind at a site: pressures at heights, and the drag of surfaces (6.3)."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field, model_validator

from esquadro import Fault
from esquadro.analysis import Floats
from esquadro.model import Analysis, Model, PathName, Record, refuse
from esquadro.rules import Calc, Context, Value, View, find_standard, raw, solver
from esquadro.units import Angle, Area, Length, Ratio, Speed, Within
from esquadro_plugins.nbr6123.standard import nbr6123, pressure, roughness, speed, topography

Drag = Annotated[Ratio, Within(0.01, 10)]
Exposed = Annotated[Area, Within("1 cm**2", "1e6 m**2")]
_Height = Annotated[Length, Within("0.1 m", "2000 m", or_zero=True)]
_Size = Annotated[Length, Within("0.1 m", "5000 m")]


class Hill(Record):
    """The hill or scarp on whose top the structure stands."""

    slope: Annotated[Angle, Within("0 deg", "90 deg")]
    height: _Size


def _as_range(z: Any) -> Any:
    return z if isinstance(z, list | tuple) else (z, z)


class Surface(Record):
    """An area that faces the wind, at one height `z` or spread evenly between two."""

    id: PathName
    z: Annotated[tuple[_Height, _Height], BeforeValidator(_as_range, json_schema_input_type=list[str] | str)]
    area: Exposed
    Ca: Drag


@dataclass(frozen=True, eq=False)
class WindProfile:
    """What a `wind` analysis gives to others: `q(z)`, and its surfaces' drag `F` and moment `M` about the ground."""

    _site: View
    F: float = 0.0
    M: float = 0.0

    def q(self, z: ArrayLike) -> Floats:
        """The dynamic pressure at heights above the ground."""
        site, heights = self._site, np.maximum(np.asarray(z, float), 0.0)
        found = pressure(speed(site, topography(site, heights), roughness(site, heights)))
        return np.asarray(found).reshape(heights.shape)

    @property
    def kinks(self) -> list[float]:
        """The heights at which the profile changes its law."""
        site = self._site
        return [z.item() for z in (site.z_min, site.z_g, *([2.5 * site.hill.height] if site.hill else []))]

    def mean(self, low: float, high: float) -> tuple[float, float]:
        """The mean pressure between two heights, and the height of its resultant."""
        if low == high:
            return float(self.q(low)), low
        bounds = np.unique(np.clip([low, high, *self.kinks], low, high))
        points, weights = np.polynomial.legendre.leggauss(32)
        half = np.diff(bounds)[:, None] / 2
        z = bounds[:-1, None] + half * (1 + points)
        forces = self.q(z) * half * weights
        return float(forces.sum() / (high - low)), float((forces * z).sum() / forces.sum())


@solver("kPa", "m")
def integrate_pressure(low: Floats, high: Floats, *, profile: WindProfile) -> tuple[float, float]:
    return profile.mean(*sorted((low.item(), high.item())))


class Wind(Analysis):
    """The wind at a site, from its basic speed `V0`."""

    type: Literal["wind"] = "wind"
    V0: Annotated[Speed, Within("5 m/s", "120 m/s")]
    S1: Annotated[Ratio, Within(0.9, 2)] | None = None
    hill: Hill | None = None
    terrain: Literal["I", "II", "III", "IV", "V"]
    size_class: Literal["A", "B", "C"] | None = None
    size: _Size | None = None
    group: Annotated[int, Field(strict=True, ge=1, le=5)] | None = None
    S3: Annotated[Ratio, Within(0.4, 2)] | None = None
    levels: dict[PathName, _Height] = Field(default_factory=dict, max_length=1000)
    surfaces: tuple[Surface, ...] = Field((), max_length=1000)

    @model_validator(mode="after")
    def _is_plain(self) -> Self:
        for one, other in (("S1", "hill"), ("size_class", "size"), ("S3", "group")):
            if getattr(self, one) is not None and getattr(self, other) is not None:
                raise refuse(one, f"follows from `{other}`; leave out one of the two")
        if self.size_class is None and self.size is None:
            raise refuse("size_class", "is missing; add it, or the largest dimension of the face as `size`")
        for id, count in Counter(surface.id for surface in self.surfaces).items():
            if count > 1:
                raise refuse("surfaces", f"{id!r} is used {count} times; give each surface its own id")
        return self

    def faults_in(self, model: Model) -> Iterator[Fault]:
        standards = filter(None, map(find_standard, model.standards_of(self)))
        if not any(standard.find_formula("z_g", Wind) for standard in standards):
            yield Fault("standard", f'name one that gives wind speeds, such as "{nbr6123.id}"')

    def run(self, context: Context, calc: Calc) -> WindProfile:
        standard = context.standard_for(self, "z_g")
        site, profile = context.view(self, standard, calc), WindProfile(context.view(self, standard))
        calc.note("NBR 6123:2023 has replaced this edition; its groups differ, so give its `S3` and not its `group`")
        calc.note("the pressures are static; a first period above 1 s needs the dynamic method (unconfirmed)")
        top = max([0.0, *(max(surface.z) for surface in self.surfaces)])
        bottom = min([top, *(min(surface.z) for surface in self.surfaces)])
        calc.note("the surfaces span more than `size`", when=self.size is not None and top - bottom > 1.001 * self.size)
        for factor in ("b", "Fr", "p", "S3"):
            getattr(site, factor)
        for name, height in self.levels.items():
            z = calc.let(f"{name}.z", height, "m")
            S1 = calc.let(f"{name}.S1", topography(site, z), clause="5.2")
            S2 = calc.let(f"{name}.S2", roughness(site, z), clause="5.3.3")
            Vk = calc.let(f"{name}.Vk", speed(site, S1, S2), "m/s", clause="4.2")
            calc.let(f"{name}.q", pressure(Vk), "kPa", clause="4.2")
        if not self.surfaces:
            return profile
        forces, moments = [], []
        for surface in site.surfaces:
            q, z = integrate_pressure(surface.z[0], surface.z[1], profile=profile)
            q, z = calc.let(f"{surface.id}.q_mean", q, "kPa"), calc.let(f"{surface.id}.z_F", z, "m")
            forces.append(calc.let(f"{surface.id}.F", surface.Ca * q * surface.area, "kN", clause="6.3"))
            moments.append(forces[-1] * z)
        F, M = calc.let("F", _sum(forces), "kN"), calc.let("M", _sum(moments), "kN*m")
        return replace(profile, F=np.asarray(raw(F)).item(), M=np.asarray(raw(M)).item())


def _sum(terms: list[Value]) -> Value:
    """Added by halves, which keeps the trace of many surfaces shallow."""
    return terms[0] if len(terms) == 1 else _sum(terms[: len(terms) // 2]) + _sum(terms[len(terms) // 2 :])


nbr6123.gap("9", "The dynamic response to turbulence, and vortex shedding", members=Wind)
nbr6123.gap("6.6, G", "The eccentricity of the drag, and the effect of neighbouring buildings", members=Wind)
nbr6123.gap("6.1, 6.2, 7", "Pressure coefficients, drag coefficients and shielding: `Ca` is as given", members=Wind)
