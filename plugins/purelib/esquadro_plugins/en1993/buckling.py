"""6.3.1: members in compression."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Let, Value, View, maximum, minimum, named, published, select, sqrt, where
from esquadro.units import MPa, mm
from esquadro_plugins.en1993.effective import has_effective_section
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.critical import euler, has_buckling_lengths
from esquadro_plugins.steel.members import AXES
from esquadro_plugins.steel.shared import Peaks

# Table 6.1: the imperfection factors of the curves.
A0, A, B, C, D = 0.13, 0.21, 0.34, 0.49, 0.76


def reduction(slenderness: Value, alpha: Value, let: Let = named, name: str = "phi") -> Value:
    """Expression 6.49."""
    phi = let(name, (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2)
    return minimum(1 / (phi + sqrt(phi**2 - slenderness**2)), 1)


def _curve(member: View, axis: str) -> Value:
    """Table 6.2."""
    s, is_S460 = member.section, member.fy >= 460 * MPa
    if s.shape in ("u", "angle"):
        return C if s.shape == "u" else B
    if s.is_tube:
        return where(is_S460, A0, A) if s.finish == "hot" else C
    deep, stocky, thick = (A, B, C) if axis == "y" else (B, C, D)
    if s.welded:
        return where(s.tf <= 40 * mm, stocky, thick)
    return select(
        ((s.h / s.b > 1.2 + 1e-9) & (s.tf <= 40 * mm), where(is_S460, A0, deep)),
        (s.tf <= 100 * mm, where(is_S460, A, stocky)),
        otherwise=where(is_S460, C, D),
    )


for _axis in AXES:
    en1993.formula("", clause="table 6.2", members=SteelMember, name=f"alpha_{_axis}")(
        lambda member, axis=_axis: _curve(member, axis)
    )


def flexural(member: View, calc: Calc, N_Rk: Value, axis: str) -> tuple[Value, Value]:
    """The slenderness and the reduction factor about an axis."""
    slenderness, clause = sqrt(N_Rk / getattr(member, f"N_cr_{axis}")), "(6.50)"
    if member.connection is not None:
        I, length = minimum(member.section.Iy, member.section.Iz), maximum(member.length, member.L_cr_y)
        slenderness = 0.35 + 0.7 * slenderness if axis == "z" else 0.5 + 0.7 * sqrt(N_Rk / euler(member, I, length))
        clause = "BB.1.2"
    slenderness = calc.let(f"lambda_bar_{axis}", slenderness, clause=clause)
    alpha = getattr(member, f"alpha_{axis}")
    return slenderness, calc.let(f"chi_{axis}", reduction(slenderness, alpha, calc.let, f"phi_{axis}"), clause="(6.49)")


@en1993.rule(
    clause="6.3.1",
    members=SteelMember,
    over="case",
    evidence=published("Simões 2014; Gardner and Nethercot, Designers' Guide; ECCS 119, 2006, example 5"),
)
def buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Flexural, torsional and flexural-torsional buckling."""
    N = Peaks(member, forces).Nc
    calc.only_if(N > 0)
    has_buckling_lengths(member, calc)
    has_effective_section(member, calc, member.class_N)
    _ = member.N_cr
    N_Rk = calc.let("N_Rk", member.A_eff * member.fy, "kN")
    factors = [flexural(member, calc, N_Rk, axis)[1] for axis in AXES]
    if member.N_cr_t is not None:
        N_cr = member.N_cr_t if member.N_cr_tf is None else minimum(member.N_cr_t, member.N_cr_tf)
        slenderness = calc.let("lambda_bar_t", sqrt(N_Rk / N_cr), clause="(6.52)")
        chi_t = reduction(slenderness, member.alpha_z, calc.let, "phi_t")
        factors.append(calc.let("chi_t", chi_t, clause="6.3.1.4(3)"))
    chi = calc.let("chi", minimum(*factors))
    N_b_Rd = calc.let("N_b_Rd", chi * N_Rk / member.parameters.gamma_M1, "kN", clause="(6.47)")
    calc.verify(N, at_most=N_b_Rd, what="the member buckles")
