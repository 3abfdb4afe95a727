"""The method, its range, and what depends on the cap alone."""

from functools import partial
from math import pi
from typing import Annotated

import numpy as np

from esquadro.rules import (
    Calc,
    Parameters,
    Standard,
    Value,
    View,
    all_of,
    clip,
    hypot,
    largest,
    maximum,
    minimum,
    raw,
    where,
)
from esquadro.units import MPa, Ratio, Within
from esquadro_plugins.araujo import group
from esquadro_plugins.araujo.member import PileCap


class AraujoParameters(Parameters):
    gamma_c: Annotated[Ratio, Within(1, 3)] = Ratio(1.5)
    gamma_s: Annotated[Ratio, Within(1, 3)] = Ratio(1.15)


araujo = Standard(
    "araujo:2018",
    "Araújo (2018), an iterative method for rigid pile caps",
    source="J. M. Araújo, Revista Portuguesa de Engenharia de Estruturas III-6 (2018), 5-16.",
    parameters=AraujoParameters,
)
formula = partial(araujo.formula, members=PileCap)
geometry = partial(formula, step=False)


@araujo.scope(PileCap)
def rigid_cap(member: View, calc: Calc) -> None:
    b, h = member.column.b, member.column.h
    clear = hypot(maximum(0, abs(member.y) - b / 2), maximum(0, abs(member.z) - h / 2))
    calc.applies_if(all_of(clear < 2 * member.h), "the cap is flexible: a pile is 2 h or more from the column")
    calc.applies_if(member.concrete.fck <= 50 * MPa, "the method's tests end at fck = 50 MPa")
    calc.applies_if(member.r > 0, "no pile stands beside the column; check the bursting by a strut_and_tie model")


@formula("MPa")
def fcd(member: View) -> Value:
    return member.concrete.fck / member.parameters.gamma_c


@formula("MPa")
def fyd(member: View) -> Value:
    return member.rebar.fyk / member.parameters.gamma_s


@formula("MPa")
def fcd1(member: View) -> Value:
    return 0.85 * member.fcd


@formula("MPa")
def fcd2(member: View) -> Value:
    return 0.60 * (1 - member.concrete.fck / (250 * MPa)) * member.fcd


@formula("")
def xi_lim(member: View) -> Value:
    return where(member.concrete.fck <= 35 * MPa, 0.45, 0.35)


@formula(None)
def pile_names(member: View) -> Value:
    return tuple(member.arrays.piles)


@geometry("cm")
def y(member: View) -> Value:
    return np.array([y for y, _ in member.arrays.piles.values()])


@geometry("cm")
def z(member: View) -> Value:
    return np.array([z for _, z in member.arrays.piles.values()])


@geometry("cm")
def phi(member: View) -> Value:
    return member.pile.d if member.pile.shape == "circle" else member.pile.b


@formula("cm**2")
def A_p(member: View) -> Value:
    return pi * member.phi**2 / 4 if member.pile.shape == "circle" else member.phi**2


@formula("cm**2")
def A_c(member: View) -> Value:
    return member.column.b * member.column.h


@formula("cm**2")
def A_b(member: View) -> Value:
    return group.convex_hull(member.y, member.z, member.phi)


@formula("")
def eta(member: View) -> Value:
    return member.A_b / member.A_c


@geometry("cm")
def arm_y(member: View) -> Value:
    """How far each pile is beyond the nearer reference section, with its sign."""
    return member.y - clip(member.y, -member.column.b / 4, member.column.b / 4)


@geometry("cm")
def arm_z(member: View) -> Value:
    return member.z - clip(member.z, -member.column.h / 4, member.column.h / 4)


@geometry("cm")
def r_i(member: View) -> Value:
    return hypot(member.arm_y, member.arm_z)


@formula("cm")
def r(member: View) -> Value:
    return largest(member.r_i)


@geometry("")
def share_N(member: View) -> Value:
    return group.shares(raw(member.y), raw(member.z))[0]


@geometry("1/m")
def share_y(member: View) -> Value:
    return group.shares(raw(member.y), raw(member.z))[1]


@geometry("1/m")
def share_z(member: View) -> Value:
    return group.shares(raw(member.y), raw(member.z))[2]


@geometry("")
def row_y(member: View) -> Value:
    return group.rows_of(raw(member.z))


@geometry("")
def row_z(member: View) -> Value:
    return group.rows_of(raw(member.y))


@geometry("")
def in_line(member: View) -> Value:
    return group.stand_in_line(raw(member.y), raw(member.z))


@geometry("")
def in_rows(member: View) -> Value:
    """Whether each pile that pulls on a tie has another in its row to hold the far end."""
    arms_and_rows = ((member.arm_y, member.row_y), (member.arm_z, member.row_z))
    return ~np.any([(abs(raw(arm)) > group.ALIGNED) & group.is_alone(raw(row)) for arm, row in arms_and_rows], (0, 1))


@geometry("")
def is_triangle(member: View) -> Value:
    return ~raw(member.in_line) & (len(member.pile_names) == 3)


@geometry("cm")
def side_arm(member: View) -> Value:
    """The larger part of each strut's plan length along a side of the triangle."""
    return group.side_arms(*map(raw, (member.y, member.z, member.arm_y, member.arm_z))).max(axis=0)


@formula("")
def k(member: View) -> Value:
    """How much the area of a pile has grown at the level of the ties."""
    cover = member.h - member.d
    spread = 1 + 2 * (cover if member.overhang is None else minimum(cover, member.overhang)) / member.phi
    return minimum(4, where(member.in_line, spread, spread**2) if member.ties.transverse is None else spread**2)


for _text in (
    "Any design code: a pass under this method is not one. Its fcd1 exceeds the limit of a compressed node in "
    "NBR 6118, and that of EN 1992-1-1 above fck = 37.5 MPa",
    "Caps unlike those of the method's tests, which had two to four piles and a central load",
    "The capacity of the piles, and the cap's own weight, which is not added",
    "The anchorage of starter bars, and of the ties, which must carry at least 75 % of their force beyond the pile",
    "Bearing under a column of stronger concrete",
    "Suspension, distribution and minimum steel (NBR 6118 22.7, EN 1992-1-1 9.8.1)",
):
    araujo.gap("method", _text, members=PileCap)
