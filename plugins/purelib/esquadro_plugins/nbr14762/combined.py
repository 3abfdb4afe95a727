"""Sections 9.8.4 and 9.9: forces that act together."""

from functools import partial

from esquadro.rules import Calc, Forces, Value, View, largest, minimum, named, where
from esquadro_plugins.cold_formed.shared import candidates, greatest_ratio, senses
from esquadro_plugins.nbr14762.axial import buckling_resistance, distortional_resistance, tensile_resistance
from esquadro_plugins.nbr14762.bending import design_moments, distorting, lateral, section_resistance, yielding
from esquadro_plugins.nbr14762.shear import shear_resistance
from esquadro_plugins.nbr14762.standard import rule
from esquadro_plugins.steel.governing import Candidate, resistance_to, unreported
from esquadro_plugins.steel.shared import Peaks, at_least_two


def _with_shear(member: View, forces: Forces, calc: Calc, moment: str, shear: str) -> Value:
    M = design_moments(member, forces, calc, moment)
    by_sense = candidates(senses(member, moment, M), partial(section_resistance, member, moment))
    resistances = [resistance_to(candidate, calc) for candidate in by_sense]
    M_Rd = resistances[0] if len(resistances) == 1 else where(M > 0, *resistances)
    V_Rd = shear_resistance(member, unreported(calc), shear)
    return largest((M / named(f"M_{moment[1]}_Rd", M_Rd, "kN*m")) ** 2 + (getattr(forces, shear) / V_Rd) ** 2)


@rule("9.8.4")
def shear_moment(member: View, forces: Forces, calc: Calc) -> None:
    """Bending with shear, at each station."""
    peaks = Peaks(member, forces)
    in_web, in_flanges = (peaks.My > 0) & (peaks.Vz > 0), (peaks.Mz > 0) & (peaks.Vy > 0)
    calc.only_if(in_web | in_flanges)
    for acts, moment, shear in ((in_web, "My", "Vz"), (in_flanges, "Mz", "Vy")):
        with calc.when(acts):
            total = calc.let(f"sum_{moment}_{shear}", _with_shear(member, forces, calc, moment, shear))
            calc.verify(total, at_most=1, what="bending and shear together exceed the resistance")


def _compressive_resistance(member: View, calc: Calc) -> Value:
    N_b_Rd = buckling_resistance(member, calc)
    return minimum(N_b_Rd, distortional_resistance(member, calc)) if member.section.is_lipped else N_b_Rd


@rule("9.9")
def member_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force with bending, each over the least of its resistances."""
    peaks = Peaks(member, forces)
    calc.only_if(at_least_two((peaks.Nt > 0) | (peaks.Nc > 0), peaks.My > 0, peaks.Mz > 0))
    if not member.amplify_moments:
        calc.note("the forces are taken to include second-order effects", when=peaks.Nc > 0)
    axial = [
        Candidate(peaks.Nc, partial(_compressive_resistance, member)),
        Candidate(peaks.Nt, partial(tensile_resistance, member)),
    ]
    total = calc.let("ratio_N", greatest_ratio(calc, axial, "N_Rd", "kN"))
    for moment in ("My", "Mz"):
        modes = [one for mode in (yielding, lateral, distorting) for one in mode(member, forces, calc, moment)]
        total = total + calc.let(f"ratio_{moment}", greatest_ratio(calc, modes, f"{moment}_Rd", "kN*m"))
    calc.verify(total, at_most=1, what="the forces together exceed the resistance")
