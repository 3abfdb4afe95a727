"""Sections 11.3.3.4.3, 15.3 and 15.8: slenderness, minimum moment and local second-order effects."""

from math import radians

import numpy as np

from esquadro.analysis import section as core
from esquadro.model import RCColumn
from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    clip,
    cos,
    exceeds,
    largest,
    listed,
    maximum,
    minimum,
    sin,
    sqrt,
    where,
)
from esquadro.units import mm
from esquadro_plugins.concrete import bending, columns, laws
from esquadro_plugins.concrete.columns import AXES, EndMoments, buckling_length, is_symmetric, slenderness_ratio
from esquadro_plugins.concrete.geometry import Axis, depth
from esquadro_plugins.nbr6118.standard import BASTOS, nbr6118

_UNCONFIRMED = "eta_c does not enter nu"
_OURS = (
    columns.SYMMETRY,
    "in the general method eta_c scales the peak of 1.10 fcd",
    "above a slenderness of 140, the further factor multiplies all the forces",
)
_ELLIPSE = listed(*(radians(angle) for angle in range(0, 360, 15)))


@nbr6118.formula("")
def lambda_max(member: View) -> Value:
    return maximum(member.lambda_y, member.lambda_z)


@nbr6118.rule(clause="15.8.1", members=RCColumn)
def slenderness(member: View, forces: Forces, calc: Calc) -> None:
    """Limit of slenderness."""
    calc.only_if((forces.N < 0) & forces.leads(-forces.N))
    columns.needs_lengths(member, calc)
    greatest = maximum(member.lambda_max, columns.skew_slenderness(member))
    with calc.when(~exceeds(calc.let("N_lim", 0.10 * member.fcd * member.section.A, "kN"), -forces.N)):
        calc.verify(greatest, at_most=200, what="the column is too slender")


def _is_beyond(member: View, axis: Axis, slenderness: Value) -> Value:
    return exceeds(slenderness_ratio(member, axis), slenderness)


def _factored(member: View, force: Value) -> Value:
    """15.8.1: a further factor on the forces of a very slender column."""
    return where(member.lambda_max > 140, (1 + (member.lambda_max - 140) / 140) * force, force)


def deforming_concrete(member: View) -> Value:
    """15.3.1: the law for deformations, stretched by creep."""
    stretch = 1 if member.creep is None else 1 + member.creep
    strains = (stretch * member.eps_c2, stretch * member.eps_cu, member.n_parabola)
    return laws.law(core.ParabolaRectangle, 1.10 * member.eta_c * member.fcd, *strains)


@nbr6118.formula(None)
def deforming_section(member: View) -> Value:
    return laws.section_with(member, deforming_concrete(member), laws.design_steel(member))


def _minimum_moment(member: View, calc: Calc, N: Value, axis: Axis) -> Value:
    return calc.let(f"M_min_{axis}", N * (15 * mm + 0.03 * depth(member, axis)), "kN*m", clause="11.3.3.4.3")


def _standard_column(member: View, calc: Calc, N: Value, M_1: Value, axis: Axis) -> Value:
    """The total moment by an approximate method, from the first-order moment alpha_b M_A."""
    h, Le = depth(member, axis), buckling_length(member, axis)
    calc.applies_if(~_is_beyond(member, axis, 90), 'above a slenderness of 90, set second_order = "general"')
    calc.applies_if(is_symmetric(member, axis), 'the section is not symmetric; set second_order = "general"')
    if member.second_order == "curvature":
        nu = calc.let("nu", N / (member.section.A * member.fcd))
        curvature = calc.let(f"curvature_{axis}", 0.005 / (h * maximum(1, nu + 0.5)), "1/m", clause="15.8.3.3.2")
        return M_1 + N * Le**2 / 10 * curvature
    calc.applies_if(member.section.shape == "rectangle", "the approximate stiffness holds for rectangles only")
    B = calc.let(f"B_{axis}", h**2 * N - N * Le**2 / 320 - 5 * h * M_1, "kN*m**2", clause="15.8.3.3.3")
    return (sqrt(B**2 + 20 * h * N * h**2 * M_1) - B) / (10 * h)


