"""3.2.2.2 and 3.2.2.5: the elastic and design spectra, and the analysis that reports them."""

from collections.abc import Iterator
from math import pi
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from esquadro import Fault
from esquadro.model import Analysis, Model, refuse
from esquadro.rules import Calc, Context, Value, maximum, raw, sqrt, where
from esquadro.units import Acceleration, Ratio, Time, Within
from esquadro_plugins.en1998.standard import en1998


def damping_correction(xi: Value) -> Value:
    """The factor eta of 3.2.2.2(3), for a damping ratio `xi` given as a fraction."""
    return maximum(sqrt(0.10 / (0.05 + xi)), 0.55)


class Spectrum(NamedTuple):
    """The spectra of a site, in SI. Periods may be numbers, arrays or traced values, of up to 4 s."""

    ag: Value
    S: Value
    TB: Value
    TC: Value
    TD: Value
    beta: Value = 0.2

    @property
    def Delta_D(self) -> Value:
        """The corner displacement at 5 % damping."""
        return 2.5 * self.ag * self.S * self.TC * self.TD / (4 * pi**2)

    def _beyond_TB(self, T: Value, plateau: Value) -> Value:
        return plateau * (self.TC / maximum(T, self.TC)) * (self.TD / maximum(T, self.TD))

    def Se(self, T: Value, eta: Value = 1.0) -> Value:
        """The elastic acceleration. `eta` comes from `damping_correction`."""
        rising = self.ag * self.S * (1 + T / self.TB * (2.5 * eta - 1))
        return where(T < self.TB, rising, self._beyond_TB(T, 2.5 * self.ag * self.S * eta))

    def SDe(self, T: Value, eta: Value = 1.0) -> Value:
        """The elastic displacement."""
        return self.Se(T, eta) * (T / (2 * pi)) ** 2

    def Sd(self, T: Value, q: Value) -> Value:
        """The design acceleration for a behaviour factor `q`."""
        rising = self.ag * self.S * (2 / 3 + T / self.TB * (2.5 / q - 2 / 3))
        beyond = self._beyond_TB(T, 2.5 * self.ag * self.S / q)
        return where(T < self.TB, rising, where(T > self.TC, maximum(beyond, self.beta * self.ag), beyond))


class SeismicSpectrum(Analysis):
    """The horizontal spectra of a site. `S`, `TB`, `TC` and `TD` replace the tabled values, as another annex may."""

    type: Literal["seismic_spectrum"] = "seismic_spectrum"
    agR: Annotated[Acceleration, Within("0.05 m/s**2", "20 m/s**2")]
    ground: Literal["A", "B", "C", "D", "E"]
    spectrum_type: Annotated[int, Field(strict=True, ge=1, le=2)]
    gamma_I: Annotated[Ratio, Within(0.3, 3)] = Ratio(1)
    period: Annotated[Time, Within("0 s", "4 s")] | None = None
    xi: Annotated[Ratio, Within(0, 0.9)] = Ratio(0.05)
    q: Annotated[Ratio, Within(1, 8)] | None = None
    S: Annotated[Ratio, Within(0.5, 3)] | None = None
    TB: Annotated[Time, Within("0.01 s", "1 s")] | None = None
    TC: Annotated[Time, Within("0.05 s", "4 s")] | None = None
    TD: Annotated[Time, Within("0.5 s", "20 s")] | None = None

    def faults_in(self, model: Model) -> Iterator[Fault]:
        if self.standard not in (None, en1998.id):
            yield Fault("standard", f'gives no spectrum; name "{en1998.id}"')

    def run(self, context: Context, calc: Calc) -> Spectrum:
        site = context.view(self, en1998.id, calc)
        traced = Spectrum(site.ag, site.S, site.TB, site.TC, site.TD, site.parameters.beta)
        spectrum = Spectrum(*(np.asarray(raw(value)).item() for value in traced))
        if not spectrum.TB < spectrum.TC < spectrum.TD:
            field = next(name for name in ("TC", "TB", "TD") if getattr(self, name))
            raise refuse(field, "the corner periods must rise from TB to TC to TD")
        eta = calc.let("eta", damping_correction(site.xi), clause="3.2.2.2(3)")
        calc.let("Delta_D", traced.Delta_D, "mm", clause="3.2.2.2(5)")
        if self.period is not None:
            Se = calc.let("Se", traced.Se(site.period, eta), "m/s**2", clause="3.2.2.2(1)")
            calc.let("SDe", Se * (site.period / (2 * pi)) ** 2, "mm", clause="3.2.2.2(5)")
            if self.q is not None:
                calc.let("Sd", traced.Sd(site.period, site.q), "m/s**2", clause="3.2.2.5(4)")
        calc.note("The Portuguese spectra are known at second hand.", when=site.parameters.spectra == "PT")
        calc.note("The vertical component and topographic amplification are not included.")
        return spectrum
