"""5.5: combined forces."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, holds, maximum, minimum, named, published, where
from esquadro_plugins.nbr8800.axial import can_pull, can_push
from esquadro_plugins.nbr8800.bending import can_bend, design_moment, lateral_moment, section_moment
from esquadro_plugins.nbr8800.shear import can_twist, shear_resistance
from esquadro_plugins.nbr8800.standard import STEEL_LIMITS, nbr8800
from esquadro_plugins.steel.members import AXES
from esquadro_plugins.steel.shared import Peaks, at_least_two, share

_FAILS = "the member fails under the combined forces"


def combination(n: Value, m: Value) -> Value:
    """5.5.1.2."""
    return where(n >= 0.2, n + 8 * m / 9, n / 2 + m)


def _axial_share(member: View, peaks: Peaks, calc: Calc) -> Value:
    with calc.when(peaks.Nt > 0):
        can_pull(member, calc)
        pulled = share(peaks.Nt, member.N_t_Rd)
    with calc.when(peaks.Nc > 0):
        can_push(member, calc)
        pushed = share(peaks.Nc, member.N_b_Rd)
    return calc.let("n", where(peaks.Nt > 0, where(peaks.Nc > 0, maximum(pulled, pushed), pulled), pushed))


def _bending_share(member: View, peaks: Peaks, calc: Calc) -> Value:
    terms = []
    for axis in AXES:
        if not member.amplify_moments:
            calc.let(f"B1_{axis}", 1)
        M = design_moment(member, peaks, calc, axis)
        if holds(M > 0):
            can_bend(member, peaks.forces, calc, axis)
            M_Rd = section_moment(member, calc, axis, named)
            if member.ltb_axis == axis:
                M_Rd = minimum(M_Rd, lateral_moment(member, peaks.forces, calc, named))
            terms.append(M / M_Rd)
    return calc.let("m", sum(terms[1:], terms[0]) if terms else 0)


@nbr8800.rule(
    clause="5.5.1.2",
    members=SteelMember,
    over="case",
    evidence=published("Pravia, Drehmer and Mesacasa 2010"),
    unconfirmed=(STEEL_LIMITS, "That a frame of medium or large sway takes 0.8 E in B1"),
)
def member_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force and bending together."""
    peaks = Peaks(member, forces)
    calc.only_if(at_least_two((peaks.Nc > 0) | (peaks.Nt > 0), peaks.My > 0, peaks.Mz > 0))
    m = _bending_share(member, peaks, calc)
    calc.verify(combination(_axial_share(member, peaks, calc), m), at_most=1, what=_FAILS)


@nbr8800.rule(clause="5.5.2.2", members=SteelMember, over="case", unconfirmed=STEEL_LIMITS)
def torsion_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """A tube's torque, above a fifth of its resistance, with the other forces."""
    calc.only_if(member.section.is_tube)
    peaks = Peaks(member, forces)
    others = (peaks.Nc + peaks.Nt + peaks.Vy + peaks.Vz > 0) | (peaks.My + peaks.Mz > 0)
    calc.only_if((peaks.T > 0.2 * member.T_Rd) & others)
    can_twist(member, calc)
    m, n = _bending_share(member, peaks, calc), _axial_share(member, peaks, calc)
    V_y_Rd, V_z_Rd = (calc.let(f"V_{axis}_Rd", shear_resistance(member, axis, named), "kN") for axis in AXES)
    v = calc.let("v", peaks.Vy / V_y_Rd + peaks.Vz / V_z_Rd + peaks.T / member.T_Rd)
    calc.verify(n + m + v**2, at_most=1, what=_FAILS)
