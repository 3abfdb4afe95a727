"""Filled tubes by the simplified method. Indices: a is the tube, c the concrete and s the bars."""

from functools import partial
from math import pi
from typing import Any, NamedTuple

import numpy as np

from esquadro.model import CompositeColumn
from esquadro.rules import Calc, Forces, Standard, Value, View, minimum, raw, select, solver, sqrt, total, where
from esquadro.units import MPa
from esquadro_plugins.composite.plastic import plastic_moment
from esquadro_plugins.composite.shared import formulas
from esquadro_plugins.steel.members import AXES
from esquadro_plugins.steel.shared import Magnitudes, denoised

FAILS = "the column fails under compression and bending"


formula = partial(formulas.formula, members=CompositeColumn)


@formula("")
def permanent_ratio(member: View) -> Value:
    return 0.6


@formula("MPa")
def fcd(member: View) -> Value:
    return member.alpha_c * member.fck / member.parameters.gamma_c


@formula("MPa")
def fsd(member: View) -> Value:
    return member.section.rebar.fyk / member.parameters.gamma_s


@formula("cm**2")
def A_a(member: View) -> Value:
    return member.section.A


@formula("cm**2")
def A_s(member: View) -> Value:
    bars = member.section.bars
    return total(bars.count * bars.area) if bars else 0


@formula("cm**2")
def A_c(member: View) -> Value:
    s = member.section
    if s.shape == "chs":
        return pi * (s.d - 2 * s.t) ** 2 / 4 - member.A_s
    return (s.b - 2 * s.t) * (s.h - 2 * s.t) - (4 - pi) * s.r**2 - member.A_s


def with_bars(member: View, force: Value) -> Value:
    """A design force, plus that of any bars."""
    return force + member.A_s * member.fsd if member.section.bars else force


@formula("kN")
def N_pm_Rd(member: View) -> Value:
    return member.A_c * member.fcd


@formula("kN")
def N_pl_Rd_0(member: View) -> Value:
    """Without confinement."""
    return with_bars(member, member.A_a * member.fyd + member.N_pm_Rd)


@formula("")
def delta(member: View) -> Value:
    return member.A_a * member.fyd / member.N_pl_Rd_0


@formula("kN")
def N_pl_Rk(member: View) -> Value:
    plain = member.A_a * member.fy + member.alpha_c * member.A_c * member.fck
    return plain + member.A_s * member.section.rebar.fyk if member.section.bars else plain


@formula("GPa")
def Ec_eff(member: View) -> Value:
    return member.Ec / (1 + member.creep_coefficient * member.permanent_ratio)


def stiffness(member: View, axis: str, concrete_share: float) -> Value:
    EI = member.E * getattr(member.section, f"I{axis}") + concrete_share * member.Ec_eff * getattr(
        member, f"I_c_{axis}"
    )
    return EI + member.Es * getattr(member, f"I_s_{axis}") if member.section.bars else EI


def tube(member: View) -> tuple[Value, ...]:
    """What `plastic_moment` builds its section from."""
    s = member.section
    radii = (s.r, s.r_out) if s.shape == "rhs" else (None, None)
    bars = (s.bars.y, s.bars.z, s.bars.count * s.bars.area, member.fsd) if s.bars else ()
    return s.h, s.b, s.t, *radii, member.fyd, member.fcd, *bars


def _add_axis(axis: str) -> None:
    @formula("cm**4", name=f"I_s_{axis}")
    def I_s(member: View) -> Value:
        bars = member.section.bars
        return total(bars.count * bars.area * (bars.z if axis == "y" else bars.y) ** 2)

    @formula("cm**4", name=f"I_c_{axis}")
    def I_c(member: View) -> Value:
        s = member.section
        depth, width = ((side - 2 * s.t) for side in ((s.h, s.b) if axis == "y" else (s.b, s.h)))
        if s.shape == "chs":
            core = pi * depth**4 / 64
        else:
            corners = (1 - pi / 4) * (s.r * depth) ** 2 - (10 / 3 - pi) * s.r**3 * depth + (4 - 5 * pi / 4) * s.r**4
            core = width * depth**3 / 12 - corners
        return core - getattr(member, f"I_s_{axis}") if s.bars else core

    @formula("kN*m**2", name=f"EI_eff_{axis}")
    def EI(member: View) -> Value:
        return stiffness(member, axis, 0.6)

    @formula("kN", name=f"N_cr_{axis}")
    def N(member: View) -> Value:
        return pi**2 * getattr(member, f"EI_eff_{axis}") / getattr(member, f"L_cr_{axis}") ** 2

    @formula("m", name=f"L_{axis}")
    def L(member: View) -> Value:
        """The length of the member's own second-order effect; that of sway is in the forces."""
        return minimum(member.length, getattr(member, f"L_cr_{axis}"))

    @formula("kN*m", name=f"M_pl_Rd_{axis}")
    def M_pl(member: View) -> Value:
        return plastic_moment(0, *tube(member), axis=axis)

    @formula("kN*m", name=f"M_max_Rd_{axis}")
    def M_max(member: View) -> Value:
        return plastic_moment(member.N_pm_Rd / 2, *tube(member), axis=axis)


