"""The analysis `strain_gauge`: plane stress from one gauge or a rosette, at an instant or along a record."""

from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro import Fault, InputError
from esquadro.analysis import Floats
from esquadro.model import Analysis, FilePath, Name, Record, refuse
from esquadro.rules import Calc, Context, Value, hypot, solver, sqrt
from esquadro.units import Angle, Ratio, Stress, Within

_LARGEST_STRAIN, _MOST_GAUGES = 0.02, 50
# Past this condition number, a rosette turns a small error of reading into a large one of stress.
_SINGULAR = 1e3
Strain = Annotated[Ratio, Within(-_LARGEST_STRAIN, _LARGEST_STRAIN)]


class GaugeRecord(Record):
    """A table with a column for each gauge, in `unit` unless it states its own."""

    file: FilePath
    columns: tuple[Name, ...] = Field(min_length=1, max_length=_MOST_GAUGES)
    unit: Name | None = None
    decimal: Literal[".", ","] | None = None

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        try:
            Ratio.unit_of(self.unit or "")
        except ValueError as error:
            raise refuse("unit", str(error)) from None
        if (largest := np.abs(self.strains).max()) > _LARGEST_STRAIN:
            raise refuse("unit", f'the strains reach {largest:g}; give their unit, as in unit = "microstrain"')
        return self

    @cached_property
    def _read(self) -> bytes:
        """As bytes, so that two records still compare equal."""
        from esquadro.io import read_column

        try:
            read = [read_column(self.file, name, Ratio, unit=self.unit, decimal=self.decimal) for name in self.columns]
        except InputError as error:
            raise InputError(Fault("file", f"{place}: {message}") for place, message in error.faults) from None
        if len(set(map(len, read))) > 1:
            raise refuse("columns", "differ in length; the gauges of a rosette are read together")
        return np.array(read).tobytes()

    @property
    def strains(self) -> Floats:
        return np.frombuffer(self._read).reshape(len(self.columns), -1)


class Stresses(NamedTuple):
    """One value for each reading."""

    sigma_x: Value
    sigma_y: Value
    tau_xy: Value

    @property
    def principal(self) -> tuple[Value, Value]:
        centre, radius = (self.sigma_x + self.sigma_y) / 2, hypot((self.sigma_x - self.sigma_y) / 2, self.tau_xy)
        return centre + radius, centre - radius

    @property
    def peak(self) -> int:
        """The reading of the greatest equivalent stress."""
        return int(_von_mises(*self.principal).argmax())


def _von_mises(sigma_1: Value, sigma_2: Value) -> Value:
    return sqrt(sigma_1**2 - sigma_1 * sigma_2 + sigma_2**2)


def _directions(angles: Floats) -> Floats:
    return np.column_stack([np.cos(angles) ** 2, np.sin(angles) ** 2, np.sin(angles) * np.cos(angles)])


def rosette(strains: Floats, *, angles: Floats, nu: float) -> Floats:
    """ε_x, ε_y and γ_xy. One gauge lies along a uniaxial stress, and two along the principal ones."""
    if len(strains) < 3:
        first, second = strains[0], -nu * strains[0] if len(strains) == 1 else strains[1]
        strains, angles = np.array([first, (first + second) / 2, second]), angles[0] + np.radians([0, 45, 90])
    found = np.linalg.pinv(_directions(angles)) @ strains
    return np.where(abs(found) < 1e-12 * abs(strains).max(), 0, found)


def _hooke(E: Value, nu: Value, eps_x: Value, eps_y: Value, gamma_xy: Value) -> Stresses:
    return Stresses(
        E * (eps_x + nu * eps_y) / (1 - nu**2), E * (eps_y + nu * eps_x) / (1 - nu**2), E * gamma_xy / (2 * (1 + nu))
    )


class StrainGauge(Analysis):
    """Elastic stresses on a free surface. `angles` turn anticlockwise from x."""

    type: Literal["strain_gauge"] = "strain_gauge"
    E: Annotated[Stress, Within("0.1 GPa", "1200 GPa")]
    strains: Annotated[tuple[Strain, ...], Field(min_length=1, max_length=_MOST_GAUGES)] | None = None
    record: GaugeRecord | None = None
    nu: Annotated[Ratio, Within(0, 0.5)] = Ratio(0.3)
    angles: tuple[Angle, ...] | None = None
    predicted: Stress | None = None

    @model_validator(mode="after")
    def _is_determinate(self) -> Self:
        if (self.strains is None) == (self.record is None):
            raise refuse("strains", "give either `strains` or `record`")
        if self.predicted is not None and abs(self.predicted) < 1e3:
            raise refuse("predicted", f"{self.predicted} is too small to compare with; check the unit")
        count, angles = len(self._readings), self._angles
        if len(angles) != count:
            raise refuse("angles", f"give one for each of the {count} gauges")
        if count == 2 and abs(np.cos(angles[1] - angles[0])) > 1e-3:
            raise refuse("angles", "two gauges must be at right angles, along the principal stresses; add a third")
        if count > 2 and np.linalg.cond(_directions(angles)) > _SINGULAR:
            raise refuse("angles", "do not fix the strain; a rosette needs three well-separated directions")
        return self

    @property
    def _readings(self) -> Floats:
        return self.record.strains if self.record else np.array(self.strains)[:, None]

    @property
    def _angles(self) -> Floats:
        return np.radians([0, 90][: len(self._readings)]) if self.angles is None else np.array(self.angles)

    def run(self, context: Context, calc: Calc) -> Stresses:
        readings, angles = self._readings, self._angles
        history = _hooke(float(self.E), float(self.nu), *rosette(readings, angles=angles, nu=self.nu))
        at_peak = calc.named("strains", readings[:, [history.peak]])
        strains = solver("", "", "")(rosette)(at_peak, angles=angles, nu=self.nu)
        found = zip(("eps_x", "eps_y", "gamma_xy"), strains, strict=True)
        gauge = context.view(self, calc=calc)
        hooke = _hooke(gauge.E, gauge.nu, *(calc.let(name, value) for name, value in found))
        stress = Stresses(*(calc.let(name, value, "MPa") for name, value in zip(Stresses._fields, hooke, strict=True)))
        sigma_1, sigma_2 = (calc.let(f"sigma_{i}", value, "MPa") for i, value in enumerate(stress.principal, 1))
        calc.let("theta_1", np.arctan2(2 * stress.tau_xy, stress.sigma_x - stress.sigma_y) / 2, "deg")
        sigma_vm = calc.let("sigma_vm", _von_mises(sigma_1, sigma_2), "MPa")
        if self.predicted is not None:
            calc.note(
                "the measured stress exceeds the predicted one", calc.let("ratio", sigma_vm / abs(gauge.predicted)) > 1
            )
        if self.record:
            calc.let("reading", history.peak + 1)
            calc.let("sigma_max", float(history.principal[0].max()), "MPa")
            calc.let("sigma_min", float(history.principal[1].min()), "MPa")
            calc.let("range_x", float(np.ptp(history.sigma_x)), "MPa")
        calc.note("the stress is taken as uniaxial, along the gauge", len(readings) == 1)
        calc.note("the two gauges are taken to lie along the principal stresses", len(readings) == 2)
        return history
