"""Sections 9.6 and 9.7: tension and compression."""

from math import inf

from esquadro.rules import Calc, Forces, Value, View, minimum, program, sqrt, where
from esquadro_plugins.cold_formed.critical import critical_load
from esquadro_plugins.cold_formed.shared import in_tension
from esquadro_plugins.nbr14762.local import OURS, effective_area
from esquadro_plugins.nbr14762.standard import MANUALS, rule
from esquadro_plugins.steel.critical import has_buckling_lengths
from esquadro_plugins.steel.shared import Peaks


def tensile_resistance(member: View, calc: Calc) -> Value:
    A, Ct = member.section.A, 1 if member.Ct is None else member.Ct
    N_pl_Rd = calc.let("N_pl_Rd", A * member.fy / 1.10, "kN")
    N_u_Rd = calc.let("N_u_Rd", minimum(A * member.fu / 1.35, Ct * member.A_holed * member.fu / 1.65), "kN")
    return calc.let("N_t_Rd", minimum(N_pl_Rd, N_u_Rd), "kN")


@rule("9.6.2", covers="N", ours="rupture at the connection is checked even without `A_net` and `Ct`")
def tension(member: View, forces: Forces, calc: Calc) -> None:
    """Yield of the gross section and rupture of the net one."""
    N = in_tension(member, forces, calc)
    calc.note("there is taken to be no shear lag; give `Ct`", when=member.Ct is None)
    calc.verify(N, at_most=tensile_resistance(member, calc), what="the tension exceeds the resistance")


def buckling_resistance(member: View, calc: Calc) -> Value:
    has_buckling_lengths(member, calc)
    lambda_0 = calc.let("lambda_bar", sqrt(member.section.A * member.fy / member.N_cr))
    chi = calc.let("chi", where(lambda_0 <= 1.5, 0.658 ** (lambda_0**2), 0.877 / lambda_0**2))
    A_eff = effective_area(member, calc, calc.let("sigma", chi * member.fy, "MPa"))
    return calc.let("N_b_Rd", chi * A_eff * member.fy / member.parameters.gamma_compression, "kN")


@rule("9.7.2", covers="N", evidence=MANUALS, ours=OURS[2])
def buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Flexural, torsional and flexural-torsional buckling, with local buckling."""
    N = Peaks(member, forces).Nc
    calc.only_if(N > 0)
    calc.verify(N, at_most=buckling_resistance(member, calc), what="the member buckles")


def distortional_reduction(slenderness: Value) -> Value:
    return where(slenderness > 0.561, minimum((1 - 0.25 / slenderness**1.2) / slenderness**1.2, 1), 1)


def distortional_resistance(member: View, calc: Calc) -> Value:
    N_y = member.section.A * member.fy
    N_crd = calc.let("N_crd", critical_load(member, calc, "d", "N", -1), "kN")
    chi_dist = calc.let("chi_dist", distortional_reduction(calc.let("lambda_dist", sqrt(N_y / N_crd))))
    return calc.let("N_d_Rd", chi_dist * N_y / member.parameters.gamma_compression, "kN")


@rule("9.7.3", evidence=program("PFF Calc 0.1.0, for the critical load"), ours="table 11 never excuses the check")
def distortional_compression(member: View, forces: Forces, calc: Calc) -> None:
    """Distortional buckling under compression."""
    N = Peaks(member, forces).Nc
    calc.only_if((N > 0) & member.section.is_lipped)
    calc.only_if(critical_load(member, calc, "d", "N", -1) < inf)
    calc.verify(N, at_most=distortional_resistance(member, calc), what="the section distorts")


@rule("9.7.4", detailing=True)
def slenderness(member: View, forces: Forces, calc: Calc) -> None:
    """The slenderness of a compressed member."""
    calc.only_if(Peaks(member, forces).Nc > 0)
    calc.verify(calc.let("slenderness", member.L_cr_over_i), at_most=200, what="the member is too slender")
    has_buckling_lengths(member, calc)
