"""6.3.2: lateral-torsional buckling."""

from typing import NamedTuple

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, clip, minimum, named, published, sqrt, where
from esquadro_plugins.en1993.buckling import A, B, C, D, reduction
from esquadro_plugins.en1993.effective import has_effective_section
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.critical import euler
from esquadro_plugins.steel.diagrams import Diagram, moment_factor_C1
from esquadro_plugins.steel.members import buckles_as_covered
from esquadro_plugins.steel.shared import Peaks


class Lateral(NamedTuple):
    C1: Value
    chi_LT: Value


def critical_moment(member: View, C1: Value = 1, height: Value = None) -> Value:
    """Between fork supports. `height` is C2 z_g."""
    s = member.section
    I = s.Iz if member.ltb_axis == "y" else s.Iy
    N_z = named("N_z", euler(member, I, member.L_b), "kN")
    squared = s.Cw / I + member.G * s.J / N_z
    return C1 * N_z * (sqrt(squared) if height is None else sqrt(squared + height**2) - height)


def elastic_moment(member: View, diagram: Diagram, calc: Calc) -> tuple[Value, Value]:
    """C1 and M_cr."""
    buckles_as_covered(member, calc)
    if member.cantilever:
        calc.applies_if(member.M_cr is not None or member.C1 is not None, "a cantilever must give `M_cr` or `C1`")
    C1 = calc.let("C1", 1) if member.cantilever and member.C1 is None else moment_factor_C1(diagram, calc)
    if member.M_cr is not None:
        return C1, calc.let("M_cr", member.M_cr, "kN*m")
    calc.note("the load is taken at the shear centre; give `z_g` and `C2` if it is above", when=member.z_g is None)
    height = None if member.z_g is None else member.C2 * member.z_g
    return C1, calc.let("M_cr", critical_moment(member, C1, height), "kN*m")


def _kc(member: View, diagram: Diagram, C1: Value) -> Value:
    """Table 6.6. The floor keeps to its rows for a distributed load with fixed ends."""
    if member.kc is not None:
        return member.kc
    from_C1 = clip(1 / sqrt(C1), 0.91, 1)
    if member.C1 is not None or member.cantilever:
        return from_C1
    return where(diagram.spans(member.L_b) & diagram.is_straight, 1 / (1.33 - 0.33 * diagram.psi), from_C1)


def lateral_reduction(member: View, diagram: Diagram, calc: Calc, W: Value) -> Lateral:
    p, s = member.parameters, member.section
    C1, M_cr = elastic_moment(member, diagram, calc)
    l = calc.let("lambda_bar_LT", sqrt(W * member.fy / M_cr), clause="6.3.2.2(1)")
    if s.shape != "i":
        chi = reduction(l, calc.let("alpha_LT", D), calc.let, "phi_LT")
        return Lateral(C1, calc.let("chi_LT", chi, clause="(6.56)"))
    is_rolled_method = p.ltb_method == "rolled"
    curves = (C, D) if s.welded else (B, C) if is_rolled_method else (A, B)
    alpha = calc.let("alpha_LT", where(s.h / s.b <= 2 + 1e-9, *curves), clause="tables 6.3 to 6.5")
    if is_rolled_method:
        phi = calc.let("phi_LT", (1 + alpha * (l - p.lambda_LT_0) + p.beta_LT * l**2) / 2)
        chi, clause = minimum(1 / (phi + sqrt(phi**2 - p.beta_LT * l**2)), 1, 1 / l**2), "(6.57)"
    else:
        chi, clause = reduction(l, alpha, calc.let, "phi_LT"), "(6.56)"
    if is_rolled_method if p.ltb_f is None else p.ltb_f:
        chi = calc.let("chi_LT_0", chi, clause=clause)
        kc = calc.let("kc", _kc(member, diagram, C1), clause="table 6.6")
        f = calc.let("f", minimum(1 - 0.5 * (1 - kc) * (1 - 2 * (l - 0.8) ** 2), 1), clause="6.3.2.3(2)")
        chi, clause = minimum(chi / f, 1, 1 / l**2), "(6.58)"
    else:
        calc.let("f", 1)
    return Lateral(C1, calc.let("chi_LT", chi, clause=clause))


@en1993.rule(
    clause="6.3.2",
    members=SteelMember,
    over="case",
    evidence=published("ECCS 119, 2006, example 5; Schneider, Bautabellen, example 8-41"),
    ours=(
        "C1 of a diagram is López and Serna's, held to the exact value between fork supports",
        "kc of a curved diagram is 1/sqrt(C1), and at least 0.91",
    ),
)
def lateral_torsional_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Lateral-torsional buckling."""
    axis = member.ltb_axis
    calc.only_if(axis is not None)
    M = getattr(Peaks(member, forces), f"M{axis}")
    calc.only_if(M > 0)
    has_effective_section(member, calc, getattr(member, f"class_M{axis}"))
    W = getattr(member, f"W_{axis}")
    chi_LT = lateral_reduction(member, Diagram(member, forces, f"M{axis}"), calc, W).chi_LT
    M_b_Rd = calc.let("M_b_Rd", chi_LT * W * member.fy / member.parameters.gamma_M1, "kN*m", clause="(6.55)")
    calc.verify(M, at_most=M_b_Rd, what="the member buckles sideways")
