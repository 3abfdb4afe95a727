"""EN 1993-1-5, 6 and 7.2: a web under a transverse force."""

from collections.abc import Callable
from functools import partial

from esquadro.model import LIMIT_STATES, SteelMember
from esquadro.rules import Calc, Forces, Let, Value, View, maximum, minimum, named, program, sqrt, where
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.governing import Candidate, verify_worst
from esquadro_plugins.steel.members import has_concentrated_forces, to_nearer_end, verify_forces
from esquadro_plugins.steel.shared import Peaks, denoised

_I_ALONE = "concentrated forces are covered on an I alone"


def _mechanism(member: View, k_F: Value, length: Callable[[Value], Value]) -> tuple[Value, Value, Value]:
    """The loaded length, the slenderness and the resistance. `length` gives the first for a value of m2."""
    s, hw = member.section, member.hw
    F_cr = named("F_cr", 0.9 * k_F * member.E * s.tw**3 / hw, "kN")
    with_m2 = length(0.02 * (hw / s.tf) ** 2)
    l_y = where(sqrt(with_m2 * s.tw * member.fy / F_cr) > 0.5, with_m2, length(0))
    F_y = named("l_y", l_y, "mm") * s.tw * member.fy
    slenderness = sqrt(F_y / F_cr)
    return l_y, slenderness, minimum(0.5 / named("lambda_bar_F", slenderness), 1) * F_y / member.parameters.gamma_M1


def _resistance(member: View, force: View, let: Let) -> Value:
    s, hw, a = member.section, member.hw, member.stiffener_spacing
    s_s, m_1 = let("s_s", minimum(force.bearing, hw), "mm"), let("m_1", s.b / s.tw)
    k_inner = (3.5 if force.opposed else 6) + (0 if a is None else 2 * (hw / a) ** 2)

    def inner_length(m_2: Value) -> Value:
        length = s_s + 2 * s.tf * (1 + sqrt(m_1 + m_2))
        return length if a is None else minimum(length, a)

    reach = s_s + let("c", maximum(to_nearer_end(member, force) - force.bearing / 2, 0), "mm")
    k_end = minimum(2 + 6 * reach / hw, 6)
    l_e = named("l_e", minimum(k_end * member.E * s.tw**2 / (2 * member.fy * hw), reach), "mm")
    inner = _mechanism(member, k_inner, inner_length)
    end = _mechanism(member, k_end, lambda m_2: l_e + s.tf * sqrt(minimum(m_1 / 2 + (l_e / s.tf) ** 2, m_1) + m_2))
    at_end = named("end_governs", (reach < hw) & (end[2] < inner[2]))
    let("k_F", where(at_end, k_end, k_inner))
    let("l_y", where(at_end, end[0], inner[0]), "mm")
    let("lambda_bar_F", where(at_end, end[1], inner[1]))
    return let("F_Rd", where(at_end, end[2], inner[2]), "kN")


@en1993.rule(
    clause="EN 1993-1-5, 6",
    members=SteelMember,
    over="member",
    when=has_concentrated_forces,
    evidence=program("metku 0.1.35"),
    ours="A force whose bearing ends within the web's depth of an end is also tried as one at that end",
)
def concentrated_force(member: View, forces: Forces, calc: Calc) -> None:
    """The web under a force on its flange."""
    calc.applies_if(member.section.shape == "i", _I_ALONE)

    def resistance(force: View, calc: Calc) -> Value:
        calc.let("x_F", force.x, "m")
        return _resistance(member, force, calc.let)

    pressing = [force for force in member.concentrated_forces if not force.pull]
    if pressing:
        verify_forces(calc, pressing, resistance, "the web gives way under the force")
    calc.applies_if(len(pressing) == len(member.concentrated_forces), "a force that pulls on a flange is not covered")


def _eta_1(member: View, N: Value, M: Value) -> Value:
    """Expression 4.14, for a compression and a moment as magnitudes."""
    W = where(member.class_My == 4, member.W_eff_y, member.section.W_el_y)
    return (N / member.A_eff + M / W) * member.parameters.gamma_M0 / member.fy


@en1993.rule(clause="EN 1993-1-5, 7.2", members=SteelMember, over="case", when=has_concentrated_forces)
def concentrated_force_moment(member: View, forces: Forces, calc: Calc) -> None:
    """A force on the flange, with the compression and the moment of its case."""
    pressing = [force for force in member.concentrated_forces if not force.pull and force.case == forces.case]
    calc.only_if(bool(pressing) and member.section.shape == "i")
    peaks = Peaks(member, forces)

    def eta_1(force: View) -> Value:
        """Without a diagram, the case's greatest forces."""
        N, M = (forces.at(force.x / member.length, name) for name in ("N", "My"))
        N = where(forces.is_diagram, denoised(member, "N", -N, "Nc_Ed"), peaks.Nc)
        M = where(forces.is_diagram, denoised(member, "My", abs(M)), peaks.My)
        return _eta_1(member, N, M)

    def total(force: View, let: Let) -> Value:
        let("x_F", force.x, "m")
        eta_2 = let("eta_2", force.F / let("F_Rd", _resistance(member, force, named), "kN"))
        return eta_2 + 0.8 * let("eta_1", eta_1(force))

    def limit(force: View, calc: Calc) -> Value:
        total(force, calc.let)  # the steps of the force that governs
        return 1.4

    calc.only_if(maximum(*map(eta_1, pressing)) > 0)
    sums = [Candidate(total(force, named), partial(limit, force)) for force in pressing]
    verify_worst(calc, sums, "the web gives way under the force and the moment")


@en1993.rule(
    clause="EN 1993-1-5, 7.2",
    members=SteelMember,
    over="member",
    when=has_concentrated_forces,
    ours="A force whose case has no rows is tried with the greatest compression and moment of all cases",
)
def concentrated_force_cases(member: View, forces: Forces, calc: Calc) -> None:
    """Each concentrated force has a case whose moment it meets."""
    rows = calc.context.forces(member.record)
    cases = {rows.cases[code] for code in set(rows.case[rows.limit_state == LIMIT_STATES.index("uls")].tolist())}
    strays = [force for force in member.concentrated_forces if force.case not in cases]
    calc.only_if(bool(strays))
    reason = "a concentrated force names a `case` that has no ultimate rows, so its moment is not known"
    calc.applies_if(member.section.shape == "i", reason)
    calc.note("a concentrated force names a `case` that has no ultimate rows; it is tried with the greatest of all")
    M = maximum(forces.greatest("My"), -forces.least("My"))
    eta_1 = named("eta_1", _eta_1(member, maximum(-forces.least("N"), 0), M))
    eta_2 = named("eta_2", maximum(*(force.F / _resistance(member, force, named) for force in strays)))
    calc.applies_if((eta_1 == 0) | (eta_2 + 0.8 * eta_1 <= 1.4), reason)
