"""A rigid-plastic estimate of the collapse load, at the three sections that Heitor et al. (2021) found critical.

The model is ours: the paper has no formula for the girder.
"""

from math import sqrt
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from esquadro.model import Analysis, CompositeSlab, ISection, Named, Span, Steel, refuse
from esquadro.rules import Calc, Context, Value, View, hypot, minimum, raw, solver
from esquadro.units import LineLoad, Within
from esquadro_plugins.composite import beams
from esquadro_plugins.composite.plastic import steel_moment


class GirderEstimate(NamedTuple):
    """In SI: the collapse load, and the moments that the end of the chord and the opening can carry."""

    P_max: float
    M_a: float
    M_c: float


class _Beam(NamedTuple):
    """A steel I as the trace names it, with its force at yield."""

    h: Value
    b: Value
    tw: Value
    tf: Value
    r: Value
    fy: Value
    N_pl: Value


class StubGirder(Analysis):
    """A simply supported girder: a `stub` from each support to a central `opening`, which a bottom `chord` bridges.

    `steel` serves the sections that have none. `connection` is the shear connectors' strength per length of stub.
    """

    type: Literal["stub_girder"] = "stub_girder"
    length: Span
    stub: Named[ISection]
    chord: Named[ISection]
    steel: Named[Steel] | None = None
    opening: Span
    chord_length: Span
    slab: CompositeSlab
    load: Literal["point", "uniform"] = "point"
    connection: Annotated[LineLoad, Within("1 kN/m", "1e5 kN/m", or_zero=True)] | None = None
    other_chord: Named[ISection] | None = None

    @model_validator(mode="after")
    def _is_a_girder(self) -> Self:
        if self.chord_length <= self.opening:
            raise refuse("chord_length", f"must exceed the opening, {self.opening}, to lap under the stubs")
        if self.chord_length >= self.length:
            raise refuse("chord_length", f"must be less than the span, {self.length}")
        if self.steel and self.stub.steel and self.chord.steel:
            raise refuse("steel", "both sections have their own; leave it out")
        for field, section in (("stub", self.stub), ("chord", self.chord)):
            steel = section.steel or self.steel
            if steel is None:
                raise refuse("steel", f"is missing, and the {field}'s section has none; give one of them")
            if steel.t_max and section.t_max > steel.t_max * beams.SLACK:
                raise refuse(field, f"its steel's strength is known up to {steel.t_max} only; give a steel with `fy`")
        return self

    def moment(self, x: Value, length: Value) -> Value:
        """Per unit of the whole load, up to midspan."""
        return x / 2 if self.load == "point" else x * (length - x) / (2 * length)

    def _beam(self, calc: Calc, name: str, section: ISection) -> _Beam:
        steel = section.steel or self.steel
        assert steel is not None
        h, b, tw, tf, r = (
            calc.named(f"{name}.{size}", [float(getattr(section, size))], "mm") for size in ("h", "b", "tw", "tf", "r")
        )
        fy = calc.named(f"{name}.fy", [steel.strengths(section.t_max)[0]], "MPa")
        # Plastic moments come from the outline, which cannot carry the force of a larger stated area.
        A = calc.named(f"{name}.A", [min(section.A, section.outline_properties.A)], "cm**2")
        return _Beam(h, b, tw, tf, r, fy, calc.let(f"N_{name}", A * fy, "kN"))

    def run(self, context: Context, calc: Calc) -> GirderEstimate:
        girder = context.view(self, calc=calc)
        L, slab = girder.length, girder.slab
        x_a = calc.let("x_a", (L - girder.chord_length) / 2, "m")
        x_b = calc.let("x_b", (L - girder.opening) / 2, "m")
        b_eff, h_c = calc.let("b_eff", beams.b_eff(girder), "mm"), calc.let("h_c", beams.h_c(girder), "mm")
        w = calc.let("w", 0.85 * slab.concrete.fck * b_eff, "kN/mm")
        stub, chord = self._beam(calc, "stub", self.stub), self._beam(calc, "chord", self.chord)

        def connected(x: Value) -> list[Value]:
            return [] if self.connection is None else [girder.connection * x]

        N_a = calc.let("N_a", minimum(stub.N_pl, w * h_c, *connected(x_a)), "kN")
        M_a = calc.let("M_a", steel_moment(N_a, *stub[:-1]) + N_a * (stub.h / 2 + slab.h - N_a / (2 * w)), "kN*m")
        P_a = calc.let("P_a", M_a / self.moment(x_a, L), "kN")

        T_b = calc.let("T_b", stub.fy * (stub.tw * (x_b - x_a) / sqrt(3) + stub.b * stub.tf), "kN")
        T_max = calc.let("T_max", minimum(chord.N_pl, w * h_c, T_b, *connected(x_b)), "kN")
        z = calc.let("z", slab.h - h_c / 2 + stub.h + chord.h / 2, "mm")
        m_b, m_c = calc.let("m_b", self.moment(x_b, L), "m"), calc.let("m_c", self.moment(L / 2, L), "m")
        T = calc.let("T", _chord_force(T_max, z, m_b, m_c, h_c, w, *chord[:-1]), "kN")
        M_c = calc.let("M_c", T * z + calc.let("M_local", _local_moment(T, h_c, w, *chord[:-1]), "kN*m"), "kN*m")
        P_c = calc.let("P_c", M_c / m_c, "kN")
        P_max = calc.let("P_max", minimum(P_a, P_c), "kN")

        limits = (
            (P_a <= P_c, "the stub, where the chord ends"),
            (T < T_max, "Vierendeel bending at the opening"),
            (T >= chord.N_pl, "the chord in tension"),
            (T >= T_b, "the overlap of stub and chord"),
            (T >= w * h_c, "the slab in compression"),
        )
        calc.let("governs", next((what for reached, what in limits if reached), "the shear connection"))
        self._remark(calc, stub, chord, P_max)
        calc.note("The stub governs: a heavier chord would not raise P_max.", when=P_a <= P_c)
        if self.other_chord is not None:
            _compare_chords(girder, calc)
        return GirderEstimate(*(np.asarray(raw(value)).item() for value in (P_max, M_a, M_c)))

    def _remark(self, calc: Calc, stub: _Beam, chord: _Beam, P_max: Value) -> None:
        calc.note(
            "P_max is an unfactored estimate, not a design resistance: the strengths are as given, self-weight is part"
            " of it, and the plastic model is ours. It lay up to 15 % above the models of Heitor et al. (2021)."
        )
        calc.note("Left out: vertical shear, local and lateral buckling, the welds, and uplift of the slab.")
        calc.note("No `connection` is given, so the shear connection is taken as full.", when=self.connection is None)
        in_opening = 1.0 if self.load == "point" else self.opening / self.length
        for name, beam, share in (("stub", stub, 1.0), ("chord", chord, in_opening)):
            V_pl = calc.let(f"V_pl_{name}", beam.fy * beam.h * beam.tw / sqrt(3), "kN")
            calc.note(
                f"The shear at P_max exceeds what the {name}'s web can carry alone: collapse may come earlier.",
                when=share * P_max / 2 > V_pl,
            )


