"""Sections 17.4, 17.5, 17.7 and 19.4: shear and torsion."""

from typing import NamedTuple

from esquadro.model import RCBeam, RCColumn
from esquadro.rules import Calc, Forces, Value, View, clip, interpolate, maximum, minimum, sin, tan, where
from esquadro.units import MPa, deg, kN, m, mm
from esquadro_plugins.concrete import geometry
from esquadro_plugins.concrete.bending import TENSILE_BARS
from esquadro_plugins.concrete.geometry import Axis
from esquadro_plugins.concrete.shared import DETAILED, is_strip
from esquadro_plugins.concrete.shear import (
    ANGLE_TOLERANCE,
    CHORD,
    Truss,
    Web,
    stirrup_angle,
    twisted_web,
    verify_truss,
    web_of,
)
from esquadro_plugins.nbr6118.standard import BASTOS, nbr6118


@nbr6118.formula("", clause="17.4.2.2")
def alpha_v2(member: View) -> Value:
    return 1 - member.fck / (250 * MPa)


def slab_stirrup_stress(member: View) -> Value:
    """19.4.2: stirrups anchor poorly in a thin slab."""
    return interpolate(member.section.h, [(150 * mm, 250 * MPa), (350 * mm, 435 * MPa)])


@nbr6118.formula("MPa", clause="17.4.2.2")
def fywd(member: View) -> Value:
    limit = slab_stirrup_stress(member) if member.type == "rc_slab" else 435 * MPa
    return minimum(member.fywk / member.parameters.gamma_s, limit)


class Model(NamedTuple):
    """The truss of model I or II. The stirrups resist `per_stirrup` times Asw/s."""

    theta: Value
    cot_theta: Value
    V_Rd_max: Value
    V_Rd_c: Value
    per_stirrup: Value

    def need(self, web: Web) -> Value:
        """The Asw/s of all legs with which the web just resists its force."""
        return maximum(0, web.V - self.V_Rd_c) / self.per_stirrup


def struts(member: View, calc: Calc, web: Web) -> tuple[Value, Value]:
    """The struts' angle, and the force that crushes them."""
    if member.theta is None:
        V_Rd_max = 0.27 * member.alpha_v2 * member.fcd * web.bw * web.d
        return 45 * deg, calc.let("V_Rd_max", V_Rd_max, "kN", clause="17.4.2.2")
    theta, alpha = member.theta, stirrup_angle(member, calc, web.side.axis)
    is_covered = (theta >= 30 * deg - ANGLE_TOLERANCE) & (theta <= 45 * deg + ANGLE_TOLERANCE)
    calc.applies_if(is_covered, "model II needs `theta` between 30 and 45 degrees")
    V_Rd_max = (
        0.54 * member.alpha_v2 * member.fcd * web.bw * web.d * sin(theta) ** 2 * (1 / tan(alpha) + 1 / tan(theta))
    )
    return theta, calc.let("V_Rd_max", V_Rd_max, "kN", clause="17.4.2.3")


def model_of(member: View, forces: Forces, calc: Calc, web: Web) -> Model:
    alpha = stirrup_angle(member, calc, web.side.axis)
    theta, V_Rd_max = struts(member, calc, web)
    cot_theta = calc.let("cot_theta", 1 if member.theta is None else 1 / tan(theta))
    V_c = V_c0 = calc.let("V_c0", 0.6 * member.fctd * web.bw * web.d, "kN")
    if member.theta is not None:
        V_c = calc.let("V_c1", V_c0 * clip((V_Rd_max - web.V) / (V_Rd_max - V_c0), 0, 1), "kN")
    N = forces.N
    with calc.when(N < 0):
        M_0 = calc.let("M_0", -N / member.parameters.gamma_f * web.side.of(geometry.W) / member.section.A, "kN*m")
        compressed = V_c * minimum(2, 1 + M_0 / forces.peak(f"M{web.side.axis}"))
    with calc.when(N > 0):
        lever = web.side.of(geometry.y_t) + web.d - geometry.depth(member, web.side.axis)
        pulled = where(abs(web.M) <= N * calc.let("z_s", lever, "mm"), 0 * kN, V_c)
    V_Rd_c = calc.let("V_Rd_c", where(N < 0, compressed, where(N > 0, pulled, V_c)), "kN")
    inclination = cot_theta if member.section.stirrups is None else (cot_theta + 1 / tan(alpha)) * sin(alpha)
    return Model(theta, cot_theta, V_Rd_max, V_Rd_c, 0.9 * web.d * member.fywd * inclination)