for _axis in AXES:
    _add_axis(_axis)


@formula("kN*m**2")
def EI_eff(member: View) -> Value:
    return where(member.N_cr_y < member.N_cr_z, member.EI_eff_y, member.EI_eff_z)


@formula("kN")
def N_cr(member: View) -> Value:
    return minimum(member.N_cr_y, member.N_cr_z)


@formula("")
def lambda_bar(member: View) -> Value:
    return sqrt(member.N_pl_Rk / member.N_cr)


@solver("")
def _are_mirrored(y: Any, z: Any, area: Any) -> Any:
    """Whether as much steel lies at each bar's two mirror images as at the bar, to a millimetre."""

    def at(y_there: Any, z_there: Any) -> Any:
        return ((np.hypot(y - y_there, z - z_there) < 1e-3) * area).sum(axis=0)

    same = [
        np.isclose(at(a, b), at(*image), rtol=0.01) for a, b in zip(y, z, strict=True) for image in ((-a, b), (a, -b))
    ]
    return np.all(same, axis=0)


@formula(None)
def has_symmetric_bars(member: View) -> Value:
    bars = member.section.bars
    return _are_mirrored(*map(raw, (bars.y, bars.z, bars.count * bars.area))) if bars else True


def within_simplified_method(member: View, calc: Calc) -> None:
    """The limits that the standards have in common."""
    s, fck = member.section, member.fck
    calc.applies_if(member.has_symmetric_bars, "the method needs bars that are symmetric about both axes")
    calc.applies_if((s.h <= 5 * s.b) & (s.b <= 5 * s.h), "the method needs sides in a ratio of 5 or less")
    calc.applies_if((fck >= 20 * MPa) & (fck <= 50 * MPa), "the method needs an fck from 20 to 50 MPa")
    is_composite = (member.delta >= 0.2) & (member.delta <= 0.9)
    calc.applies_if(is_composite, "the tube must give from 0.2 to 0.9 of the squash load")
    calc.applies_if(member.lambda_bar <= 2, "the method ends at a relative slenderness of 2")


class Loading(NamedTuple):
    """A row's compression, with the greatest moments of its case."""

    N: Value
    M: dict[str, Value]


def loading(member: View, forces: Forces) -> Loading:
    moments = {axis: denoised(member, f"M{axis}", forces.peak(f"M{axis}")) for axis in AXES}
    return Loading(Magnitudes(member, forces).Nc, moments)


def compressed(member: View, forces: Forces, calc: Calc) -> Loading:
    """The start of the rule `compression`."""
    calc.negligible_if(abs(forces.N) <= member.N_noise)
    calc.applies_if(forces.N < 0, "a filled tube in tension is not covered")
    return loading(member, forces)


def bent(member: View, forces: Forces, calc: Calc) -> Loading:
    """The start of the rule `interaction`."""
    N, M = loading(member, forces)
    calc.negligible_if(M["y"] + M["z"] == 0)
    calc.applies_if(forces.N <= member.N_noise, "a filled tube in tension is not covered")
    _ = member.M_pl_Rd_y, member.M_pl_Rd_z, member.M_max_Rd_y, member.M_max_Rd_z
    N = calc.let("N_Ed", N, "kN")
    calc.fails_if(N >= member.N_pl_Rd_0, "the compression reaches the squash load")
    return Loading(N, M)


def on_polygon(member: View, N: Value, M_c: Value, M_d: Value) -> Value:
    """The moment at N on the polygon through M_c at no force, M_d at half of N_pm_Rd, and M_c at N_pm_Rd."""
    N_pm, N_pl = member.N_pm_Rd, member.N_pl_Rd_0
    return select((N >= N_pm, M_c * (N_pl - N) / (N_pl - N_pm)), otherwise=M_d - (M_d - M_c) * abs(2 * N / N_pm - 1))


def add_gaps(standard: Standard, clause: str) -> None:
    """What no standard's rules check of a filled tube."""

    @standard.rule(clause=clause, members=CompositeColumn, covers=("Vy", "Vz", "T"))
    def shear_and_torsion(member: View, forces: Forces, calc: Calc) -> None:
        """Shear and torsion, which are not covered."""
        acting = Magnitudes(member, forces)
        calc.negligible_if((acting.Vy + acting.Vz == 0) & (acting.T == 0))
        calc.applies_if(False, "shear and torsion of a filled tube are not covered; check the tube as a steel_member")

    standard.gap(clause, "Introduction of the load, and bond between tube and concrete", members=CompositeColumn)
    standard.gap(clause, "The empty tube during casting", members=CompositeColumn)
    standard.gap(clause, "Sway of the frame, which the given forces must include", members=CompositeColumn)
