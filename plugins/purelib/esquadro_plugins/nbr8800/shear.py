"""5.4.3 and 5.5.2.1: shear and torsion."""

from math import pi

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Let, Value, View, maximum, minimum, published, select, sqrt, where
from esquadro_plugins.nbr8800.standard import STEEL_LIMITS, nbr8800
from esquadro_plugins.steel.members import FLANGED, shear_on
from esquadro_plugins.steel.shared import Peaks

_ROUND = "Every round tube has the design wall of one with a seam, and its whole length as the shear span"


def plate_shear(member: View, A_v: Value, ratio: Value, k_v: Value, let: Let) -> Value:
    """5.4.3.1.1, without a tension field."""
    V_pl = let("V_pl", 0.6 * A_v * member.fy, "kN")
    lambda_p = let("lambda_p", 1.10 * sqrt(k_v) * member.root_E_fy)
    lambda_r = let("lambda_r", 1.37 * sqrt(k_v) * member.root_E_fy)
    kept = select(
        (ratio <= lambda_p, 1), (ratio <= lambda_r, lambda_p / ratio), otherwise=1.24 * (lambda_p / ratio) ** 2
    )
    return kept * V_pl / member.parameters.gamma_a1


def shear_resistance(member: View, axis: str, let: Let) -> Value:
    s = member.section
    if s.shape == "chs":
        x, E = s.d / (0.93 * s.t), member.E
        tau = minimum(maximum(1.60 * E / (sqrt(member.length / s.d) * x**1.25), 0.78 * E / x**1.5), 0.6 * member.fy)
        return let("tau_cr", tau, "MPa") * let(f"A_v_{axis}", 0.5 * s.A, "cm**2") / member.parameters.gamma_a1
    ratio: Value = member.lambda_web if axis == "z" else member.lambda_flange
    k_v: Value = 1.2
    if s.shape not in FLANGED:
        A_v, k_v = (2 * ratio * s.t**2, 5) if s.is_tube else (ratio * s.t**2, 1.2)
    elif axis == "y":
        A_v = 2 * s.b * s.tf
    else:
        A_v, k_v = s.h * s.tw, 5
        if member.stiffener_spacing is not None:
            panel = member.stiffener_spacing / member.web_flat
            k_v = where(panel > minimum(3, (260 / ratio) ** 2), 5, 5 + 5 / panel**2)
    return plate_shear(member, let(f"A_v_{axis}", A_v, "cm**2"), ratio, let("k_v", k_v), let)


def _shear(member: View, forces: Forces, calc: Calc, axis: str) -> None:
    V = shear_on(Peaks(member, forces), axis)
    calc.negligible_if(V == 0)
    V_Rd = calc.let(f"V_{axis}_Rd", shear_resistance(member, axis, calc.let), "kN")
    calc.note("the stiffeners are taken as adequate", when=axis == "z" and member.stiffener_spacing is not None)
    calc.verify(V, at_most=V_Rd, what="the section fails in shear")


@nbr8800.rule(
    clause="5.4.3",
    members=SteelMember,
    covers="Vz",
    over="case",
    evidence=published("Argenta 2017; Araújo and others 2016"),
    unconfirmed=STEEL_LIMITS,
    ours=_ROUND,
)
def shear_z(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and buckling under Vz."""
    _shear(member, forces, calc, "z")


@nbr8800.rule(clause="5.4.3", members=SteelMember, covers="Vy", over="case", unconfirmed=STEEL_LIMITS, ours=_ROUND)
def shear_y(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and buckling under Vy."""
    _shear(member, forces, calc, "y")


@nbr8800.formula("MPa", clause="5.5.2.1", members=SteelMember)
def tau_T(member: View) -> Value:
    s, E, yielding = member.section, member.E, 0.6 * member.fy
    if s.shape == "chs":
        x = member.lambda_web
        return minimum(maximum(1.23 * E / (x**1.25 * sqrt(member.length / s.d)), 0.60 * E / x**1.5), yielding)
    x, e = maximum(member.lambda_web, member.lambda_flange), member.root_E_fy
    return select(
        (x <= 2.45 * e, yielding), (x <= 3.07 * e, yielding * 2.45 * e / x), otherwise=0.46 * pi**2 * E / x**2
    )


@nbr8800.formula("cm**3", clause="5.5.2.1", members=SteelMember)
def W_T(member: View) -> Value:
    s = member.section
    if s.shape == "chs":
        return pi * (s.d - s.t) ** 2 * s.t / 2
    return 2 * (s.b - s.t) * (s.h - s.t) * s.t - 4.5 * (4 - pi) * s.t**3


@nbr8800.formula("kN*m", clause="5.5.2.1", members=SteelMember)
def T_Rd(member: View) -> Value:
    return member.tau_T * member.W_T / member.parameters.gamma_a1


def can_twist(member: View, calc: Calc) -> None:
    calc.applies_if(member.section.is_tube, "torsion of an open section is not covered")
    if member.section.shape == "rhs":
        longer = maximum(member.lambda_web, member.lambda_flange)
        calc.applies_if(longer <= 260, "the standard ends at walls of 260 thicknesses")


@nbr8800.rule(clause="5.5.2", members=SteelMember, covers="T", over="case", unconfirmed=STEEL_LIMITS)
def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsion of a tube."""
    T = Peaks(member, forces).T
    calc.negligible_if(T == 0)
    can_twist(member, calc)
    calc.verify(T, at_most=member.T_Rd, what="the section fails in torsion")