def slab_without_stirrups(member: View, forces: Forces, calc: Calc, web: Web) -> Value:
    """19.4.1, with at least half of the bars reaching the support."""
    fctd = minimum(member.fctd, 0.7 * member.fctm_of_c60 / member.parameters.gamma_c)
    tau_Rd = calc.let("tau_Rd", 0.25 * fctd, "MPa", clause="19.4.1")
    k = calc.let("k", maximum(1, 1.6 - web.d / m))
    rho = calc.let("rho", minimum(0.02, web.As / (web.bw * web.d)))
    stress = maximum(0, tau_Rd * k * (1.2 + 40 * rho) - 0.15 * forces.N / member.section.A)
    calc.note("at least half of the bottom bars are taken to reach the support")
    return calc.let("V_Rd_c", stress * web.bw * web.d, "kN", clause="19.4.1")


def _verify_shear(member: View, forces: Forces, calc: Calc, axis: Axis) -> None:
    web, stirrups = web_of(member, forces, calc, axis), member.section.stirrups
    if member.type == "rc_slab" and stirrups is None:
        _, V_Rd_max = struts(member, calc, web)
        V_Rd3 = slab_without_stirrups(member, forces, calc, web)
    else:
        model = model_of(member, forces, calc, web)
        V_Rd_s = calc.let("V_Rd_s", 0 * kN if stirrups is None else web.stirrups(calc) * model.per_stirrup, "kN")
        V_Rd_max, V_Rd3 = model.V_Rd_max, model.V_Rd_c + V_Rd_s
    calc.let("V_Rd2", V_Rd_max, "kN")
    calc.let("V_Rd", minimum(V_Rd_max, V_Rd3), "kN")
    calc.verify(web.V, at_most=V_Rd_max, what="the struts crush")
    calc.verify(web.V, at_most=V_Rd3, what="too few stirrups")


_OURS = (TENSILE_BARS, "the neutral axis is taken to be outside the section if |M| <= N times the distance to As")


@nbr6118.rule(clause="17.4.2, 19.4.1", members=DETAILED, covers="Vz", when=is_strip, evidence=BASTOS, ours=_OURS)
def shear(member: View, forces: Forces, calc: Calc) -> None:
    """Shear force Vz, by model I, or by model II with `theta`."""
    calc.only_if(forces.Vz != 0)
    _verify_shear(member, forces, calc, "y")


@nbr6118.rule(clause="17.4.2, 19.4.1", members=DETAILED, covers="Vy", when=is_strip, ours=_OURS)
def shear_y(member: View, forces: Forces, calc: Calc) -> None:
    """Shear force Vy on a rectangle, with two legs."""
    calc.only_if(forces.Vy != 0)
    _verify_shear(member, forces, calc, "z")


@nbr6118.formula(None)
def t_ef_max(member: View) -> Value:
    return member.A_over_u


@nbr6118.formula("mm", clause="17.5.1.4.1")
def t_ef(member: View) -> Value:
    return where(member.A_over_u < 2 * member.c1, minimum(member.A_over_u, member.bw - 2 * member.c1), member.A_over_u)


@nbr6118.formula(None)
def t_k(member: View) -> Value:
    """A thin web's wall runs through the corner bars."""
    return maximum(member.A_over_u, 2 * member.c1) if member.given("t_ef") is None else member.t_ef


def space_truss(member: View, forces: Forces, calc: Calc) -> Truss:
    web = twisted_web(member, forces, calc)
    model = model_of(member, forces, calc, web)
    T_Rd_max = 0.5 * member.alpha_v2 * member.fcd * member.A_k * member.t_ef * sin(2 * model.theta)
    T_Rd_max = calc.let("T_Rd_max", T_Rd_max, "kN*m", clause="17.5.1.5")
    need = calc.let("Asw_s_shear", model.need(web), "cm**2/m")
    return Truss(model.cot_theta, member.fywd, minimum(member.fyd, 435 * MPa), T_Rd_max, model.V_Rd_max, need)


@nbr6118.rule(clause="17.5, 17.7", members=(RCBeam, RCColumn), covers="T", evidence=BASTOS, ours=CHORD)
def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsion, with shear and bending."""
    calc.only_if(forces.T != 0)
    verify_truss(member, forces, calc, space_truss(member, forces, calc))
