"""Sections 5 and 7.1: shear buckling, alone and with direct stresses."""

from itertools import pairwise

from esquadro.rules import Calc, Forces, Value, View, clip, maximum, minimum, named, select, sqrt, where
from esquadro_plugins.en1993_1_5.direct import utilisation
from esquadro_plugins.en1993_1_5.panel import StiffenedPanel
from esquadro_plugins.en1993_1_5.section import Flanges, effective_flanges
from esquadro_plugins.en1993_1_5.standard import acting, en1993_1_5, euler_stress, formula
from esquadro_plugins.steel.governing import unreported
from esquadro_plugins.steel.reduced import Strip, built_of, sum_of


def _clear_depths(member: View) -> list[Value]:
    faces = [(0, 0), *((f.position - f.t / 2, f.position + f.t / 2) for f in member.stiffeners), (member.h_w, 0)]
    return [named(f"h_w_{i}", below[0] - above[1], "mm") for i, (above, below) in enumerate(pairwise(faces), 1)]


@formula("cm**4", clause="5.3(4)", members=StiffenedPanel)
def I_sl(member: View) -> Value:
    """Of all the stiffeners, each with 15 ε t of plate to a side where there is room."""
    t, gaps = member.t, _clear_depths(member)
    sides = [minimum(15 * member.epsilon * t, gap / 2 if 0 < i < len(gaps) - 1 else gap) for i, gap in enumerate(gaps)]
    inertias = []
    for i, flat in enumerate(member.stiffeners):
        plate = Strip((sides[i] + flat.t + sides[i + 1]) * t, 0, t)
        inertias.append(built_of([plate, Strip(flat.h * flat.t, (t + flat.h) / 2, flat.h)], f"stiffener_{i + 1}").I)
    return sum_of(inertias)


def _unstiffened(alpha: Value) -> Value:
    return where(alpha >= 1, 5.34 + 4 / alpha**2, 4 + 5.34 / alpha**2)


@formula("", clause="A.3", members=StiffenedPanel)
def k_tau(member: View) -> Value:
    alpha, g = member.length / member.h_w, member.I_sl / (member.t**3 * member.h_w)
    if not member.stiffeners:
        return _unstiffened(alpha)
    general = _unstiffened(alpha) + maximum(9 * g**0.75 / alpha**2, 2.1 * g ** (1 / 3))
    if len(member.stiffeners) > 2:
        return general
    return where(alpha < 3, 4.1 + (6.3 + 0.18 * g) / alpha**2 + 2.2 * g ** (1 / 3), general)


@formula("MPa", clause="5.3(3)", members=StiffenedPanel)
def tau_cr(member: View) -> Value:
    return member.k_tau * euler_stress(member, member.h_w)


@formula("MPa", clause="5.3(5)", members=StiffenedPanel)
def tau_cr_subpanel(member: View) -> Value:
    return minimum(*(_unstiffened(member.length / gap) * euler_stress(member, gap) for gap in _clear_depths(member)))


@formula("", clause="5.3(3)", members=StiffenedPanel)
def lambda_w(member: View) -> Value:
    tau = minimum(member.tau_cr, member.tau_cr_subpanel) if member.stiffeners else member.tau_cr
    return 0.76 * sqrt(member.fy / tau)


@formula("", clause="table 5.1", members=StiffenedPanel)
def chi_w(member: View) -> Value:
    l, eta = member.lambda_w, member.eta
    return select((l < 0.83 / eta, eta), ((l >= 1.08) & member.rigid_end_post, 1.37 / (0.7 + l)), otherwise=0.83 / l)


def _web_yield(member: View) -> Value:
    return member.fy * member.h_w * member.t / (3**0.5 * member.parameters.gamma_M1)


@formula("kN", clause="5.2(1)", members=StiffenedPanel)
def V_bw_Rd(member: View) -> Value:
    return member.chi_w * _web_yield(member)


def _flange_moment(member: View, forces: Forces, calc: Calc, flanges: Flanges) -> Value:
    section, f_yd = member.section, member.fy / member.parameters.gamma_M0
    left = maximum(1 - abs(acting(member, forces, "N")) / (2 * section.b * section.tf * f_yd), 0)
    return calc.let("M_f_Rd", minimum(*flanges) * (member.h_w + section.tf) * f_yd * left, "kN*m", clause="5.4")


