"""6.3.3: members in compression and bending, with the factors of Annex A or B."""

from dataclasses import dataclass
from math import pi

from esquadro.model import SteelMember
from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    at_largest,
    holds,
    maximum,
    minimum,
    named,
    published,
    select,
    sqrt,
    where,
)
from esquadro_plugins.en1993.buckling import flexural
from esquadro_plugins.en1993.classification import section_class
from esquadro_plugins.en1993.effective import WEB_ALONE, area, has_effective_section, modulus
from esquadro_plugins.en1993.lateral import Lateral, critical_moment, lateral_reduction
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.critical import has_buckling_lengths
from esquadro_plugins.steel.diagrams import Diagram
from esquadro_plugins.steel.members import AXES
from esquadro_plugins.steel.shared import Peaks

# k_yy, k_yz, k_zy and k_zz.
_Factors = tuple[Value, Value, Value, Value]


@dataclass(frozen=True)
class _Axis:
    """The member about one axis. The annexes take the major one as `y`, which on a tube laid flat is our z."""

    name: str
    M: Value
    diagram: Diagram
    W: Value
    slenderness: Value
    chi: Value
    n: Value
    lateral: Lateral | None

    @property
    def chi_LT(self) -> Value:
        return 1 if self.lateral is None else self.lateral.chi_LT


