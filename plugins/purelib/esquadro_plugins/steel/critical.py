"""Buckling lengths and elastic critical loads, on the principal axes.

A length of zero is continuous restraint: its critical load is infinite, and is not reported.
"""

from math import inf, pi
from typing import Any

import numpy as np

from esquadro.model import SteelLineMember
from esquadro.rules import Calc, Value, View, maximum, minimum, solver, sqrt, where
from esquadro_plugins.steel.shared import formula

for _name in ("L_cr_y", "L_cr_z", "L_cr_t", "L_b"):
    formula("m", name=_name, step=False)(lambda member: member.length)


def has_buckling_lengths(member: View, calc: Calc) -> None:
    """A cantilever's own length would be an unsafe default."""
    if member.cantilever:
        fields = ("L_cr_y", "L_cr_z") if member.section.is_tube else ("L_cr_y", "L_cr_z", "L_cr_t")
        reason = "a cantilever in compression must give `L_cr_y`, `L_cr_z` and `L_cr_t`"
        calc.applies_if(all(member.given(field) is not None for field in fields), reason)


@formula(None)
def I_1(member: View) -> Value:
    """The second moment that goes with `L_cr_y`: on an angle or a zed, the major principal one."""
    return member.section.Iu if member.section.is_skew else member.section.Iy


@formula(None)
def I_2(member: View) -> Value:
    """The one that goes with `L_cr_z`."""
    return member.section.Iv if member.section.is_skew else member.section.Iz


@formula("mm")
def r_0(member: View) -> Value:
    """The polar radius of gyration about the shear centre."""
    section = member.section
    return sqrt((section.Iy + section.Iz) / section.A + section.y_0**2 + section.z_0**2)


def euler(member: View, I: Value, length: Value) -> Value:
    return pi**2 * member.E * I / length**2


def torsional(member: View, length: Value) -> Value:
    """The load of torsional buckling over a length."""
    section = member.section
    return where(length > 0, (member.G * section.J + pi**2 * member.E * section.Cw / length**2) / member.r_0**2, inf)


@formula("kN", members=SteelLineMember)
def N_cr_y(member: View) -> Value:
    return euler(member, member.I_1, member.L_cr_y)


@formula("kN", members=SteelLineMember)
def N_cr_z(member: View) -> Value:
    return euler(member, member.I_2, member.L_cr_z)


@formula("kN", members=SteelLineMember)
def N_cr_t(member: View) -> Value:
    """None for a tube."""
    return None if member.section.is_tube else torsional(member, member.L_cr_t)


@solver("kN")
def _lowest_coupled_root(N_y: Any, N_z: Any, N_t: Any, u: Any, v: Any) -> Any:
    """The cubic of flexural-torsional buckling, as a symmetric eigenproblem in 1/N so that a load may be infinite."""
    a, b, c, u, v = np.broadcast_arrays(1 / N_y, 1 / N_z, 1 / N_t, u, v)
    matrix = np.zeros((*a.shape, 3, 3))
    matrix[..., 0, 0], matrix[..., 1, 1], matrix[..., 2, 2] = a, b, c
    matrix[..., 2, 0], matrix[..., 2, 1] = u * np.sqrt(a * c), v * np.sqrt(b * c)
    return 1 / np.linalg.eigvalsh(matrix)[..., -1]


@formula("kN", members=SteelLineMember)
def N_cr_tf(member: View) -> Value:
    """None where the shear centre is at the centroid."""
    section = member.section
    if section.is_centred:
        return None
    u, v = section.u_0 / member.r_0, section.v_0 / member.r_0
    if not section.is_monosymmetric:
        return _lowest_coupled_root(member.N_cr_y, member.N_cr_z, member.N_cr_t, u, v)
    # Bending along the axis of symmetry stands alone.
    N, N_t = where(abs(u) > abs(v), member.N_cr_y, member.N_cr_z), member.N_cr_t
    return 2 / (1 / N + 1 / N_t + sqrt((1 / N - 1 / N_t) ** 2 + 4 * (u**2 + v**2) / (N * N_t)))


@formula("kN", members=SteelLineMember)
def N_cr(member: View) -> Value:
    loads = (member.N_cr_y, member.N_cr_z, member.N_cr_t, member.N_cr_tf)
    return minimum(*(load for load in loads if load is not None))


@formula("", members=SteelLineMember, step=False)
def L_cr_over_i(member: View) -> Value:
    """The greater slenderness about the principal axes."""
    A = member.section.A
    return maximum(member.L_cr_y / sqrt(member.I_1 / A), member.L_cr_z / sqrt(member.I_2 / A))
