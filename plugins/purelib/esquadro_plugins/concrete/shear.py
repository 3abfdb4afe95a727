"""What the shear and torsion rules share: the web in each direction, and the space truss."""

from typing import NamedTuple

from esquadro.rules import Calc, Forces, Value, View, exceeds, minimum, smallest
from esquadro.units import cm, deg
from esquadro_plugins.concrete.bending import utilisation
from esquadro_plugins.concrete.geometry import Axis, Side, stretched_side
from esquadro_plugins.concrete.shared import formulas, needs_bars, share

CHORD = "the chord ratio is the section's utilisation with the tension Asl_torsion fyd added to N"
ANGLE_TOLERANCE = 0.01 * deg
_NO_WIDTH = "shear on this shape needs `bw`; give it"


class Web(NamedTuple):
    """What resists a shear force `V`: Vz with My, or Vy with Mz."""

    V: Value
    M: Value
    side: Side
    bw: Value
    As: Value
    d: Value

    def stirrups(self, calc: Calc) -> Value:
        """The area of all legs for a unit of length. Across y, the two legs of the outer stirrup."""
        member = self.side.member
        stirrups = member.section.stirrups
        if self.side.axis == "y":
            return member.Asw_s
        calc.applies_if(stirrups.legs >= 2, "a stirrup of one leg carries no Vy")
        return calc.let("Asw_s", 2 * stirrups.leg_area / stirrups.spacing, "cm**2/m")


def web_of(member: View, forces: Forces, calc: Calc, axis: Axis = "y") -> Web:
    """The web for the shear force that goes with the moment about `axis`."""
    needs_bars(member, calc)
    if axis == "y":
        V, M, bw = forces.Vz, forces.My, calc.needs(member.bw, _NO_WIDTH)
    else:
        calc.applies_if(member.section.shape == "rectangle", "Vy is covered for rectangles only")
        V, M, bw = forces.Vy, forces.Mz, calc.let("bw", member.section.h, "mm")
    return _web(member, calc, V, M, bw, axis)


def _web(member: View, calc: Calc, V: Value, M: Value, bw: Value, axis: Axis) -> Web:
    side = stretched_side(member, M, axis)
    return Web(calc.let("V_Ed", abs(V), "kN"), M, side, bw, *side.steel(calc))


def stirrup_angle(member: View, calc: Calc, axis: Axis = "y") -> Value:
    """The stirrups' angle to the axis. Their legs across y are square to it, however they lean."""
    stirrups = member.section.stirrups
    if stirrups is None or axis == "z":
        return 90 * deg
    is_covered = (stirrups.angle >= 45 * deg - ANGLE_TOLERANCE) & (stirrups.angle <= 90 * deg + ANGLE_TOLERANCE)
    calc.applies_if(is_covered, "the stirrups' angle must lie between 45 and 90 degrees")
    return stirrups.angle


@formulas.formula("mm")
def c1(member: View) -> Value:
    return smallest(member.axis_distances)


@formulas.formula("mm")
def A_over_u(member: View) -> Value:
    """Of the rectangle bw by h."""
    return member.bw * member.depth_y / (2 * (member.bw + member.depth_y))


@formulas.formula("cm**2")
def A_k(member: View) -> Value:
    return (member.bw - member.t_k) * (member.depth_y - member.t_k)


@formulas.formula("mm")
def u_k(member: View) -> Value:
    return 2 * (member.bw + member.depth_y - 2 * member.t_k)


def has_a_wall(member: View) -> bool:
    is_given = all(member.given(field) is not None for field in ("t_ef", "A_k", "u_k"))
    return is_given or member.section.shape in ("rectangle", "tee")


def needs_a_wall(member: View, calc: Calc) -> None:
    """A standard states `t_ef`, its largest value `t_ef_max`, and `t_k`: twice the inset of the wall's centre line."""
    needs_bars(member, calc)
    calc.applies_if(has_a_wall(member), "torsion on this shape needs `t_ef`, `A_k` and `u_k`; give them")
    if member.section.shape in ("rectangle", "tee") and member.given("t_ef") is not None:
        calc.applies_if(~exceeds(member.t_ef, member.t_ef_max), "the given `t_ef` is thicker than A/u")
        is_thin = exceeds(minimum(2 * member.c1, member.A_over_u), member.t_ef)
        calc.note("the given `t_ef` is thinner than 2 c1, so A_k reaches beyond the corner bars", when=is_thin)


def twisted_web(member: View, forces: Forces, calc: Calc) -> Web:
    """The web of a row with torsion. Without shear its width decides nothing, and two walls can stand for it."""
    needs_a_wall(member, calc)
    calc.fails_if(member.A_k < 1 * cm**2, "torsion needs a bar in each corner")
    if member.bw is not None:
        return web_of(member, forces, calc)
    calc.applies_if(forces.Vz == 0, _NO_WIDTH)
    return _web(member, calc, forces.Vz, forces.My, calc.let("bw", 2 * member.t_ef, "mm"), "y")


class Truss(NamedTuple):
    """A standard's space truss. `shear_need` is the Asw/s of all legs that the shear force takes."""

    cot_theta: Value
    fywd: Value
    fyd: Value
    T_Rd_max: Value
    V_Rd_max: Value
    shear_need: Value

    def Asw_s_torsion(self, member: View, forces: Forces, calc: Calc) -> Value:
        """For one leg."""
        return calc.let("Asw_s_torsion", abs(forces.T) / (2 * member.A_k * self.fywd * self.cot_theta), "cm**2/m")

    def Asl_torsion(self, member: View, forces: Forces, calc: Calc) -> Value:
        area = abs(forces.T) * member.u_k * self.cot_theta / (2 * member.A_k * self.fyd)
        return calc.let("Asl_torsion", area, "cm**2")


def verify_truss(member: View, forces: Forces, calc: Calc, truss: Truss, at_most: Value = None) -> None:
    """Struts, stirrups and chords under torsion with the other forces. No ratio counts for more than `at_most`."""
    T, stirrups = abs(forces.T), member.section.stirrups

    def verify(name: str, ratio: Value, what: str) -> None:
        ratio = calc.let(name, ratio)
        calc.verify(ratio if at_most is None else minimum(ratio, at_most), at_most=1, what=what)

    verify("strut_ratio", T / truss.T_Rd_max + share(abs(forces.Vz), truss.V_Rd_max), "the struts crush")
    Asw_s = truss.Asw_s_torsion(member, forces, calc)
    Asl = truss.Asl_torsion(member, forces, calc)
    chord = utilisation(member.ultimate_section, forces.N + Asl * truss.fyd, forces.My, forces.Mz)
    verify("chord_ratio", chord, "too little longitudinal steel for torsion with bending")
    if stirrups is None:
        verify("stirrup_ratio", float("inf"), "torsion needs closed stirrups")
        return
    is_closed = (stirrups.legs >= 2) & (abs(stirrups.angle - 90 * deg) <= ANGLE_TOLERANCE)
    calc.applies_if(is_closed, "torsion needs closed stirrups square to the axis")
    need = Asw_s + truss.shear_need / stirrups.legs
    verify("stirrup_ratio", need / (stirrups.leg_area / stirrups.spacing), "too few stirrups for torsion with shear")
