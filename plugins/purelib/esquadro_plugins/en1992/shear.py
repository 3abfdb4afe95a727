"""Sections 6.2 and 6.3: shear and torsion."""

from typing import NamedTuple

from esquadro.model import RCBeam, RCColumn
from esquadro.rules import Calc, Forces, Value, View, atan, clip, maximum, minimum, published, sin, sqrt, tan, where
from esquadro.units import MPa, mm
from esquadro_plugins.concrete.bending import TENSILE_BARS
from esquadro_plugins.concrete.geometry import Axis
from esquadro_plugins.concrete.shared import DETAILED, is_strip, share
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
from esquadro_plugins.en1992.standard import en1992

_EXAMPLES = published("The Concrete Centre (2009) and the European Concrete Platform, read at second hand")
_OURS = (TENSILE_BARS, "without `theta`, a row with torsion has struts at 45 degrees")


@en1992.formula("", clause="6.2.2(6)")
def nu(member: View) -> Value:
    given = member.parameters.nu
    return 0.6 * (1 - member.fck / (250 * MPa)) if given is None else given


@en1992.formula("MPa", clause="6.2.3(3)")
def fywd(member: View) -> Value:
    return member.fywk / member.parameters.gamma_s


def unreinforced_strength(member: View, calc: Calc, d: Value, rho: Value) -> Value:
    """The stress of expressions 6.2 and 6.47, without axial force."""
    p, fck = member.parameters, member.fck / MPa
    C_Rd_c = calc.let("C_Rd_c", 0.18 / p.gamma_c if p.C_Rd_c is None else p.C_Rd_c)
    k = calc.let("k", minimum(2, 1 + sqrt(200 * mm / d)))
    rho = calc.let("rho_l", minimum(0.02, rho))
    v_min = calc.let("v_min", p.v_min_factor * k**1.5 * sqrt(fck) * MPa, "MPa")
    return maximum(C_Rd_c * k * (100 * rho * fck) ** (1 / 3) * MPa, v_min)


def without_stirrups(member: View, forces: Forces, calc: Calc, web: Web) -> Value:
    sigma_cp = calc.let("sigma_cp", minimum(-forces.N / member.section.A, 0.2 * member.fcd), "MPa")
    stress = (
        unreinforced_strength(member, calc, web.d, web.As / (web.bw * web.d)) + member.parameters.k1_shear * sigma_cp
    )
    return calc.let("V_Rd_c", maximum(0, stress) * web.bw * web.d, "kN", clause="6.2.2(1)")


class Model(NamedTuple):
    """The truss of 6.2.3, for any angle of its struts."""

    member: View
    web: Web
    z: Value
    alpha: Value

    @property
    def strut_stress(self) -> Value:
        return self.member.parameters.alpha_cw * self.member.nu * self.member.fcd

    def V_Rd_max(self, cot_theta: Value) -> Value:
        return self.strut_stress * self.web.bw * self.z * (cot_theta + 1 / tan(self.alpha)) / (1 + cot_theta**2)

    def per_stirrup(self, cot_theta: Value) -> Value:
        """What the stirrups resist, over Asw/s."""
        return self.z * self.member.fywd * (cot_theta + 1 / tan(self.alpha)) * sin(self.alpha)


def model_of(member: View, calc: Calc, web: Web) -> Model:
    given = member.lever_arm if web.side.axis == "y" else None
    z = calc.let("z", 0.9 * web.d if given is None else given, "mm")
    return Model(member, web, z, stirrup_angle(member, calc, web.side.axis))


def strut_angle(member: View, forces: Forces, calc: Calc, best: Value) -> Value:
    """cot(theta): the given one; else 1 with torsion, and `best` without, within the limits of 6.2.3(2)."""
    least, most = member.parameters.cot_theta_min, member.parameters.cot_theta_max
    if member.theta is None:
        return calc.let("cot_theta", clip(where(forces.T != 0, 1, best), least, most))
    is_covered = (member.theta >= atan(1 / most) - ANGLE_TOLERANCE) & (
        member.theta <= atan(1 / least) + ANGLE_TOLERANCE
    )
    calc.applies_if(is_covered, "`theta` lies outside the limits on cot(theta)")
    return calc.let("cot_theta", 1 / tan(member.theta))


