"""The analysis `finite_strip`."""

from math import hypot
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from esquadro.analysis.strip import StripMode, strip_mode
from esquadro.model import Analysis, Named, Span, Steel, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Force, Moment, Stress
from esquadro_plugins.cold_formed.strips import SectionBuckling, ThinWalled, buckling_of
from esquadro_plugins.steel.modulus import modulus_of

CONSTRAINED = "the curve has no distortional minimum; it is read at the critical length of the pure distortional mode"


class FiniteStrip(Analysis):
    """Elastic local and distortional buckling of a thin-walled section, under forces that are scaled together.

    `restrained` drops the product of inertia, as for a zed under sheeting. `length` asks for the curve's value there.
    """

    type: Literal["finite_strip"] = "finite_strip"
    section: Named[ThinWalled]
    steel: Named[Steel] | None = None
    N: Force = Force(0)
    My: Moment = Moment(0)
    Mz: Moment = Moment(0)
    restrained: bool = False
    length: Span | None = None

    @model_validator(mode="after")
    def _has_steel_and_forces(self) -> Self:
        if self.steel is not None:
            self.__dict__["section"] = self.section.replace(steel=self.steel)
        if self.section.steel is None:
            raise refuse("steel", 'is missing; name it here or in the section, as in steel = "S355"')
        if getattr(self.section, "concrete", None) is not None:
            raise refuse("section", "finite strips take the bare steel; leave out `concrete`")
        if not (self.N or self.My or self.Mz):
            raise refuse("N", 'give `N`, `My` or `Mz`; compression is negative, as in N = "-1 kN"')
        return self

    def run(self, context: Context, calc: Calc) -> SectionBuckling:
        assert self.section.steel is not None
        E = modulus_of(self, self.section.steel, context, calc)
        found = buckling_of(self.section, E, N=self.N, My=self.My, Mz=self.Mz, restrained=self.restrained)
        curve, compression = found.curve, Stress(-found.stress.min())
        for letter, mode in (("l", found.local), ("d", found.distortional)):
            if mode is not None:
                self._report(calc, letter, mode, compression)
                calc.let(f"L_cr{letter}", mode.half_wavelength, "mm")
        if self.length is not None:
            self._report(calc, "e", strip_mode(curve.section, found.stress, self.length, E=E), compression)
        buckles = np.isfinite(curve.load_factors)
        if buckles.any():
            calc.let("half_wavelengths", curve.half_wavelengths[buckles].tolist(), "mm")
            calc.let("load_factors", curve.load_factors[buckles].tolist())
        calc.note("these forces do not buckle the section; compression is negative", when=not buckles.any())
        calc.note("the curve has no local minimum", when=bool(buckles.any()) and found.local is None)
        calc.note(CONSTRAINED, when=found.is_constrained)
        return found

    def _report(self, calc: Calc, letter: str, mode: StripMode, compression: Stress) -> None:
        if np.isinf(mode.load_factor):
            return
        alpha = calc.let(f"alpha_cr{letter}", mode.load_factor)
        calc.let(f"sigma_cr{letter}", alpha * compression, "MPa")
        if self.N:
            calc.let(f"N_cr{letter}", alpha * Force(abs(self.N)), "kN")
        if self.My or self.Mz:
            calc.let(f"M_cr{letter}", alpha * Moment(hypot(self.My, self.Mz)), "kN*m")
