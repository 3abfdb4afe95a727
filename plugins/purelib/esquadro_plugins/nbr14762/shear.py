"""Section 9.8.3 and annex D: shear, and web crippling."""

from functools import partial

from esquadro.rules import Calc, Forces, Value, View, select, sqrt, where
from esquadro.units import mm
from esquadro_plugins.cold_formed.shared import at_most, clear_of_end, torsion
from esquadro_plugins.nbr14762.standard import MANUALS, rule
from esquadro_plugins.steel.governing import Candidate, verify_worst
from esquadro_plugins.steel.members import has_concentrated_forces
from esquadro_plugins.steel.shared import Peaks

# A lipped channel that is not fastened to its support: the factors of the whole, the radius, the bearing and the web.
_NEAR_AN_END = (4, 0.14, 0.35, 0.02)
_INTERIOR = (13, 0.23, 0.14, 0.01)


def _plate(member: View, flat: Value, k_v: Value) -> Value:
    t, E, fy = member.t, member.E, member.fy
    return select(
        (flat / t <= 1.08 * sqrt(k_v * E / fy), 0.6 * fy * flat * t),
        (flat / t <= 1.4 * sqrt(k_v * E / fy), 0.65 * t**2 * sqrt(k_v * fy * E)),
        otherwise=0.905 * E * k_v * t**3 / flat,
    )


def shear_resistance(member: View, calc: Calc, shear: str) -> Value:
    gamma = member.parameters.gamma_bending
    if shear == "Vy":
        k_v = calc.let("k_v", 5 if member.section.is_lipped else 1.2)
        return calc.let(
            "V_y_Rd", (_plate(member, member.f_top, k_v) + _plate(member, member.f_bottom, k_v)) / gamma, "kN"
        )
    k_v = 5
    if member.stiffener_spacing is not None:
        calc.note("the stiffeners are taken as adequate")
        aspect = member.stiffener_spacing / member.w
        k_v = where((aspect > 3) | (aspect > (260 * member.t / member.w) ** 2), 5, 5 + 5 / aspect**2)
    return calc.let("V_z_Rd", _plate(member, member.w, calc.let("k_v", k_v)) / gamma, "kN")


@rule("9.8.3", covers="Vz", evidence=MANUALS)
def shear_z(member: View, forces: Forces, calc: Calc) -> None:
    """Shear in the web."""
    V = Peaks(member, forces).Vz
    calc.negligible_if(V == 0)
    calc.verify(V, at_most=shear_resistance(member, calc, "Vz"), what="the web fails in shear")


@rule("9.8.3", covers="Vy", ours="each lipped flange counts as a web, and a plain one has kv = 1.2")
def shear_y(member: View, forces: Forces, calc: Calc) -> None:
    """Shear in the flanges."""
    V = Peaks(member, forces).Vy
    calc.negligible_if(V == 0)
    calc.verify(V, at_most=shear_resistance(member, calc, "Vy"), what="the flanges fail in shear")


rule("9.8", covers="T")(torsion)


def _crippling(member: View, force: View, calc: Calc) -> Value:
    calc.let("x_F", force.x, "m")
    t, near = member.t, at_most(clear_of_end(member, force), 1.5 * member.w)
    a, a_r, a_c, a_h = (where(near, *pair) for pair in zip(_NEAR_AN_END, _INTERIOR, strict=True))
    factors = (
        (1 - a_r * sqrt(member.section.r / t)) * (1 + a_c * sqrt(force.bearing / t)) * (1 - a_h * sqrt(member.w / t))
    )
    return calc.let("F_Rd", a * t**2 * member.fy * factors / 1.35, "kN", clause="table D.2")


@rule(
    "annex D",
    over="member",
    when=has_concentrated_forces,
    unconfirmed="the coefficients of table D.2 (the lower of two readings), and the limit on r/t",
)
def concentrated_force(member: View, forces: Forces, calc: Calc) -> None:
    """Web crippling."""
    t, loads = member.t, list(member.concentrated_forces)
    calc.applies_if(member.section.shape == "lipped_channel", "web crippling is covered for a lipped channel only")
    calc.applies_if(at_most(member.w / t, 200) & at_most(member.section.r / t, 5), "w/t is over 200, or r/t over 5")
    for force in loads:
        calc.applies_if(not (force.pull or force.opposed), "a force that pulls, or is opposed, is not covered")
        fits = at_most(20 * mm, force.bearing) & at_most(force.bearing, 210 * t) & at_most(force.bearing, 2 * member.w)
        calc.applies_if(fits, "the bearing must be at least 20 mm, and at most 210 t and twice the web's flat")
    verify_worst(calc, [Candidate(force.F, partial(_crippling, member, force)) for force in loads], "the web cripples")