def _local_moment(T: Value, h_c: Value, w: Value, *chord: Value) -> Value:
    """What the slab and the chord resist about their own centres, beside the couple of `T`."""
    return T * (h_c - T / w) / 2 + steel_moment(T, *chord)


@solver("kN")
def _chord_force(T_max: Any, z: Any, m_b: Any, m_c: Any, *parts: Any) -> Any:
    """The midspan's moment grows with T. So T is the greatest at which the opening's edge can still bend back."""
    from scipy.optimize import brentq

    def reserve(T: float) -> float:
        local = _local_moment(np.array([T]), *parts)
        return float(((T * z + local) / m_c - (T * z - local) / m_b).item())

    most = T_max.item()
    return np.array([most if reserve(most) >= 0 else brentq(reserve, 0, most, rtol=1e-10)])


def _compare_chords(girder: View, calc: Calc) -> None:
    stub, one, other = girder.stub, girder.chord, girder.other_chord
    F = hypot(stub.A / one.A - stub.A / other.A, stub.Iy / one.Iy - stub.Iy / other.Iy)
    F = calc.let("F_sbc", F, clause="eq. 4")
    calc.note("By F_sbc, the other chord is expected to change the peak load.", when=F >= 0.9)
    calc.note("By F_sbc, the other chord is not expected to change the peak load.", when=F < 0.9)
    calc.note("The threshold of F_sbc, 0.90, rests on one pair of models: analyse the other girder too.")
