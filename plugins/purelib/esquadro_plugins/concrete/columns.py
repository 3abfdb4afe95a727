"""What the column methods share: slenderness, end moments, and the senses in which moments may act."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis import section as core
from esquadro.model import RCColumn
from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    exceeds,
    largest,
    maximum,
    minimum,
    named,
    sign,
    smallest,
    solver,
    sqrt,
    total,
    where,
)
from esquadro_plugins.concrete.geometry import FACES, Axis, bar_levels, depth, y_t
from esquadro_plugins.concrete.shared import formulas, needs_bars

AXES: tuple[Axis, Axis] = ("y", "z")
TRANSVERSE = "a moment more than 0.1 M_A off the line between the end moments marks a transverse load"
SYMMETRY = "symmetric means that the centroids of bars and concrete lie within 1 % of the depth from its middle"


def _by_axis(unit: str | None, name: str) -> Callable[[Callable[[View, Axis], Value]], Callable[[View, Axis], Value]]:
    def register(function: Callable[[View, Axis], Value]) -> Callable[[View, Axis], Value]:
        for axis in AXES:
            formulas.formula(unit, name=f"{name}_{axis}", members=RCColumn)(lambda member, a=axis: function(member, a))
        return lambda member, axis: getattr(member, f"{name}_{axis}")

    return register


@_by_axis("m", "L_cr")
def buckling_length(member: View, axis: Axis) -> Value:
    return member.length


@_by_axis("", "lambda")
def slenderness_ratio(member: View, axis: Axis) -> Value:
    return buckling_length(member, axis) / sqrt(getattr(member.section, f"I{axis}") / member.section.A)


def _bar_offsets(member: View, axis: Axis) -> Value:
    return bar_levels(member, FACES[axis][0]) - y_t(member, FACES[axis][0])


@_by_axis("cm**4", "Is")
def steel_inertia(member: View, axis: Axis) -> Value:
    return total(member.bar_areas * _bar_offsets(member, axis) ** 2)


@_by_axis(None, "is_symmetric")
def is_symmetric(member: View, axis: Axis) -> Value:
    h = depth(member, axis)
    bars = total(member.bar_areas * _bar_offsets(member, axis)) / total(member.bar_areas)
    return maximum(abs(bars), abs(y_t(member, FACES[axis][0]) - h / 2)) <= 0.01 * h


def needs_lengths(member: View, calc: Calc) -> None:
    needs_bars(member, calc)
    for axis in AXES:
        calc.needs(buckling_length(member, axis), "the column has no `length`; give it")
    if not member.braced and any(member.given(f"L_cr_{axis}") is None for axis in AXES):
        calc.note("an unbraced column takes its length for a missing L_cr: the forces must include the frame's sway")


def skew_slenderness(member: View) -> Value:
    """The slenderness about the weak principal axis if that is neither y nor z; else zero."""
    section = member.section
    if section.shape != "polygon":
        return 0
    I_v = (section.Iy + section.Iz) / 2 - sqrt((section.Iy - section.Iz) ** 2 / 4 + section.Iyz**2)
    weakest = maximum(member.L_cr_y, member.L_cr_z) / sqrt(I_v / section.A)
    return where(abs(section.Iyz) > 0.01 * sqrt(section.Iy * section.Iz), weakest, 0)


SKEW = "the column is slender about a principal axis that is neither y nor z; turn the outline to its principal axes"


class EndMoments(NamedTuple):
    """`M_A` is a magnitude, and `M_B` positive in single curvature. `sense` is M_A's sign, or 0 if either may hold."""

    M_A: Value
    M_B: Value
    sense: Value


def end_moments(member: View, forces: Forces, calc: Calc, axis: Axis) -> EndMoments:
    """A case's first-order moments. Under transverse load, or without a diagram, the largest acts throughout."""
    M = getattr(forces, f"M{axis}")
    M_A = calc.let(f"M_A_{axis}", largest(abs(M)), "kN*m")
    M_B = M_A
    if member.braced and member.length is not None and len(M) > 1:
        start, end = named("M_start", M[0], "kN*m"), named("M_end", M[-1], "kN*m")
        off_line = named("off_line", largest(abs(M - start - (end - start) * forces.x / member.length)), "kN*m")
        is_straight = forces.is_diagram & (maximum(abs(start), abs(end)) >= M_A) & ~exceeds(off_line, 0.1 * M_A)
        M_B = where(is_straight, sign(start * end) * minimum(abs(start), abs(end)), M_A)
    return EndMoments(M_A, calc.let(f"M_B_{axis}", M_B, "kN*m"), named(f"sense_{axis}", sign(largest(M) + smallest(M))))


def _in_each_sense(
    solve: Callable[..., Floats], section: core.Sections, N: Floats, *signed: tuple[Floats, Floats]
) -> Floats:
    """The largest answer over the senses that the moments may have: each is given with its sense, or 0 for both."""
    section, N, *flat = np.broadcast_arrays(section, N, *(value for pair in signed for value in pair))
    moments, senses, worst = flat[::2], flat[1::2], np.zeros(N.shape)
    for signs in product((1, -1), repeat=len(signed)):
        may = [np.where(M == 0, s > 0, s * sense >= 0) for s, M, sense in zip(signs, moments, senses, strict=True)]
        if (at := np.all(may, axis=0)).any():
            worst[at] = np.maximum(
                worst[at], solve(at, section[at], N[at], *(s * M[at] for s, M in zip(signs, moments, strict=True)))
            )
    return worst


@solver("")
def utilisation(section: core.Sections, N: Floats, My: Floats, Mz: Floats, sense_y: Floats, sense_z: Floats) -> Floats:
    """The section's utilisation under moments given as magnitudes, in the worse sense where either may hold."""
    return _in_each_sense(lambda _, *forces: core.utilisation(*forces), section, N, (My, sense_y), (Mz, sense_z))


@solver("kN*m")
def pin_ended_moment(
    section: core.Sections, N: Floats, M_A: Floats, M_B: Floats, length: Floats, sense: Floats, *, axis: Axis
) -> Floats:
    """The largest moment of the general method; infinite without equilibrium."""
    N, M_A, M_B, length, _ = np.broadcast_arrays(N, M_A, M_B, length, np.empty(np.shape(section)))

    def solve(at: Value, some: core.Sections, N: Floats, M: Floats) -> Floats:
        return core.column_moment(some, N, M, np.where(M < 0, -1, 1) * M_B[at], length[at], axis)

    return _in_each_sense(solve, section, N, (M_A, sense))