def _general_method(member: View, calc: Calc, N: Value, moments: EndMoments, axis: Axis) -> Value:
    """15.8.3.2, on the forces over gamma_f3."""
    if member.creep is None:
        calc.applies_if(~_is_beyond(member, axis, 90), "above a slenderness of 90 the column needs `creep`")
    gamma_f3, (M_A, M_B, sense) = member.parameters.gamma_f3, moments
    loads = (-N / gamma_f3, M_A / gamma_f3, M_B / gamma_f3)
    M = columns.pin_ended_moment(member.deforming_section, *loads, buckling_length(member, axis), sense, axis=axis)
    calc.fails_if(np.isinf(M), "the column is unstable: no equilibrium exists")
    return gamma_f3 * M


def _total_moment(
    member: View, calc: Calc, N: Value, moments: EndMoments, alpha_b: Value, is_slender: Value, axis: Axis
) -> Value:
    with calc.when(is_slender):
        if member.second_order == "general":
            M = _general_method(member, calc, N, moments, axis)
        else:
            M = _standard_column(member, calc, N, alpha_b * moments.M_A, axis)
    return where(is_slender, maximum(moments.M_A, M), moments.M_A)


@nbr6118.rule(
    clause="15.8",
    members=RCColumn,
    over="case",
    evidence=BASTOS,
    unconfirmed=_UNCONFIRMED,
    ours=(columns.TRANSVERSE, *_OURS),
)
def second_order(member: View, forces: Forces, calc: Calc) -> None:
    """Local second-order effects about both axes together."""
    calc.only_if(largest(-forces.N) > 0)
    columns.needs_lengths(member, calc)
    N = calc.let("N_Ed", _factored(member, largest(-forces.N)), "kN")
    first_order, limits, totals = {}, {}, []
    for axis in AXES:
        M_A, M_B, sense = columns.end_moments(member, forces, calc, axis)
        M_A, M_B, M_min = _factored(member, M_A), _factored(member, M_B), _minimum_moment(member, calc, N, axis)
        alpha_b = where(M_min > M_A, 1, maximum(0.4, 0.6 + 0.4 * M_B / M_A))
        alpha_b = calc.let(f"alpha_b_{axis}", alpha_b, clause="15.8.2")
        limit = clip((25 + 12.5 * M_A / (N * depth(member, axis))) / alpha_b, 35, 90)
        limits[axis] = calc.let(f"lambda_lim_{axis}", limit, clause="15.8.2")
        first_order[axis] = EndMoments(M_A, M_B, sense), alpha_b, _is_beyond(member, axis, limits[axis])
    calc.applies_if(columns.skew_slenderness(member) <= minimum(*limits.values()), columns.SKEW)
    (about_y, _, slender_y), (about_z, _, slender_z) = first_order.values()
    if member.second_order == "general":
        is_plane = (about_y.M_A == 0) | (about_z.M_A == 0) | ~(slender_y | slender_z)
        calc.applies_if(is_plane, "the general method is covered for bending in one plane only")
    for axis in AXES:
        totals.append(calc.let(f"M_tot_{axis}", _total_moment(member, calc, N, *first_order[axis], axis), "kN*m"))
    section, what = member.ultimate_section, "the total moments exceed the section's resistance"
    with calc.when(slender_y | slender_z):
        calc.verify(columns.utilisation(section, -N, *totals, about_y.sense, about_z.sense), at_most=1, what=what)
    with calc.when(~(slender_y | slender_z)):
        calc.verify(largest(bending.utilisation(section, forces.N, forces.My, forces.Mz)), at_most=1, what=what)


@nbr6118.rule(clause="11.3.3.4.3, 15.3.2", members=RCColumn, evidence=BASTOS, unconfirmed=_UNCONFIRMED, ours=_OURS)
def minimum_moment(member: View, forces: Forces, calc: Calc) -> None:
    """The elliptical envelope of the minimum moments, with their second-order effects."""
    # The envelope and the utilisation grow with the compression, so the largest governs.
    calc.only_if((forces.N < 0) & forces.leads(-forces.N))
    columns.needs_lengths(member, calc)
    calc.applies_if(columns.skew_slenderness(member) <= 35, columns.SKEW)
    N, totals = calc.let("N_Ed", _factored(member, -forces.N), "kN"), []
    for axis in AXES:
        M_min = _minimum_moment(member, calc, N, axis)
        M_tot = _total_moment(member, calc, N, EndMoments(M_min, M_min, 0), 1, _is_beyond(member, axis, 35), axis)
        totals.append(calc.let(f"M_tot_min_{axis}", M_tot, "kN*m"))
    around = bending.utilisation(member.ultimate_section, -N, totals[0] * cos(_ELLIPSE), totals[1] * sin(_ELLIPSE))
    calc.verify(largest(around), at_most=1, what="the minimum moments exceed the section's resistance")
