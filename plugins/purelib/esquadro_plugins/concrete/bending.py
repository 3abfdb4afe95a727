"""Axial force and bending at the ultimate limit state."""

from math import inf

from esquadro.analysis import section as core
from esquadro.rules import Calc, Forces, Value, View, exceeds, minimum, solver, where
from esquadro_plugins.concrete.geometry import stretched_side
from esquadro_plugins.concrete.shared import needs_bars

RAY = "the utilisation scales N, My and Mz together until they leave the domain"
TENSILE_BARS = "As and d are those of the bars on the stretched side of the gross centroid"

utilisation = solver("")(core.utilisation)
resisting_moment = solver("kN*m")(core.resisting_moment)
neutral_axis_depth = solver("mm")(core.neutral_axis_depth)


def bending_axial(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force and bending about both axes."""
    section, N, My, Mz = member.ultimate_section, forces.N, forces.My, forces.Mz
    if member.section.bars:
        sigma_s = minimum(member.fyd, member.Es * member.eps_c2)
        calc.let("N_Rd_c", member.sigma_cd * member.section.A + member.As_tot * sigma_s, "kN")
        calc.let("N_Rd_t", member.As_tot * member.fyd, "kN")
    calc.verify(utilisation(section, N, My, Mz), at_most=1, what="the forces exceed the section's resistance")
    if calc.is_reporting:
        calc.let("M_Rd", resisting_moment(section, N, My, Mz), "kN*m")
    needs_bars(member, calc)


def depth_of_neutral_axis(member: View, forces: Forces, calc: Calc, least_delta: Value) -> None:
    """x/d at failure against the standard's `x_d_lim`, and any redistribution against its least ratio."""
    calc.only_if(forces.My != 0)
    calc.only_if(forces.leads(where(forces.My != 0, -forces.N, -inf), forces.My > 0))  # compression deepens the axis
    needs_bars(member, calc)
    side = stretched_side(member, forces.My)
    _, d = side.steel(calc)
    x = calc.let("x", neutral_axis_depth(member.ultimate_section, forces.N, side.positive), "mm")
    calc.verify(calc.let("x_d", x / d), at_most=member.x_d_lim, what="the neutral axis is too deep")
    if member.delta is not None:
        calc.verify(member.delta, at_least=least_delta, what="too much moment is redistributed")


def compressed_beam(member: View, forces: Forces, calc: Calc) -> None:
    """Second-order effects in a compressed beam or slab."""
    limit = 0.10 * member.fcd * member.section.A
    calc.only_if(exceeds(-forces.N, limit))
    calc.let("N_lim", limit, "kN")
    calc.applies_if(False, "the compression exceeds 0.10 fcd Ac; model the member as an rc_column")


NARROW = "the beam is too narrow to neglect its lateral instability, which needs a second-order analysis"


def compressed_width(member: View, forces: Forces, calc: Calc) -> Value:
    """A sagging tee's flange; else the web."""
    bw = calc.needs(member.bw, "this shape needs `bw`; give it")
    return where(forces.My > 0, member.section.bf, bw) if member.section.shape == "tee" else bw