@en1993.rule(
    clause="6.3.3",
    members=SteelMember,
    over="case",
    evidence=published("ECCS 119, 2006, example 5; Schneider, Bautabellen, example 8-41"),
    ours=("Annex B is the default, and takes table B.3's column for a distributed load", WEB_ALONE),
)
def member_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling under compression and bending."""
    peaks, p = Peaks(member, forces), member.parameters
    N, My, Mz = peaks.Nc, peaks.My, peaks.Mz
    calc.only_if(((N > 0) & ((My > 0) | (Mz > 0))) | ((My > 0) & (Mz > 0) & (member.ltb_axis is not None)))
    calc.applies_if(member.section.shape not in ("u", "angle"), "6.3.3 holds for doubly symmetric sections alone")
    with calc.when(N > 0):
        has_buckling_lengths(member, calc)
        calc.note("the forces are taken to include the second-order effects of sway")
    its_class = section_class(member, peaks, calc)
    has_effective_section(member, calc, its_class, under_Mz=Mz > 0)
    A = area(member, its_class)
    N_Rk = calc.let("N_Rk", A * member.fy, "kN")

    def about(axis: str) -> _Axis:
        diagram, W = (
            Diagram(member, forces, f"M{axis}"),
            calc.let(f"W_{axis}", modulus(member, axis, its_class), "cm**3"),
        )
        slenderness, chi = flexural(member, calc, N_Rk, axis)
        twists = member.ltb_axis == axis and holds(getattr(peaks, f"M{axis}") > 0)
        lateral = lateral_reduction(member, diagram, calc, W) if twists else None
        return _Axis(
            axis,
            getattr(peaks, f"M{axis}"),
            diagram,
            W,
            slenderness,
            chi,
            calc.let(f"n_{axis}", N / (chi * N_Rk / p.gamma_M1)),
            lateral,
        )

    y, z = map(about, AXES)
    order = -1 if member.section.is_tube and holds(member.section.Iz > 1.000001 * member.section.Iy) else 1
    major, minor = (y, z)[::order]
    if p.interaction == "A":
        factors = _annex_a(member, calc, N, its_class, A, major, minor)[::order]
    else:
        factors = _annex_b(member, calc, its_class <= 2, major, minor)[::order]
    names, clause = ("k_yy", "k_yz", "k_zy", "k_zz"), f"annex {p.interaction}"
    k_yy, k_yz, k_zy, k_zz = (calc.let(name, k, clause=clause) for name, k in zip(names, factors, strict=True))
    m_y = calc.let("m_y", My / (y.chi_LT * y.W * member.fy / p.gamma_M1))
    m_z = calc.let("m_z", Mz / (z.chi_LT * z.W * member.fy / p.gamma_M1))
    first = calc.let("eq_6_61", y.n + k_yy * m_y + k_yz * m_z, clause="(6.61)")
    second = calc.let("eq_6_62", z.n + k_zy * m_y + k_zz * m_z, clause="(6.62)")
    # Far past the buckling load a factor turns negative, and must not hide the axial term.
    calc.verify(maximum(first, second, y.n, z.n), at_most=1, what="the member buckles under the combined forces")


def _table_b3(member: View, calc: Calc, name: str, diagram: Diagram, length: Value) -> Value:
    if (given := getattr(member, name)) is not None:
        return calc.let(name, given)
    M_h, psi = diagram.M_h, diagram.psi
    alpha_h = named("alpha_h", M_h / at_largest(abs(diagram.M), diagram.M))
    alpha_s = named("alpha_s", diagram.at(0.5) / M_h)
    found = select(
        (diagram.is_straight, 0.6 + 0.4 * psi),
        (abs(alpha_h) < 1 - 1e-9, 0.95 + 0.05 * where((alpha_h < 0) & (psi < 0), alpha_h * (1 + 2 * psi), alpha_h)),
        (alpha_s >= 0, 0.2 + 0.8 * alpha_s),
        otherwise=0.1 * (1 - minimum(psi, 0)) - 0.8 * alpha_s,
    )
    return calc.let(name, where(diagram.spans(length), maximum(found, 0.4), 1), clause="table B.3")


def _annex_b(member: View, calc: Calc, plastic: Value, y: _Axis, z: _Axis) -> _Factors:
    Cmy, Cmz = (_table_b3(member, calc, f"Cm{a.name}", a.diagram, getattr(member, f"L_cr_{a.name}")) for a in (y, z))
    CmLT = _table_b3(member, calc, "CmLT", y.diagram, member.L_b)
    ly, lz, is_tube = minimum(y.slenderness, 1), minimum(z.slenderness, 1), member.section.is_tube
    k_yy = Cmy * (1 + where(plastic, ly - 0.2, 0.6 * ly) * y.n)
    k_zz = Cmz * (1 + where(plastic, lz - 0.2 if is_tube else 2 * lz - 0.6, 0.6 * lz) * z.n)
    k_zy = where(plastic, 0.6, 0.8) * named(f"k_{y.name * 2}", k_yy)
    if not is_tube:
        twisting = 1 - where(plastic, 0.1, 0.05) * lz * z.n / (CmLT - 0.25)
        k_zy = where(member.L_b > 0, where(plastic & (lz < 0.4), minimum(twisting, 0.6 + lz), twisting), k_zy)
    return k_yy, where(plastic, 0.6, 1) * named(f"k_{z.name * 2}", k_zz), k_zy, k_zz


def _table_a2(member: View, axis: _Axis, q: Value) -> Value:
    diagram = axis.diagram
    known = diagram.spans(getattr(member, f"L_cr_{axis.name}"))
    psi = where(known, diagram.psi, 1)
    curved = 1 + (pi**2 * diagram.sag() / (member.length**2 * diagram.peak) - 1) * q
    return where(known & ~diagram.is_straight, curved, 0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * q)


def _annex_a(member: View, calc: Calc, N: Value, its_class: Value, A: Value, y: _Axis, z: _Axis) -> _Factors:
    s, Y, Z = member.section, y.name, z.name
    W_el_y, W_el_z, W_pl_y, W_pl_z = (getattr(s, f"W_{kind}_{axis}") for kind in ("el", "pl") for axis in (Y, Z))
    given = any(getattr(member, name) is not None for name in ("Cmy", "Cmz", "CmLT"))
    calc.note("`Cmy`, `Cmz` and `CmLT` belong to Annex B, and are not used", when=given)
    qy, qz = (named(f"q_{axis}", N / getattr(member, f"N_cr_{axis}")) for axis in (Y, Z))
    qt = 0 if member.N_cr_t is None else named("q_t", N / member.N_cr_t)
    calc.fails_if(maximum(qy, qz, qt) >= 1, "the compression reaches an elastic critical load")
    Cmy = calc.let(f"Cm{Y}_0", _table_a2(member, y, qy), clause="table A.2")
    Cmz = calc.let(f"Cm{Z}", _table_a2(member, z, qz), clause="table A.2")
    a_LT, l0, CmLT = calc.let("a_LT", maximum(1 - s.J / getattr(s, f"I{Y}"), 0)), 0, 1
    if y.lateral is not None:
        l0 = calc.let("lambda_bar_0", sqrt(y.W * member.fy / critical_moment(member)))
        twists = l0 > 0.2 * sqrt(y.lateral.C1) * ((1 - qz) * (1 - qt)) ** 0.25
        root = a_LT * sqrt(y.M * A / (N * where(its_class == 4, y.W, W_el_y)))
        Cmy = named(f"Cm{Y}", where(twists, where(N > 0, Cmy + (1 - Cmy) * root / (1 + root), 1), Cmy))
        CmLT = where(twists, maximum(Cmy**2 * a_LT / sqrt((1 - qz) * (1 - qt)), 1), 1)
    Cmy, CmLT = calc.let(f"Cm{Y}", Cmy, clause="table A.1"), calc.let("CmLT", CmLT, clause="table A.1")
    mu_y, mu_z = calc.let(f"mu_{Y}", (1 - qy) / (1 - y.chi * qy)), calc.let(f"mu_{Z}", (1 - qz) / (1 - z.chi * qz))
    by_y, by_z = Cmy * CmLT / (1 - qy), Cmz / (1 - qz)
    if holds(its_class > 2):
        return mu_y * by_y, mu_y * by_z, mu_z * by_y, mu_z * by_z

    wy, wz = calc.let(f"w_{Y}", minimum(W_pl_y / W_el_y, 1.5)), calc.let(f"w_{Z}", minimum(W_pl_z / W_el_z, 1.5))
    fyd, lz = member.fy / member.parameters.gamma_M0, z.slenderness
    n, l = calc.let("n_pl", N / (s.A * fyd)), named("lambda_bar_max", maximum(y.slenderness, lz))
    p, r = named(f"m_pl_{Y}", y.M / (y.chi_LT * W_pl_y * fyd)), named(f"m_pl_{Z}", z.M / (W_pl_z * fyd))
    b_LT = calc.let("b_LT", 0.5 * a_LT * l0**2 * p * r)
    c_LT = calc.let("c_LT", 10 * a_LT * l0**2 * p / ((5 + lz**4) * Cmy))
    d_LT = calc.let("d_LT", 2 * a_LT * l0 * p * r / ((0.1 + lz**4) * Cmy * Cmz))
    e_LT = calc.let("e_LT", 1.7 * a_LT * l0 * p / ((0.1 + lz**4) * Cmy))
    least_y, least_z, yz, zy = W_el_y / W_pl_y, W_el_z / W_pl_z, 0.6 * sqrt(wz / wy), 0.6 * sqrt(wy / wz)
    C_yy = calc.let(f"C_{Y}{Y}", maximum(1 + (wy - 1) * ((2 - 1.6 * Cmy**2 * (l + l**2) / wy) * n - b_LT), least_y))
    C_yz = calc.let(f"C_{Y}{Z}", maximum(1 + (wz - 1) * ((2 - 14 * Cmz**2 * l**2 / wz**5) * n - c_LT), yz * least_z))
    C_zy = calc.let(f"C_{Z}{Y}", maximum(1 + (wy - 1) * ((2 - 14 * Cmy**2 * l**2 / wy**5) * n - d_LT), zy * least_y))
    C_zz = calc.let(f"C_{Z}{Z}", maximum(1 + (wz - 1) * (2 - 1.6 * Cmz**2 * (l + l**2) / wz - e_LT) * n, least_z))
    return mu_y * by_y / C_yy, mu_y * by_z * yz / C_yz, mu_z * by_y * zy / C_zy, mu_z * by_z / C_zz
