"""Sections 9.8.2 and 9.8.5: bending and deflection."""

from functools import partial
from math import inf

import numpy as np

from esquadro.model import ColdFormedMember
from esquadro.rules import Calc, Forces, Value, View, maximum, minimum, program, raw, select, sqrt, where
from esquadro_plugins.cold_formed.critical import critical_load, critical_moment_y, critical_moment_z
from esquadro_plugins.cold_formed.shared import buckles_laterally, candidates, note_bending, senses
from esquadro_plugins.nbr14762.local import OURS, effective_modulus, gross_modulus
from esquadro_plugins.nbr14762.standard import MANUALS, nbr14762, rule
from esquadro_plugins.nbr14762.widths import winter
from esquadro_plugins.steel.critical import euler
from esquadro_plugins.steel.deflection import add_deflection
from esquadro_plugins.steel.diagrams import Diagram, amplification_B1, moment_factor_Cb
from esquadro_plugins.steel.governing import Candidate, unreported, verify_worst
from esquadro_plugins.steel.shared import Peaks

_PFF = program("PFF Calc 0.1.0 and DimPerfil")
_ALWAYS = "table 14 never excuses the check"


def design_moments(member: View, forces: Forces, calc: Calc, moment: str) -> Value:
    """A case's moments, amplified if the member asks for it."""
    if not member.amplify_moments:
        return getattr(forces, moment)
    peaks = Peaks(member, forces)
    is_amplified = (peaks.Nc > 0) & (getattr(peaks, moment) > 0)
    N_e = euler(member, member.section.Iy if moment == "My" else member.I_2, member.length)
    with calc.when(is_amplified):
        calc.applies_if(not member.cantilever, "a cantilever sways, so `amplify_moments` does not apply to it")
        calc.fails_if(peaks.Nc >= N_e, "the compression reaches Euler's load")
        calc.note("the amplification takes the whole modulus, and leaves sway to the frame's analysis")
        B1 = calc.let(f"B1_{moment[1]}", amplification_B1(Diagram(member, forces, moment), peaks.Nc, N_e))
    return where(is_amplified, B1, 1) * getattr(forces, moment)


def _effects(member: View, forces: Forces, calc: Calc, moment: str) -> dict[int, Value]:
    return senses(member, moment, design_moments(member, forces, calc, moment))


def section_resistance(member: View, moment: str, sense: int, calc: Calc) -> Value:
    W_eff = effective_modulus(member, calc, moment, sense, member.fy)
    return calc.let(f"M_{moment[1]}_Rd", W_eff * member.fy / member.parameters.gamma_bending, "kN*m")


def yielding(member: View, forces: Forces, calc: Calc, moment: str) -> list[Candidate]:
    return candidates(_effects(member, forces, calc, moment), partial(section_resistance, member, moment))


def _verify_section(member: View, forces: Forces, calc: Calc, moment: str) -> None:
    calc.negligible_if(getattr(Peaks(member, forces), moment) == 0)
    note_bending(member, calc, moment)
    verify_worst(calc, yielding(member, forces, calc, moment), "the moment exceeds the section's resistance")


@rule("9.8.2.1", covers="My", evidence=_PFF, ours=OURS)
def bending_y(member: View, forces: Forces, calc: Calc) -> None:
    """First yield of the effective section under My."""
    _verify_section(member, forces, calc, "My")


@rule("9.8.2.1", covers="Mz", ours=OURS[1:])
def bending_z(member: View, forces: Forces, calc: Calc) -> None:
    """First yield of the effective section under Mz."""
    _verify_section(member, forces, calc, "Mz")


def _lateral_resistance(member: View, forces: Forces, moment: str, sense: int, calc: Calc) -> Value:
    if moment == "Mz":
        calc.let("Cb", 1)
        M_cr = calc.let("M_cr", critical_moment_z(member, calc, sense), "kN*m", clause="annex E")
    else:
        Cb = moment_factor_Cb(Diagram(member, forces), unreported(calc) if member.Cb is None else calc)
        if member.Cb is None:
            Cb = calc.let("Cb", where(Peaks(member, forces).Nc > 0, 1, Cb))
        M_cr = calc.let("M_cr", critical_moment_y(member, calc, sense, Cb), "kN*m")
    l = calc.let("lambda_bar_LT", sqrt(gross_modulus(member, moment) * member.fy / M_cr))
    chi = calc.let("chi_LT", select((l <= 0.6, 1), (l < 1.336, 1.11 * (1 - 0.278 * l**2)), otherwise=1 / l**2))
    sigma = calc.let("sigma_LT", chi * member.fy, "MPa")
    W_eff = effective_modulus(member, calc, moment, sense, sigma, "W_c_eff")
    return calc.let("M_b_Rd", chi * W_eff * member.fy / member.parameters.gamma_bending, "kN*m")


