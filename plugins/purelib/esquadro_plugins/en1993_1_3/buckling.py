"""Section 6.2: the buckling of members."""

from functools import partial

from esquadro.rules import Calc, Forces, Value, View, maximum, sqrt
from esquadro_plugins.cold_formed.critical import critical_moment_y, critical_moment_z
from esquadro_plugins.cold_formed.shared import buckles_laterally, candidates, greatest_ratio, senses
from esquadro_plugins.en1993.buckling import reduction
from esquadro_plugins.en1993_1_3.sections import case_Mz, moment_resistance
from esquadro_plugins.en1993_1_3.standard import rule
from esquadro_plugins.steel.critical import has_buckling_lengths
from esquadro_plugins.steel.diagrams import Diagram, moment_factor_C1
from esquadro_plugins.steel.governing import Candidate, verify_worst
from esquadro_plugins.steel.reduced import sum_of
from esquadro_plugins.steel.shared import Peaks, at_least_two

_CURVE_B, _CURVE_C = 0.34, 0.49


def _buckling_resistance(member: View, calc: Calc) -> Value:
    has_buckling_lengths(member, calc)
    A_eff = calc.let("A_eff", member.N_c_Rd * member.parameters.gamma_M0 / member.fy, "cm**2")
    slenderness = calc.let("lambda_bar", sqrt(A_eff * member.fy / member.N_cr))
    alpha = calc.let("alpha", _CURVE_B if member.section.shape == "lipped_channel" else _CURVE_C, clause="table 6.3")
    chi = calc.let("chi", reduction(slenderness, alpha))
    return calc.let("N_b_Rd", chi * A_eff * member.fy / member.parameters.gamma_M1, "kN")


@rule("6.2.2, 6.2.3", covers="N", unconfirmed="curve c for a plain channel and a zed")
def buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Flexural, torsional and flexural-torsional buckling."""
    N = Peaks(member, forces).Nc
    calc.only_if(N > 0)
    calc.verify(N, at_most=_buckling_resistance(member, calc), what="the member buckles")


def _critical_moment(member: View, forces: Forces, calc: Calc, moment: str, sense: int) -> Value:
    if moment == "My" and member.M_cr is not None:
        return member.M_cr
    if moment == "Mz":
        calc.let("C1", 1)
        return critical_moment_z(member, calc, sense)
    calc.applies_if(not member.cantilever or member.C1 is not None, "a cantilever needs `M_cr` or `C1`")
    calc.note("the load is taken at the shear centre", when=member.z_g is None)
    height = None if member.z_g is None else member.C2 * member.z_g
    return critical_moment_y(member, calc, sense, moment_factor_C1(Diagram(member, forces), calc), height)


def _lateral_resistance(member: View, forces: Forces, moment: str, sense: int, calc: Calc) -> Value:
    M_cr = calc.let("M_cr", _critical_moment(member, forces, calc, moment, sense), "kN*m")
    M_Rk = calc.let("M_Rk", moment_resistance(member, moment, sense) * member.parameters.gamma_M0, "kN*m")
    chi = calc.let("chi_LT", reduction(calc.let("lambda_bar_LT", sqrt(M_Rk / M_cr)), _CURVE_B))
    return calc.let("M_b_Rd", chi * M_Rk / member.parameters.gamma_M1, "kN*m")


def _lateral_y(member: View, forces: Forces) -> list[Candidate]:
    resistance = partial(_lateral_resistance, member, forces, "My")
    return candidates(senses(member, "My", forces.My), resistance, buckles_laterally(member, "My"))


@rule(
    "6.2.4",
    ours=(
        "C1 is that of López and Serna, held to the exact value",
        "the moment from the centroid's shift does not call for this check by itself",
        "with unequal flanges, Wagner's term counts only where it lowers the critical moment",
    ),
)
def lateral_torsional_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Lateral-torsional buckling, about the worse axis."""
    peaks = Peaks(member, forces)
    about_z = (peaks.Mz > 0) & buckles_laterally(member, "Mz")
    calc.only_if(((peaks.My > 0) & buckles_laterally(member, "My")) | about_z)
    lateral_z = candidates(case_Mz(member, forces), partial(_lateral_resistance, member, forces, "Mz"), about_z)
    verify_worst(calc, _lateral_y(member, forces) + lateral_z, "the member buckles laterally")


@rule("6.2.5", ours="the term in Mz, which takes lateral-torsional buckling only where z is the major axis")
def member_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Compression with bending, by expression 6.36."""
    peaks, Mz = Peaks(member, forces), case_Mz(member, forces)
    calc.only_if(at_least_two(peaks.Nc > 0, peaks.My > 0, maximum(*Mz.values()) > 0))
    calc.note("the forces are taken to include the frame's second-order effects", when=peaks.Nc > 0)

    def held(moment: str, sense: int, calc: Calc) -> Value:
        return moment_resistance(member, moment, sense)

    braced = candidates(senses(member, "My", forces.My), partial(held, "My"), ~buckles_laterally(member, "My"))
    # Bent about its major axis, a wide channel owes expression 6.36 the buckling resistance under Mz too.
    about_z = (peaks.Mz > 0) & buckles_laterally(member, "Mz") & (member.section.Iz > member.section.Iy)
    lateral_z = candidates(Mz, partial(_lateral_resistance, member, forces, "Mz"), about_z)
    ratios = {
        "N": greatest_ratio(calc, [Candidate(peaks.Nc, partial(_buckling_resistance, member))], "N_b_Rd", "kN"),
        "My": greatest_ratio(calc, _lateral_y(member, forces) + braced, "My_Rd", "kN*m"),
        "Mz": greatest_ratio(calc, lateral_z + candidates(Mz, partial(held, "Mz")), "Mz_Rd", "kN*m"),
    }
    total = sum_of([calc.let(f"ratio_{force}", ratio) ** 0.8 for force, ratio in ratios.items()])
    calc.verify(total, at_most=1, what="the forces together buckle the member")
