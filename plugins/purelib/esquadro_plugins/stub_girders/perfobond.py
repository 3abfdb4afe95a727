"""The strength and the slip of a perfobond rib. Clauses are the equations of Heitor et al. (2021)."""

from math import pi
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro.model import Analysis, Concrete, Named, PathName, Rebar, refuse
from esquadro.rules import Calc, Context, Value, raw, sqrt
from esquadro.units import Area, Length, MPa, NonNegative, Within, mm

_S_I = 0.2 * mm


def load_at(s: Value, q_u: Value, s_p: Value) -> Value:
    """After Zheng et al.; written so that it holds at no slip too."""
    return q_u * s / (s + _S_I * (1 - s / s_p) ** 2)


class Perfobond(Analysis):
    """A rib of height `h` and thickness `t`, with `holes` of diameter `d` that bars of area `A_tr` cross in all.

    Its load peaks at the slip `s_p`, and is reported at each of the named `slips`.
    """

    type: Literal["perfobond"] = "perfobond"
    h: Annotated[Length, Within("20 mm", "500 mm")]
    t: Annotated[Length, Within("2 mm", "60 mm")]
    holes: Annotated[int, Field(strict=True, ge=1, le=100)]
    d: Annotated[Length, Within("5 mm", "300 mm")]
    concrete: Named[Concrete]
    A_tr: NonNegative[Area] = Area(0)
    rebar: Named[Rebar] | None = None
    s_p: Annotated[Length, Within("0.1 mm", "50 mm")] | None = None
    slips: dict[PathName, NonNegative[Length]] = Field(default_factory=dict, max_length=1000)

    @property
    def last_slip(self) -> Length:
        """Where the curve ends."""
        return Length((self.s_p or 0) * (2.5 if self.A_tr else 1))

    @model_validator(mode="after")
    def _is_a_rib(self) -> Self:
        if self.d >= self.h:
            raise refuse("d", f"the holes do not fit in a rib {self.h} high")
        if self.A_tr >= self.holes * pi * self.d**2 / 4:
            raise refuse("A_tr", "the bars do not fit in the holes; count only those that pass through them")
        if self.A_tr and self.rebar is None:
            raise refuse("rebar", "is missing; `A_tr` needs it")
        if self.rebar and "A_tr" not in self.model_fields_set:
            raise refuse("A_tr", "is missing; give the area of the bars, or leave out `rebar`")
        if self.slips and self.s_p is None:
            raise refuse("s_p", "is missing; `slips` needs the slip at the peak load")
        for name, slip in self.slips.items():
            if slip > self.last_slip * (1 + 1e-9):
                raise refuse(f"slips.{name}", f"the curve ends at {self.last_slip}: s_p, or 2.5 s_p with bars")
        return self

    def run(self, context: Context, calc: Calc) -> float:
        rib = context.view(self, calc=calc)
        fck = rib.concrete.fck
        bearing = calc.let("q_bearing", 4.5 * rib.h * rib.t * fck, "kN")
        bars = calc.let("q_bars", 0.91 * rib.A_tr * rib.rebar.fyk if self.A_tr else 0.0, "kN")
        dowels = calc.let("q_dowels", 3.31 * rib.holes * rib.d**2 * sqrt(fck / MPa) * MPa, "kN")
        q_u = calc.let("q_u", bearing + bars + dowels, "kN", clause="eq. 1")
        for name, slip in self.slips.items():
            calc.let(f"{name}.V", load_at(calc.named("s", [slip], "mm"), q_u, rib.s_p), "kN", clause="eq. 2")
        calc.note("q_u is a mean strength from push-out tests: reduce it before it serves as a connector's resistance.")
        return float(np.asarray(raw(q_u)).item())
