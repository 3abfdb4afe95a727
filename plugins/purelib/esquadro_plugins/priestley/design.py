"""The design `displacement_based`: its fields, and what each structural system takes of them."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, model_validator

from esquadro import Fault, InputError
from esquadro.model import Design, Model, Record, refuse
from esquadro.rules import Calc, Context, Standard
from esquadro.units import Acceleration, Length, Mass, Positive, Ratio, Time, Within
from esquadro_plugins.en1998 import SeismicSpectrum
from esquadro_plugins.priestley.damping import DampingModel, Hysteresis
from esquadro_plugins.priestley.procedure import SeismicDemand, design

priestley = Standard(
    "priestley:2007",
    "Priestley, Calvi and Kowalsky (2007), direct displacement-based seismic design",
    source="Implemented from Massena et al. (2018); the book was not consulted. Walls and dual systems, and the"
    " constants of two damping models, are unconfirmed.",
)

_STOREYS = ("storey_heights", "storey_masses", "drift_limit")
# For each system: the fields that it needs, and those that it may have besides.
_FIELDS = {
    "frame": ((*_STOREYS, "bays"), ()),
    "wall": ((*_STOREYS, "wall_length"), ("theta_p_max", "beta_F")),
    "dual": ((*_STOREYS, "bays", "wall_length", "beta_F"), ("theta_p_max",)),
    "pier": (("height", "mass", "diameter"), ("ductility", "drift_limit")),
}
_PARTICULAR = tuple(dict.fromkeys(field for groups in _FIELDS.values() for group in groups for field in group))
_MOST_STOREYS = 200

_Height = Annotated[Length, Within("0.5 m", "300 m")]
_Mass = Annotated[Mass, Within("100 kg", "1e6 t")]
_Damping = Annotated[Ratio, Within(0, 0.5)]


class CornerSpectrum(Record):
    """A displacement spectrum at 5 % damping that rises to `Delta_D` at `TD`. `PGA` caps the base shear."""

    Delta_D: Annotated[Length, Within("5 mm", "10 m")]
    TD: Annotated[Time, Within("0.5 s", "20 s")]
    PGA: Annotated[Acceleration, Within("0.05 m/s**2", "30 m/s**2")] | None = None


def _spectrum(value: Any) -> str | CornerSpectrum:
    if isinstance(value, Mapping):
        return CornerSpectrum.from_data(value)
    if isinstance(value, str | CornerSpectrum):
        return value
    raise ValueError("must be the id of a seismic_spectrum, or a table with `Delta_D` and `TD`")


class Bay(Record):
    """A bay, with the `depth` of its beams and its `weight` in the frame's overturning moment."""

    length: Annotated[Length, Within("0.5 m", "50 m")]
    depth: Annotated[Length, Within("0.1 m", "5 m")]
    weight: Positive[Ratio] = Ratio(1)


class DisplacementBased(Design):
    """The strength that a structure needs to stay within a target displacement. Storeys count from the bottom."""

    type: Literal["displacement_based"] = "displacement_based"
    system: Literal["frame", "wall", "dual", "pier"]
    spectrum: Annotated[str | CornerSpectrum, PlainValidator(_spectrum, json_schema_input_type=str | CornerSpectrum)]
    eps_y: Annotated[Ratio, Within(0.0005, 0.006)]
    drift_limit: Annotated[Ratio, Within(0.0005, 0.1)] | None = None
    storey_heights: Annotated[tuple[_Height, ...], Field(min_length=1, max_length=_MOST_STOREYS)] | None = None
    storey_masses: Annotated[tuple[_Mass, ...], Field(min_length=1, max_length=_MOST_STOREYS)] | None = None
    bays: Annotated[tuple[Bay, ...], Field(min_length=1, max_length=200)] | None = None
    wall_length: Annotated[Length, Within("0.3 m", "100 m")] | None = None
    theta_p_max: Annotated[Ratio, Within(0, 0.1)] | None = None
    beta_F: Annotated[Ratio, Within(0, 1)] | None = None
    height: _Height | None = None
    mass: _Mass | None = None
    diameter: Annotated[Length, Within("0.1 m", "20 m")] | None = None
    ductility: Annotated[Ratio, Within(0.1, 20)] | None = None
    omega_theta: Annotated[Ratio, Within(0.4, 1)] | None = None
    damping_model: DampingModel = "priestley_2007"
    hysteresis: Hysteresis | None = None
    xi_0: _Damping = Ratio(0.05)
    xi: _Damping | None = None
    C_p_delta: Annotated[Ratio, Within(0, 2)] = Ratio(0.5)

    @model_validator(mode="after")
    def _fits_its_system(self) -> Self:
        needed, optional = _FIELDS[self.system]
        given = [field for field in _PARTICULAR if getattr(self, field) is not None]
        faults = [
            Fault(field, f"is missing; a {self.system} system needs it") for field in needed if field not in given
        ]
        strangers = (field for field in given if field not in needed + optional)
        faults += (Fault(field, f"a {self.system} system does not take it; leave it out") for field in strangers)
        if faults:
            raise InputError(faults)
        if self.system == "pier" and self.ductility is None and self.drift_limit is None:
            raise refuse("ductility", "is missing; give it, or `drift_limit`, or both")
        if self.system == "wall" and self.beta_F:
            raise refuse("beta_F", 'walls alone have no frame to share with; use system = "dual"')
        heights, masses = self.storeys
        if len(masses) != len(heights):
            raise refuse("storey_masses", f"lists {len(masses)} for {len(heights)} storeys; give one for each")
        H = np.cumsum(heights)
        if self.beta_F and self.beta_F >= (most := (masses * H**2).sum() / (masses @ H * H[-1])) * (1 - 1e-9):
            raise refuse("beta_F", f"the frames would take all the overturning moment; keep it below {most:.3f}")
        return self

    @property
    def storeys(self) -> tuple[Any, Any]:
        """The height and the mass of each storey, as arrays."""
        heights, masses = self.storey_heights or [self.height], self.storey_masses or [self.mass]
        return np.array(heights, dtype=float), np.array(masses, dtype=float)

    def faults_in(self, model: Model) -> Iterator[Fault]:
        if self.standard not in (None, priestley.id):
            yield Fault("standard", f'has no displacement-based design; name "{priestley.id}"')
        if isinstance(self.spectrum, str):
            spectra = (analysis for analysis in model.analyses if isinstance(analysis, SeismicSpectrum))
            yield from model.refers("spectrum", self.spectrum, spectra)

    def run(self, context: Context, calc: Calc) -> SeismicDemand:
        site = self.spectrum
        if isinstance(site, str):
            found = context.outcome(site)
            return design(self, context.view(self, calc=calc), calc, found.Delta_D, found.TD, found.ag * found.S)
        return design(self, context.view(self, calc=calc), calc, site.Delta_D, site.TD, site.PGA)
