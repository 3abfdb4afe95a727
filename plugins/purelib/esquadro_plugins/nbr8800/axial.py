"""5.2 and 5.3, with annexes E and F: tension and compression."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, maximum, minimum, published, select, sqrt, where
from esquadro.units import mm
from esquadro_plugins.nbr8800.standard import STEEL_LIMITS, is_welded, lost_width, nbr8800
from esquadro_plugins.steel import critical
from esquadro_plugins.steel.members import note_defaults_in_tension
from esquadro_plugins.steel.shared import Peaks

_SHED = "Pravia, Drehmer and Mesacasa 2010"


@nbr8800.formula("cm**2", clause="5.2.4", members=SteelMember)
def A_net(member: View) -> Value:
    s, bolted = member.section, member.connection
    return s.A if bolted is None else s.A - (bolted.hole + 2 * mm) * s.t


@nbr8800.formula("", clause="5.2.5", members=SteelMember)
def Ct(member: View) -> Value:
    s, bolted = member.section, member.connection
    return 1 if bolted is None else minimum(1 - (s.y_c + s.b / 2) / ((bolted.bolts - 1) * bolted.pitch), 0.9)


@nbr8800.formula("kN", clause="5.2.2 a", members=SteelMember)
def N_pl_Rd(member: View) -> Value:
    return member.section.A * member.fy / member.parameters.gamma_a1


@nbr8800.formula("kN", clause="5.2.2 b", members=SteelMember)
def N_u_Rd(member: View) -> Value:
    return member.Ct * member.A_net * member.fu / member.parameters.gamma_a2


@nbr8800.formula("kN", clause="5.2.2", members=SteelMember)
def N_t_Rd(member: View) -> Value:
    return minimum(member.N_pl_Rd, member.N_u_Rd)


def can_pull(member: View, calc: Calc) -> None:
    if member.connection is not None:
        calc.fails_if(member.Ct < 0.6, "the standard allows no connection with Ct below 0.6; lengthen it")


@nbr8800.rule(
    clause="5.2",
    members=SteelMember,
    covers="N",
    over="case",
    evidence=published("Araújo and others 2016"),
    unconfirmed=STEEL_LIMITS,
)
def tension(member: View, forces: Forces, calc: Calc) -> None:
    """Yield of the gross section and rupture of the net section."""
    N = Peaks(member, forces).Nt
    calc.negligible_if(N == 0)
    can_pull(member, calc)
    note_defaults_in_tension(member, calc)
    is_assumed = member.given("Ct") is None and member.connection is None
    calc.note("Ct = 1: every plate is taken as connected", when=is_assumed)
    calc.verify(N, at_most=member.N_t_Rd, what="the section fails in tension")


def reduction(slenderness: Value) -> Value:
    """5.3.3.1: the column curve."""
    return where(slenderness <= 1.5, 0.658 ** (slenderness**2), 0.877 / slenderness**2)


@nbr8800.formula("m", clause="E.1.4.2", members=SteelMember)
def KL(member: View) -> Value:
    """Of an angle that is bolted by one leg, in a plane truss."""
    i, L = member.section.i_z, maximum(member.length, member.L_cr_y, member.L_cr_z)
    return where(L / i <= 80, 72 * i + 0.75 * L, 32 * i + 1.25 * L)


@nbr8800.formula("kN", clause="annex E", members=SteelMember)
def N_cr(member: View) -> Value:
    if member.connection is None:
        return critical.N_cr(member)
    return critical.euler(member, member.section.Iz, member.KL)


@nbr8800.formula("", clause="F.2", members=SteelMember)
def Qs(member: View) -> Value:
    e = member.root_E_fy
    if member.section.is_tube:
        return 1
    if member.section.shape == "angle":
        x = maximum(member.lambda_web, member.lambda_flange) / e
        return select((x <= 0.45, 1), (x <= 0.91, minimum(1.340 - 0.76 * x, 1)), otherwise=0.53 / x**2)
    if is_welded(member):
        x = member.lambda_flange / (e * sqrt(member.k_c))
        return select((x <= 0.64, 1), (x <= 1.17, minimum(1.415 - 0.65 * x, 1)), otherwise=0.90 / x**2)
    x = member.lambda_flange / e
    return select((x <= 0.56, 1), (x <= 1.03, minimum(1.415 - 0.74 * x, 1)), otherwise=0.69 / x**2)


@nbr8800.formula("MPa", clause="F.3.2", members=SteelMember)
def sigma_Qa(member: View) -> Value:
    if member.parameters.qa_stress == "fy":
        return member.fy
    return reduction(sqrt(member.section.A * member.fy / member.N_cr)) * member.fy


@nbr8800.formula("", clause="F.3, F.4", members=SteelMember)
def Qa(member: View) -> Value:
    s = member.section
    if s.shape == "angle":
        return 1
    if s.shape == "chs":
        x = member.lambda_web * member.fy / member.E
        return where(x <= 0.11, 1, minimum(0.038 / x + 2 / 3, 1))
    web = lost_width(member, member.lambda_web, member.sigma_Qa)
    if s.shape == "rhs":
        return 1 - 2 * (web + lost_width(member, member.lambda_flange, member.sigma_Qa)) * s.t**2 / s.A
    return 1 - web * s.tw**2 / s.A


@nbr8800.formula("", clause="F.1.3", members=SteelMember)
def Q(member: View) -> Value:
    return member.Qs * member.Qa


@nbr8800.formula("", clause="5.3.3.2", members=SteelMember)
def lambda_bar(member: View) -> Value:
    return sqrt(member.Q * member.section.A * member.fy / member.N_cr)


@nbr8800.formula("", clause="5.3.3.1", members=SteelMember)
def chi(member: View) -> Value:
    return reduction(member.lambda_bar)


@nbr8800.formula("kN", clause="5.3.2", members=SteelMember)
def N_b_Rd(member: View) -> Value:
    return member.chi * member.Q * member.section.A * member.fy / member.parameters.gamma_a1


def can_push(member: View, calc: Calc) -> None:
    critical.has_buckling_lengths(member, calc)
    if member.connection is not None:
        calc.applies_if(member.section.h / member.section.b <= 1.7, "E.1.4 ends at legs in a ratio of 1.7")
        calc.note("the angle is taken as a web member of a plane truss")


@nbr8800.rule(
    clause="5.3, annexes E and F",
    members=SteelMember,
    covers="N",
    over="case",
    evidence=published(f"{_SHED}; Pfeil and Pfeil, 9th edition"),
    unconfirmed=STEEL_LIMITS,
)
def buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Local and global buckling in compression."""
    N = Peaks(member, forces).Nc
    calc.negligible_if(N == 0)
    can_push(member, calc)
    calc.verify(N, at_most=member.N_b_Rd, what="the member buckles")


@nbr8800.rule(clause="5.2.8, 5.3.4", members=SteelMember, over="case", detailing=True)
def slenderness(member: View, forces: Forces, calc: Calc) -> None:
    """Limits of slenderness in tension and in compression."""
    peaks, s = Peaks(member, forces), member.section
    calc.only_if((peaks.Nc > 0) | (peaks.Nt > 0))
    strut = member.L_cr_over_i if member.connection is None else maximum(member.L_cr_over_i, member.KL / s.i_z)
    tie = member.length / sqrt(s.Iv / s.A)
    as_strut = (peaks.Nc > 0) & ((peaks.Nt == 0) | (strut / 200 >= tie / 300))
    ratio = calc.let("slenderness", where(as_strut, strut, tie))
    calc.verify(ratio, at_most=where(as_strut, 200, 300), what="the member is too slender")
