"""6.7.3: tubes filled with concrete, by the simplified method."""

from math import pi

from esquadro.model import CompositeColumn
from esquadro.rules import Calc, Forces, Value, View, hypot, maximum, minimum, published, where
from esquadro.units import MPa
from esquadro_plugins.composite import columns
from esquadro_plugins.en1993.buckling import A, B, reduction
from esquadro_plugins.en1994.standard import en1994
from esquadro_plugins.steel.members import AXES


@en1994.formula("", clause="6.7.3.2(1)", members=CompositeColumn)
def alpha_c(member: View) -> Value:
    return 1


@en1994.formula("", clause="table 6.5", members=CompositeColumn)
def rho_s(member: View) -> Value:
    return member.A_s / member.A_c


@en1994.formula("", clause="6.7.3.5(2)", members=CompositeColumn)
def chi(member: View) -> Value:
    return reduction(member.lambda_bar, where(member.rho_s <= 0.03, A, B))


@en1994.scope(CompositeColumn)
def within_simplified_method(member: View, calc: Calc) -> None:
    s, eps = member.section, member.epsilon
    calc.needs(member.creep_coefficient, "the stiffness depends on creep; give `creep_coefficient`")
    limit = 90 * eps**2 if s.shape == "chs" else 52 * eps
    calc.applies_if(maximum(s.h, s.b) / s.t <= limit, "the wall is too thin for the method, and would buckle")
    calc.applies_if(member.rho_s <= 0.06, "the method ends at bars of 6 % of the concrete")
    columns.within_simplified_method(member, calc)
    is_assumed = (member.creep_coefficient > 0) & (member.given("permanent_ratio") is None)
    calc.note("0.6 of the compression is taken as permanent; give `permanent_ratio`", when=is_assumed)


def _confinement(member: View, acting: columns.Loading, calc: Calc) -> tuple[Value, Value]:
    """6.7.3.2(6): the factors on the tube and on the concrete's gain."""
    if not member.parameters.confinement or member.section.shape != "chs":
        return 1, 0
    l, e_d = member.lambda_bar, calc.let("e_d", hypot(*acting.M.values()) / acting.N / member.section.d)
    eta_a0 = calc.let("eta_a0", minimum(0.25 * (3 + 2 * l), 1), clause="(6.34)")
    eta_c0 = calc.let("eta_c0", maximum(4.9 - 18.5 * l + 17 * l**2, 0), clause="(6.35)")
    confined = (l <= 0.5) & (e_d < 0.1)
    return where(confined, eta_a0 + (1 - eta_a0) * 10 * e_d, 1), where(confined, eta_c0 * (1 - 10 * e_d), 0)


@en1994.rule(
    clause="6.7.3.2, 6.7.3.5",
    members=CompositeColumn,
    covers="N",
    evidence=published("Silva, Narques and Christoforo 2021, table 3: the confined squash load"),
    unconfirmed="The limits on the wall, the materials and the bars, and the buckling curves",
)
def compression(member: View, forces: Forces, calc: Calc) -> None:
    """A filled tube in compression."""
    acting, s = columns.compressed(member, forces, calc), member.section
    _ = member.delta, member.EI_eff
    eta_a, eta_c = _confinement(member, acting, calc)
    eta_a, eta_c = calc.let("eta_a", eta_a), calc.let("eta_c", eta_c)
    core = columns.with_bars(member, member.N_pm_Rd * (1 + eta_c * s.t / s.h * member.fy / member.fck))
    calc.let("N_pl_Rd", eta_a * member.A_a * member.fyd + core, "kN", clause="(6.30), (6.33)")
    N_Rd = member.chi * (eta_a * member.A_a * member.fy / member.parameters.gamma_M1 + core)
    calc.verify(acting.N, at_most=calc.let("N_Rd", N_Rd, "kN", clause="(6.44)"), what="the column buckles")


@en1994.rule(
    clause="6.7.3.4, 6.7.3.6, 6.7.3.7",
    members=CompositeColumn,
    covers=("My", "Mz"),
    unconfirmed="The bows, the polygon and alpha_M",
)
def interaction(member: View, forces: Forces, calc: Calc) -> None:
    """A filled tube in compression and bending, with its bow in one plane at a time."""
    N, M = columns.bent(member, forces, calc)
    alpha_M = calc.let("alpha_M", where(member.fy <= 355 * MPa, 0.9, 0.8), clause="6.7.3.6(1)")
    plain, bowed = [], []
    for axis in AXES:
        L, M_pl = getattr(member, f"L_{axis}"), getattr(member, f"M_pl_Rd_{axis}")
        EI = calc.let(f"EI_eff_II_{axis}", 0.9 * columns.stiffness(member, axis, 0.5), "kN*m**2", clause="(6.42)")
        N_cr = calc.let(f"N_cr_eff_{axis}", pi**2 * EI / L**2, "kN")
        calc.fails_if(N >= N_cr, "the compression reaches the elastic critical load")
        beta = maximum(0.66 + 0.44 * getattr(member, f"moment_ratio_{axis}"), 0.44)
        amplified = calc.let(f"k_{axis}", maximum(beta / (1 - N / N_cr), 1), clause="(6.43)") * M[axis]
        bow = calc.let(f"e_0_{axis}", L / where(member.rho_s <= 0.03, 300, 200), "mm", clause="table 6.5")
        M_Ed = calc.let(f"M_Ed_{axis}", amplified + N * bow / (1 - N / N_cr), "kN*m")
        M_N = columns.on_polygon(member, N, M_pl, getattr(member, f"M_max_Rd_{axis}"))
        mu = calc.let(f"mu_{axis}", minimum(M_N / M_pl, 1), clause="6.7.3.6(2)")
        plain.append(amplified / (mu * M_pl))
        bowed.append(calc.let(f"m_{axis}", M_Ed / (mu * M_pl)))
    calc.verify(maximum(*bowed), at_most=alpha_M, what=columns.FAILS)
    calc.verify(bowed[0] + plain[1], at_most=1, what=columns.FAILS)
    calc.verify(plain[0] + bowed[1], at_most=1, what=columns.FAILS)


columns.add_gaps(en1994, "6.7")
