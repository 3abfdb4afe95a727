"""Sections 6.1.7 and 6.1.11: a single web under a concentrated force."""

from functools import partial

from esquadro.rules import Calc, Forces, Value, View, clip, largest, minimum, where
from esquadro.units import MPa
from esquadro_plugins.cold_formed.shared import at_most, clear_of_end
from esquadro_plugins.en1993.transverse import concentrated_force_cases
from esquadro_plugins.en1993_1_3.sections import moment_ratio
from esquadro_plugins.en1993_1_3.standard import rule
from esquadro_plugins.steel.governing import Candidate, unreported, verify_worst
from esquadro_plugins.steel.members import has_concentrated_forces
from esquadro_plugins.steel.shared import denoised


def _is_covered(member: View, calc: Calc, loads: list[View]) -> None:
    t = member.t
    calc.applies_if(at_most(member.h_p / t, 200) & at_most(member.section.r / t, 6), "h/t is over 200, or r/t over 6")
    calc.applies_if(not any(force.pull for force in loads), "a force that pulls is not covered")


def _resistance(member: View, force: View, calc: Calc) -> Value:
    t = member.t
    calc.let("x_F", force.x, "m")
    k, x, s, r_t = member.fy / (228 * MPa), member.h_p / t, force.bearing / t, member.section.r / t
    k_12 = (1.33 - 0.33 * k) * clip(1.15 - 0.15 * r_t, 0.5, 1)
    k_45 = (1.22 - 0.22 * k) * minimum(1.06 - 0.06 * r_t, 1)
    if force.opposed:
        at_end, inside = (6.66 - x / 64) * (1 + 0.01 * s), (21.0 - x / 16.3) * (1 + 0.0013 * s)
    else:
        inside = (14.7 - x / 49.5) * where(s > 60, 0.75 + 0.011 * s, 1 + 0.007 * s)
        if member.section.is_lipped:
            at_end = (9.04 - x / 60) * (1 + 0.01 * s)
        else:
            at_end = (5.92 - x / 132) * where(s > 60, 0.71 + 0.015 * s, 1 + 0.01 * s)
    is_near = at_most(clear_of_end(member, force), 1.5 * member.h_p)
    C = calc.let("C_w", where(is_near, k_12 * at_end, k_45 * inside), clause="6.1.7.2")
    calc.applies_if(C > 0, "the steel is too strong for the formulas of web crippling")
    return calc.let("F_Rd", C * t**2 * member.fy / member.parameters.gamma_M1, "kN")


@rule("6.1.7", over="member", when=has_concentrated_forces)
def concentrated_force(member: View, forces: Forces, calc: Calc) -> None:
    """Web crippling."""
    loads = list(member.concentrated_forces)
    _is_covered(member, calc, loads)
    verify_worst(calc, [Candidate(force.F, partial(_resistance, member, force)) for force in loads], "the web cripples")


@rule(
    "6.1.11",
    when=has_concentrated_forces,
    unconfirmed="the moment is taken at the force",
    ours="a case without a diagram has its greatest moment there",
)
def concentrated_force_moment(member: View, forces: Forces, calc: Calc) -> None:
    """Web crippling with bending."""
    loads = [force for force in member.concentrated_forces if force.case == forces.case]
    calc.only_if(bool(loads))
    calc.only_if(denoised(member, "My", largest(abs(forces.My))) > 0)
    _is_covered(member, calc, loads)
    anywhere = largest(moment_ratio(member, "My", forces.My))

    def total(force: View, calc: Calc) -> Value:
        there = moment_ratio(member, "My", forces.at(force.x / member.length, "My"))
        f = calc.let("ratio_F", force.F / _resistance(member, force, calc))
        return calc.let("ratio_My", where(forces.is_diagram, there, anywhere)) + f

    def limit(force: View, calc: Calc) -> Value:
        total(force, calc)  # the steps of the force that governs
        return 1.25

    sums = [Candidate(total(force, unreported(calc)), partial(limit, force)) for force in loads]
    verify_worst(calc, sums, "the web cripples under the force and the moment together")


rule("6.1.11", over="member", when=has_concentrated_forces)(concentrated_force_cases)