def lateral(member: View, forces: Forces, calc: Calc, moment: str) -> list[Candidate]:
    resistance = partial(_lateral_resistance, member, forces, moment)
    return candidates(_effects(member, forces, calc, moment), resistance, buckles_laterally(member, moment))


@rule(
    "9.8.2.2, annex E",
    evidence=MANUALS,
    unconfirmed="unless it is given, Cb is 1 in a case with compression",
    ours="with unequal flanges, Wagner's term counts only where it lowers the critical moment",
)
def lateral_torsional_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Lateral-torsional buckling, about the worse axis."""
    peaks = Peaks(member, forces)
    calc.only_if(
        ((peaks.My > 0) & buckles_laterally(member, "My")) | ((peaks.Mz > 0) & buckles_laterally(member, "Mz"))
    )
    calc.note("the load is taken at the shear centre")
    both = lateral(member, forces, calc, "My") + lateral(member, forces, calc, "Mz")
    verify_worst(calc, both, "the member buckles laterally")


def _distortional_resistance(member: View, moment: str, sense: int, calc: Calc) -> Value:
    M_y = gross_modulus(member, moment) * member.fy
    M_crd = calc.let("M_crd", critical_load(member, calc, "d", moment, sense), "kN*m")
    chi_dist = calc.let("chi_dist", winter(calc.let("lambda_dist", sqrt(M_y / M_crd))))
    return calc.let("M_d_Rd", chi_dist * M_y / member.parameters.gamma_bending, "kN*m")


def distorting(member: View, forces: Forces, calc: Calc, moment: str) -> list[Candidate]:
    """The senses of the moment under which a lipped shape has a distortional mode."""
    effects = _effects(member, forces, calc, moment) if member.section.is_lipped else {}
    for sense, effect in effects.items():
        if np.any(raw(effect) > 0):
            with calc.when(effect > 0):
                effects[sense] = where(critical_load(member, calc, "d", moment, sense) < inf, effect, 0)
    return candidates(effects, partial(_distortional_resistance, member, moment))


def _verify_distortion(member: View, forces: Forces, calc: Calc, moment: str) -> None:
    calc.only_if((getattr(Peaks(member, forces), moment) > 0) & member.section.is_lipped)
    among = distorting(member, forces, calc, moment)
    calc.only_if(maximum(*(candidate.effect for candidate in among)) > 0)
    verify_worst(calc, among, "the section distorts")


@rule("9.8.2.3", evidence=program("PFF Calc 0.1.0, for the critical moment"), ours=_ALWAYS)
def distortional_bending_y(member: View, forces: Forces, calc: Calc) -> None:
    """Distortional buckling under My."""
    _verify_distortion(member, forces, calc, "My")


@rule("9.8.2.3", ours=_ALWAYS)
def distortional_bending_z(member: View, forces: Forces, calc: Calc) -> None:
    """Distortional buckling under Mz."""
    _verify_distortion(member, forces, calc, "Mz")


def _service_inertia(member: View, forces: Forces, calc: Calc) -> Value:
    """One second moment for the whole span, at the case's greatest stress: the safe side."""
    rule.only_in_proportion(member, forces, calc)
    note_bending(member, calc, "Mz")
    W = member.section.W_el_y
    sigma = calc.let("sigma_n", minimum(Peaks(member, forces).My / W, member.fy), "MPa")
    moduli = [
        where(M > 0, effective_modulus(member, unreported(calc), "My", sense, sigma), W)
        for sense, M in senses(member, "My", forces.My).items()
    ]
    # A wide flange's loss can raise the modulus, by moving the axis, but never the stiffness.
    return calc.let("I_ef", member.section.Iy * minimum(*moduli, W) / W, "cm**4")


add_deflection(nbr14762, "9.8.5", ColdFormedMember, _service_inertia)