def _flange_share(member: View, forces: Forces, calc: Calc) -> Value:
    if not member.is_girder:
        return 0
    M, tf = abs(acting(member, forces, "My")), member.section.tf
    M_f_Rd = _flange_moment(member, forces, calc, effective_flanges(member, forces, calc))
    b_f = calc.let("b_f", minimum(member.section.b, member.t + 30 * member.epsilon * tf), "mm")
    c = calc.let("c", member.length * (0.25 + 1.6 * b_f * tf**2 / (member.t * member.h_w**2)), "mm", clause="5.4(1)")
    return where(M < M_f_Rd, b_f * tf**2 * member.fy / (c * member.parameters.gamma_M1) * (1 - (M / M_f_Rd) ** 2), 0)


@en1993_1_5.rule(
    clause="5.2 to 5.5, A.3",
    members=StiffenedPanel,
    covers="Vz",
    unconfirmed="the width of plate in I_sl, the width of flange that counts, and the rigid end post's curve",
)
def shear_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Shear buckling of the web, with the flanges' contribution."""
    V = abs(acting(member, forces, "Vz"))
    calc.negligible_if(V == 0)
    V_bw_Rd = member.V_bw_Rd
    V_bf_Rd = calc.let("V_bf_Rd", _flange_share(member, forces, calc), "kN", clause="5.4(1)")
    V_b_Rd = calc.let("V_b_Rd", minimum(V_bw_Rd + V_bf_Rd, member.eta * _web_yield(member)), "kN", clause="5.2(1)")
    calc.verify(V, at_most=V_b_Rd, what="the web buckles in shear")


def _plastic_moment(member: View, forces: Forces, calc: Calc, flanges: Flanges) -> Value:
    """Of the effective flanges and the whole web under N, about the gross centroid."""
    h_w, t, tf = member.h_w, member.t, member.section.tf
    f_yd, sagging = member.fy / member.parameters.gamma_M0, forces.My >= 0
    # Levels run from the edge of the web that the moment compresses.
    centre = named("z_c", where(sagging, member.z_G, h_w - member.z_G), "mm")
    near, far = named("A_near", where(sagging, *flanges), "cm**2"), named("A_far", where(~sagging, *flanges), "cm**2")
    left = calc.let("A_compressed", (near + h_w * t + far - acting(member, forces, "N") / f_yd) / 2, "cm**2")
    terms = []
    for part, A, start, depth in (("near", near, -tf, tf), ("web", h_w * t, 0, h_w), ("far", far, h_w, tf)):
        compressed = named(f"A_c_{part}", clip(left, 0, A), "cm**2")
        terms.append(compressed * (2 * (centre - start) - depth * compressed / A) - A * (centre - start - depth / 2))
        left = left - A
    return calc.let("M_pl_Rd", maximum(f_yd * sum_of(terms), 0), "kN*m", clause="7.1(4)")


@en1993_1_5.rule(
    clause="7.1",
    members=StiffenedPanel,
    unconfirmed="the form for a lone plate, and for a web that is wholly in compression",
    ours="a web that is wholly in tension takes the same form",
)
def interaction(member: View, forces: Forces, calc: Calc) -> None:
    """High shear with direct stresses."""
    eta_3 = calc.let("eta_3", abs(acting(member, forces, "Vz")) / member.V_bw_Rd)
    calc.only_if(eta_3 > 0.5)
    quiet, what = unreported(calc), "shear and direct stresses together exceed the resistance"
    eta_1, is_bent = utilisation(member, forces, quiet)
    is_bent = is_bent & member.is_girder
    with calc.when(~is_bent):
        calc.verify(eta_1 + (2 * eta_3 - 1) ** 2, at_most=1, what=what)
    if member.is_girder:
        with calc.when(is_bent):
            M, flanges = abs(acting(member, forces, "My")), effective_flanges(member, forces, quiet)
            M_f_Rd = _flange_moment(member, forces, quiet, flanges)
            calc.only_if(M >= M_f_Rd)
            M_pl_Rd = _plastic_moment(member, forces, calc, flanges)
            calc.fails_if(M_pl_Rd == 0, "the axial force leaves no plastic moment")
            calc.verify(M / M_pl_Rd + maximum(1 - M_f_Rd / M_pl_Rd, 0) * (2 * eta_3 - 1) ** 2, at_most=1, what=what)
