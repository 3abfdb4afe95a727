"""Section 5.3.1: a design wave with its current."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from esquadro.model import Analysis, Record
from esquadro.rules import Calc, Context, Value, solver
from esquadro.units import Density, Length, Ratio, Speed, Time, Within
from esquadro_plugins.api_rp2a.kinematics import PHASES, Sea, Tubes, airy, stream_function

Coefficient = Annotated[Ratio, Within(0, 5)]
_Flow = Annotated[Speed, Within("0 m/s", "10 m/s")]
TOO_WIDE = "Morison's equation holds for tubes narrower than a fifth of the wavelength"


class Current(Record):
    """A current that runs with the wave, straight from the bed to the surface."""

    surface: _Flow
    bed: _Flow


class Cylinder(Record):
    """A vertical tube from the bed to above the crest, with its coefficients of drag and inertia."""

    d: Annotated[Length, Within("10 mm", "100 m")]
    Cd: Coefficient
    Cm: Coefficient

    def standing_in(self, sea: Sea) -> Tubes:
        bed, crest = np.array([[[0, 0, -sea.depth]], [[0, 0, float(sea.eta(0))]]])
        return Tubes(sea, bed, crest, np.array([float(self.d)]), self.Cd, self.Cm)


@solver("m", "m", "m/s", "m/s")
def solve_wave(*inputs: Value, sea: Sea) -> tuple[float, ...]:
    return sea.L, float(sea.eta(0)), *(float(sea.motion(0, z)[0]) for z in (0, -sea.depth))


@solver("kN", "deg", "kN*m")
def morison(*inputs: Value, tubes: Tubes) -> tuple[float, ...]:
    F, M = tubes.sweep()
    return abs(F).max(), PHASES[F.argmax()], abs(M).max()


class Wave(Analysis):
    """A regular wave, by linear theory or by the stream function."""

    type: Literal["wave"] = "wave"
    theory: Literal["airy", "stream_function"]
    height: Annotated[Length, Within("20 mm", "50 m")]
    period: Annotated[Time, Within("0.3 s", "60 s")]
    depth: Annotated[Length, Within("0.1 m", "5000 m")]
    density: Annotated[Density, Within("900 kg/m**3", "1300 kg/m**3")] = Density(1025)
    current: Current | None = None
    cylinder: Cylinder | None = None

    def run(self, context: Context, calc: Calc) -> Sea:
        wave = context.view(self, calc=calc)
        calc.errs_if(wave.height > 0.78 * wave.depth, "the wave breaks: it is higher than 0.78 of the depth")
        sea = (airy if self.theory == "airy" else stream_function)(self.height, self.period, self.depth)
        calc.errs_if(sea is None, "the stream function did not converge: the wave is too steep or too long")
        assert sea is not None
        flow = (self.current.bed, self.current.surface) if self.current else (0.0, 0.0)
        sea = replace(sea, density=float(self.density), current=(float(flow[0]), float(flow[1])))
        L, eta_crest, u_swl, u_bed = solve_wave(wave.height, wave.period, wave.depth, sea=sea)
        L = calc.let("L", L, "m")
        H_b = calc.let("H_b", 0.142 * L * np.tanh(2 * np.pi * wave.depth / L), "m")
        calc.errs_if(wave.height > H_b, "the wave breaks: it is too steep for its length")
        calc.let("eta_crest", eta_crest, "m")
        calc.let("u_swl", u_swl, "m/s")
        calc.let("u_bed", u_bed, "m/s")
        calc.note("linear theory leaves out the load of the crest, which is large in a steep wave", not sea.loads_crest)
        calc.note("the current does not alter the period or the length of the wave", self.current is not None)
        if self.cylinder is not None:
            tube = wave.cylinder
            with calc.when(tube.d < L / 5):
                F, phase, M = morison(tube.d, tube.Cd, tube.Cm, wave.density, tubes=self.cylinder.standing_in(sea))
                calc.let("F_max", F, "kN")
                calc.let("phase", phase, "deg")
                calc.let("M_max", M, "kN*m")
            calc.applies_if(tube.d < L / 5, TOO_WIDE)
        return sea
