"""Section 7.3: the strength of a simple joint of tubes."""

from esquadro.rules import Calc, Forces, Value, View, clip, maximum, minimum, sin, where
from esquadro.units import MPa, deg
from esquadro_plugins.api_rp2a.standard import api, takes_working_loads
from esquadro_plugins.api_rp2a.tubular_joint import TubularJoint, chord_forces_in_frame

formula = api.formula
# So that a ratio which is typed at a limit lies within it.
_ABOVE, _BELOW = 1 + 1e-9, 1 - 1e-9


@formula("", members=TubularJoint)
def beta(member: View) -> Value:
    return member.brace.d / member.chord.d


@formula("", members=TubularJoint)
def gamma(member: View) -> Value:
    return member.chord.d / (2 * member.chord.t)


@formula("MPa", clause="7.2.1", members=TubularJoint)
def fy_chord(member: View) -> Value:
    return minimum(member.chord_fy, 0.8 * member.chord_fu)


@formula("", members=TubularJoint)
def FS(member: View) -> Value:
    return member.parameters.FS_joint_storm if member.storm else member.parameters.FS_joint


def _Qu_axial(member: View, N: Value) -> Value:
    beta, gamma = member.beta, member.gamma
    if member.joint == "K":
        Qg = maximum(1, 1 + 0.2 * (1 - 2.8 * member.gap / member.chord.d) ** 3)
        return minimum(16 + 1.2 * gamma, 40) * beta**1.2 * Qg
    if member.joint == "Y":
        return where(N > 0, 30 * beta, 2.8 + minimum(20 + 0.8 * gamma, 36) * beta**1.6)
    Qb = where(beta > 0.6, 0.3 / (beta * (1 - 0.833 * beta)), 1)
    pulled = where(beta <= 0.9, 23 * beta, 20.7 + (beta - 0.9) * (17 * gamma - 220))
    return where(N > 0, pulled, (2.8 + (12 + 0.1 * gamma) * beta) * Qb)


def _C_axial(member: View) -> tuple[Value, Value, Value]:
    if member.joint == "X":
        wide = clip((member.beta - 0.9) / 0.1, 0, 1)
        return 0.2 - 0.4 * wide, 0, 0.5 - 0.3 * wide
    return (0.2, 0.2, 0.3) if member.joint == "K" else (0.3, 0, 0.8)


def _chord_forces(member: View, forces: Forces, calc: Calc) -> tuple[Value, Value, Value]:
    if member.analysis is not None:
        found: tuple[Value, Value, Value] = chord_forces_in_frame(member, forces.case, calc)
        return found
    calc.note("the chord is taken as unloaded; give `chord_forces`", when=not member.has_chord_forces)
    return member.chord_forces.N, member.chord_forces.My, member.chord_forces.Mz


def _is_in_range(member: View, calc: Calc) -> None:
    beta, gamma = member.beta, member.gamma
    calc.applies_if(member.has_known_strength, "the grade has no strength for so thick a chord; give `fy` and `fu`")
    calc.applies_if((beta >= 0.2 * _BELOW) & (beta <= _ABOVE), "the formulas hold for d/D from 0.2 to 1")
    calc.applies_if((gamma >= 10 * _BELOW) & (gamma <= 50 * _ABOVE), "the formulas hold for D/2T from 10 to 50")
    calc.applies_if(member.angle >= 30 * _BELOW * deg, "the formulas hold for angles from 30 degrees")
    calc.applies_if(member.chord_fy <= 500 * MPa, "the formulas hold for steels up to 500 MPa")
    if member.joint == "K":
        gap = calc.needs(member.gap, "a K joint needs its `gap`")
        calc.applies_if(gap >= 0.05 * _BELOW * member.chord.d, "the braces of the K joint overlap, or nearly")


@api.rule(clause="7.3", members=TubularJoint, covers=("N", "My", "Mz"))
def joint_strength(member: View, forces: Forces, calc: Calc) -> None:
    """The chord's wall under one brace."""
    _is_in_range(member, calc)
    takes_working_loads(calc)
    chord, beta, gamma, fy, FS = member.chord, member.beta, member.gamma, member.fy_chord, member.FS
    N_chord, M_in, M_out = _chord_forces(member, forces, calc)
    p = calc.let("p", FS * calc.let("N_chord", N_chord, "kN") / (chord.A * fy))
    m_i = calc.let("m_i", FS * calc.let("My_chord", M_in, "kN*m") / (chord.W_pl_y * fy))
    m_o = calc.let("m_o", FS * calc.let("Mz_chord", M_out, "kN*m") / (chord.W_pl_y * fy))
    C1, C2, C3 = _C_axial(member)
    Qf = calc.let("Qf_axial", 1 + C1 * p - C2 * m_i - C3 * (p**2 + m_i**2 + m_o**2), clause="7.3.4")
    Qf_m = calc.let("Qf_moment", 1 + 0.2 * p - 0.4 * (p**2 + m_i**2 + m_o**2), clause="7.3.4")
    calc.fails_if(minimum(Qf, Qf_m) <= 0, "the chord's own forces leave the joint no strength")
    Qu = calc.let("Qu_axial", _Qu_axial(member, forces.N), clause="7.3.3")
    Qu_ipb = calc.let("Qu_ipb", (5 + 0.7 * gamma) * beta**1.2, clause="7.3.3")
    Qu_opb = calc.let("Qu_opb", 2.5 + (4.5 + 0.2 * gamma) * beta**2.6, clause="7.3.3")
    wall = fy * chord.t**2 / (FS * sin(member.angle))
    P_a = calc.let("P_a", Qu * Qf * wall, "kN", clause="7.3.2")
    M_a_ipb = calc.let("M_a_ipb", Qu_ipb * Qf_m * wall * member.brace.d, "kN*m", clause="7.3.2")
    M_a_opb = calc.let("M_a_opb", Qu_opb * Qf_m * wall * member.brace.d, "kN*m", clause="7.3.2")
    used = abs(forces.N) / P_a + (forces.My / M_a_ipb) ** 2 + abs(forces.Mz) / M_a_opb
    calc.verify(used, at_most=1, what="the chord's wall is overloaded")


api.gap(
    "7.2.3, 7.2.4",
    "The least capacity of a joint, and its class in each case: `joint` is as given",
    members=TubularJoint,
)
api.gap("7.3.5, 7.4, 7.5, 8", "Short cans, overlaps, grout, stiffeners, welds and fatigue", members=TubularJoint)