def _verify_shear(member: View, forces: Forces, calc: Calc, axis: Axis) -> None:
    web = web_of(member, forces, calc, axis)
    V_Rd_c = without_stirrups(member, forces, calc, web)
    if member.section.stirrups is None:
        V_Rd_max = calc.let("V_Rd_max", 0.5 * web.bw * web.d * member.nu * member.fcd, "kN", clause="6.2.2(6)")
        calc.verify(web.V, at_most=calc.let("V_Rd", minimum(V_Rd_c, V_Rd_max), "kN"), what="the member needs stirrups")
        return
    model, Asw_s = model_of(member, calc, web), web.stirrups(calc)
    # Struts and stirrups fail together at this angle.
    best = sqrt(maximum(0, model.strut_stress * web.bw / (Asw_s * member.fywd * sin(model.alpha)) - 1))
    cot_theta = strut_angle(member, forces, calc, best)
    V_Rd_s = calc.let("V_Rd_s", Asw_s * model.per_stirrup(cot_theta), "kN", clause="6.2.3(4)")
    V_Rd_max = calc.let("V_Rd_max", model.V_Rd_max(cot_theta), "kN", clause="6.2.3(4)")
    V_Rd = calc.let("V_Rd", maximum(V_Rd_c, minimum(V_Rd_s, V_Rd_max)), "kN")
    for governs, what in ((V_Rd_s <= V_Rd_max, "too few stirrups"), (~(V_Rd_s <= V_Rd_max), "the struts crush")):
        with calc.when(governs):
            calc.verify(web.V, at_most=V_Rd, what=what)


@en1992.rule(clause="6.2", members=DETAILED, covers="Vz", when=is_strip, evidence=_EXAMPLES, ours=_OURS)
def shear(member: View, forces: Forces, calc: Calc) -> None:
    """Shear force Vz."""
    calc.only_if(forces.Vz != 0)
    _verify_shear(member, forces, calc, "y")


@en1992.rule(clause="6.2", members=DETAILED, covers="Vy", when=is_strip, ours=_OURS)
def shear_y(member: View, forces: Forces, calc: Calc) -> None:
    """Shear force Vy on a rectangle, with two legs."""
    calc.only_if(forces.Vy != 0)
    _verify_shear(member, forces, calc, "z")


@en1992.formula(None)
def t_ef_max(member: View) -> Value:
    return maximum(member.A_over_u, 2 * member.c1)


@en1992.formula("mm", clause="6.3.2(1)")
def t_ef(member: View) -> Value:
    return member.t_ef_max


@en1992.formula(None)
def t_k(member: View) -> Value:
    return member.t_ef


def space_truss(member: View, forces: Forces, calc: Calc) -> tuple[Truss, Web]:
    web = twisted_web(member, forces, calc)
    model, cot_theta = model_of(member, calc, web), strut_angle(member, forces, calc, 1)
    T_Rd_max = 2 * model.strut_stress * member.A_k * member.t_ef * cot_theta / (1 + cot_theta**2)
    T_Rd_max = calc.let("T_Rd_max", T_Rd_max, "kN*m", clause="6.3.2(4)")
    V_Rd_max = calc.let("V_Rd_max", model.V_Rd_max(cot_theta), "kN")
    need = calc.let("Asw_s_shear", web.V / model.per_stirrup(cot_theta), "cm**2/m")
    return Truss(cot_theta, member.fywd, member.fyd, T_Rd_max, V_Rd_max, need), web


@en1992.rule(clause="6.3", members=(RCBeam, RCColumn), covers="T", evidence=_EXAMPLES, ours=(CHORD, *_OURS))
def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsion, with shear and bending."""
    calc.only_if(forces.T != 0)
    truss, web = space_truss(member, forces, calc)
    cracking_ratio = None
    if member.section.shape == "rectangle":  # below cracking, the minimum steel suffices
        T_Rd_c = calc.let("T_Rd_c", 2 * member.A_k * member.t_ef * member.fctd, "kN*m", clause="6.3.2(5)")
        V_Rd_c = without_stirrups(member, forces, calc, web)
        cracking_ratio = calc.let("cracking_ratio", abs(forces.T) / T_Rd_c + share(web.V, V_Rd_c), clause="6.3.2(5)")
    verify_truss(member, forces, calc, truss, at_most=cracking_ratio)
