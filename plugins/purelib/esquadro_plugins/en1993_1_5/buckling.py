"""The analysis `plate_buckling`."""

from math import pi
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from esquadro.analysis.plate import BeamStiffener, PlateMode, plate_buckling
from esquadro.model import Analysis, Named, Record, Rectangle, Steel, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Area, Inertia, Length, NonNegative, Stress, Within
from esquadro_plugins.en1993_1_5.panel import Size, Thickness
from esquadro_plugins.en1993_1_5.standard import NU
from esquadro_plugins.steel.modulus import modulus_of

_Stress = Annotated[Stress, Within("-100 GPa", "100 GPa")]


class PlateStiffener(Record):
    """A longitudinal stiffener at `position` from the top edge.

    It is a flat `h` by `t` on one side, which bends with `plate_width` of plate; or any beam, by `A`, `I` and `J`.
    """

    position: Size
    h: Size | None = None
    t: Thickness | None = None
    plate_width: NonNegative[Length] | None = None
    A: NonNegative[Area] | None = None
    I: NonNegative[Inertia] | None = None
    J: NonNegative[Inertia] | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        given = {name for name, value in self.given().items() if value is not None}
        if given - {"plate_width"} != {"position", "h", "t"} and given - {"J"} != {"position", "A", "I"}:
            raise refuse("", "give either `h` and `t` (and `plate_width`), or `A` and `I` (and `J`)")
        return self

    def beam(self, plate_t: float, *, torsion: bool) -> BeamStiffener:
        if self.h is None or self.t is None:
            beam = BeamStiffener(self.position, self.A or 0.0, self.I or 0.0, self.J or 0.0)
        else:
            beam = BeamStiffener.flat(self.position, self.h, self.t, plate_t=plate_t, plate_width=self.plate_width)
        return beam if torsion else BeamStiffener(beam.position, beam.A, beam.I)


class PlateBuckling(Analysis):
    """Elastic buckling of a simply supported plate of length `a` and width `b`. Stresses are tension positive."""

    type: Literal["plate_buckling"] = "plate_buckling"
    a: Size
    b: Size
    t: Thickness
    steel: Named[Steel]
    sigma_top: _Stress = Stress(0)
    sigma_bottom: _Stress = Stress(0)
    tau: _Stress = Stress(0)
    torsion: bool = True
    stiffeners: tuple[PlateStiffener, ...] = Field((), max_length=50)

    @model_validator(mode="after")
    def _is_a_loaded_plate(self) -> Self:
        if not (self.sigma_top or self.sigma_bottom or self.tau):
            raise refuse("sigma_top", "give `sigma_top`, `sigma_bottom` or `tau`; compression is negative")
        if max(self.a, self.b) > 50 * min(self.a, self.b):
            raise refuse("a", "one side is over 50 times the other; analyse a shorter piece")
        if 5 * self.t > min(self.a, self.b):
            raise refuse("t", f"{self.t} is over a fifth of a side, which is no thin plate")
        for index, stiffener in enumerate(self.stiffeners):
            if stiffener.position >= self.b:
                raise refuse(f"stiffeners[{index}].position", f"{stiffener.position} is off the width, b = {self.b}")
        return self

    @property
    def section(self) -> Rectangle:
        """The bare plate."""
        return Rectangle.from_data({"b": Length(max(self.t, 1e-3)), "h": self.b, "steel": self.steel})

    def run(self, context: Context, calc: Calc) -> PlateMode | None:
        E = modulus_of(self, self.steel, context, calc)
        view = context.view(self, None, calc)
        sigma_E = calc.let("sigma_E", Stress(E) * (pi * view.t / view.b) ** 2 / (12 * (1 - NU**2)), "MPa")
        beams = [stiffener.beam(self.t, torsion=self.torsion) for stiffener in self.stiffeners]
        top, bottom, tau = self.sigma_top, self.sigma_bottom, self.tau
        mode = plate_buckling(
            self.a, self.b, self.t, E=E, nu=NU, sigma_top=top, sigma_bottom=bottom, tau=tau, stiffeners=beams
        )
        if mode is None:
            calc.note("these stresses do not buckle the plate; compression is negative")
            return None
        calc.note("the stiffeners are beams, which neither trip nor buckle locally", when=bool(beams))
        alpha_cr = calc.let("alpha_cr", mode.load_factor)
        if min(top, bottom) < 0:
            calc.let("k_sigma", calc.let("sigma_cr", alpha_cr * Stress(-min(top, bottom)), "MPa") / sigma_E)
        if tau:
            calc.let("k_tau", calc.let("tau_cr", alpha_cr * Stress(abs(tau)), "MPa") / sigma_E)
        return mode
