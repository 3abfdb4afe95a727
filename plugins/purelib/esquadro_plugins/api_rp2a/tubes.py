"""Section 6: allowable stresses in cylindrical members."""

from math import pi

from esquadro.model import CHS, SteelMember
from esquadro.rules import Calc, Forces, Value, View, hypot, maximum, minimum, select, sqrt, where
from esquadro.units import GPa, MPa
from esquadro_plugins.api_rp2a.standard import api, takes_working_loads
from esquadro_plugins.steel.critical import has_buckling_lengths
from esquadro_plugins.steel.shared import has_known_strength


def _is_round(member: SteelMember) -> bool:
    return isinstance(member.section, CHS)


@api.scope(SteelMember)
def cylinders(member: View, calc: Calc) -> None:
    has_known_strength(member, calc)
    calc.applies_if(
        member.section.d / member.section.t <= 300 * (1 + 1e-9), "the standard covers tubes up to D/t = 300"
    )
    takes_working_loads(calc)


@api.formula("GPa")
def E(member: View) -> Value:
    given = member.section.steel.E
    return 200 * GPa if given is None else given


@api.formula("GPa")
def G(member: View) -> Value:
    given = member.section.steel.G
    return member.E / 2.6 if given is None else given


@api.formula("")
def D_t(member: View) -> Value:
    return member.section.d / member.section.t


def _allowed(member: View, stress: Value) -> Value:
    """6.1.2: a third more in a storm."""
    return 4 * stress / 3 if member.storm else stress


@api.formula("MPa", clause="6.2.1")
def Ft(member: View) -> Value:
    return _allowed(member, 0.6 * member.fy)


@api.formula("MPa", clause="6.2.2.2")
def Fx(member: View) -> Value:
    """The stress of local buckling."""
    fy, D_t = member.fy, member.D_t
    return where(D_t <= 60 * (1 + 1e-9), fy, minimum(fy, fy * (1.64 - 0.23 * D_t**0.25), 0.6 * member.E / D_t))


@api.formula("")
def slenderness(member: View) -> Value:
    return maximum(member.L_cr_y, member.L_cr_z) / member.section.i_y


@api.formula("", clause="6.2.2.1")
def r(member: View) -> Value:
    return member.slenderness / sqrt(2 * pi**2 * member.E / member.Fx)


def _euler(member: View, slenderness: Value) -> Value:
    return 12 * pi**2 * member.E / (23 * slenderness**2)


@api.formula("MPa", clause="6.2.2.1")
def Fa(member: View) -> Value:
    r = member.r
    inelastic = (1 - r**2 / 2) * member.Fx / (5 / 3 + 3 * r / 8 - r**3 / 8)
    return _allowed(member, where(r < 1, inelastic, _euler(member, member.slenderness)))


@api.formula("MPa", clause="6.3.2")
def Fe_y(member: View) -> Value:
    return _allowed(member, _euler(member, member.L_cr_y / member.section.i_y))


@api.formula("MPa", clause="6.3.2")
def Fe_z(member: View) -> Value:
    return _allowed(member, _euler(member, member.L_cr_z / member.section.i_z))


@api.formula("MPa", clause="6.2.3")
def Fb(member: View) -> Value:
    fy, D_t = member.fy, member.D_t
    compact = D_t <= 10340 * MPa / fy, 0.75 * fy
    between = D_t <= 20680 * MPa / fy, (0.84 - 1.74 * fy * D_t / member.E) * fy
    return _allowed(member, select(compact, between, otherwise=(0.72 - 0.58 * fy * D_t / member.E) * fy))


@api.formula("MPa", clause="6.2.4")
def Fv(member: View) -> Value:
    return _allowed(member, 0.4 * member.fy)


@api.formula("", clause="6.3.2")
def Cm(member: View) -> Value:
    return 0.85


@api.rule(clause="6.2, 6.3.2", members=SteelMember, when=_is_round, covers=("N", "My", "Mz"))
def bending_axial(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force with bending."""
    W, pressed = member.section.W_el_y, forces.N < 0
    fa = calc.let("fa", abs(forces.N) / member.section.A, "MPa")
    fb = calc.let("fb", hypot(forces.My, forces.Mz) / W, "MPa")
    Ft, Fa, Fb = member.Ft, member.Fa, member.Fb
    calc.applies_if(Fb > 0, "the formula for bending has no meaning for so thin and strong a tube")
    light = pressed & (fa / Fa <= 0.15)
    with calc.when(light):
        calc.verify(fa / Fa + fb / Fb, at_most=1, what="the stresses exceed the allowable ones")
    with calc.when(~light):
        calc.verify(fa / Ft + fb / Fb, at_most=1, what="the stresses exceed the allowable ones")
    with calc.when(pressed & ~light):
        calc.fails_if(fa >= minimum(member.Fe_y, member.Fe_z), "the axial stress reaches the allowable Euler stress")
        fb_y = calc.let("fb_y", member.Cm * abs(forces.My) / W / (1 - fa / member.Fe_y), "MPa")
        fb_z = calc.let("fb_z", member.Cm * abs(forces.Mz) / W / (1 - fa / member.Fe_z), "MPa")
        calc.verify(fa / Fa + hypot(fb_y, fb_z) / Fb, at_most=1, what="the member buckles")
    with calc.when(pressed):
        has_buckling_lengths(member, calc)


@api.rule(clause="6.2.4.1", members=SteelMember, when=_is_round, covers=("Vy", "Vz"))
def shear(member: View, forces: Forces, calc: Calc) -> None:
    """Beam shear."""
    fv = calc.let("fv", hypot(forces.Vy, forces.Vz) / (member.section.A / 2), "MPa")
    calc.verify(fv, at_most=member.Fv, what="the shear stress exceeds the allowable one")


@api.rule(clause="6.2.4.2", members=SteelMember, when=_is_round, covers="T")
def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsional shear."""
    fvt = calc.let("fvt", abs(forces.T) * member.section.d / (4 * member.section.Iy), "MPa")
    calc.verify(fvt, at_most=member.Fv, what="the torsional stress exceeds the allowable one")
