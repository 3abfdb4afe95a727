"""Annex A: the elastic critical stress of plate-like buckling. Levels run from the more compressed edge."""

from collections.abc import Sequence
from math import pi
from typing import NamedTuple

from esquadro.rules import Calc, Value, View, minimum, named, sqrt, where
from esquadro_plugins.en1993_1_5.standard import NU, euler_stress
from esquadro_plugins.steel.reduced import Strip, built_of, sum_of


class Column(NamedTuple):
    """A stiffener with its shares of the plate. `stress` is that at its axis over the one at the edge."""

    level: Value
    stress: Value
    A: Value
    I: Value


def _on_foundation(member: View, calc: Calc, name: str, column: Column, b_1: Value, b_2: Value) -> Value:
    """A.2.2: one column that the plate holds between two rigid edges, with its stress scaled to the panel's edge."""
    E, t, a, A, I = member.E, member.t, member.length, column.A, column.I
    b_1, b_2 = named("b_1", b_1, "mm"), named("b_2", b_2, "mm")
    b = named("b", b_1 + b_2, "mm")
    a_c = calc.let(f"a_c{name}", 4.33 * (I * b_1**2 * b_2**2 / (t**3 * b)) ** 0.25, "mm", clause="A.2.2")
    long = 1.05 * E * sqrt(I * t**3 * b) / (A * b_1 * b_2)
    short = pi**2 * E * I / (A * a**2) + E * t**3 * b * a**2 / (4 * pi**2 * (1 - NU**2) * A * b_1**2 * b_2**2)
    return calc.let(f"sigma_cr_sl{name}", where(a >= a_c, long, short), "MPa", clause="A.2.2") / column.stress


def one_column(member: View, calc: Calc, column: Column) -> Value:
    return _on_foundation(member, calc, "", column, column.level, member.h_w - column.level)


def two_columns(member: View, calc: Calc, first: Column, second: Column) -> Value:
    """Each with the other as a rigid edge, and both as one at the resultant of their forces."""
    F_1, F_2 = first.A * first.stress, second.A * second.stress
    share = named("share_2", F_2 / (F_1 + F_2))
    level = calc.let("y_lumped", first.level + share * (second.level - first.level), "mm")
    stress = named("psi_lumped", first.stress + share * (second.stress - first.stress))
    lumped = Column(level, stress, first.A + second.A, first.I + second.I)
    return minimum(
        _on_foundation(member, calc, "_1", first, first.level, second.level - first.level),
        _on_foundation(member, calc, "_2", second, second.level - first.level, member.h_w - second.level),
        _on_foundation(member, calc, "_lumped", lumped, level, member.h_w - level),
    )


def is_even(member: View) -> Value:
    """Whether the flats are alike and cut the web into equal bays, within 1 %."""
    flats: Sequence[View] = list(member.stiffeners)
    bay, even = member.h_w / (len(flats) + 1), True
    for number, flat in enumerate(flats, 1):
        alike = (abs(flat.h / flats[0].h - 1) <= 0.01) & (abs(flat.t / flats[0].t - 1) <= 0.01)
        even = alike & (abs(flat.position - number * bay) <= 0.01 * bay) & even
    return named("is_even", even)


def orthotropic(member: View, calc: Calc, psi: Value) -> Value:
    """A.1: three or more equal stiffeners, smeared over the plate."""
    h_w, t, alpha = member.h_w, member.t, member.length / member.h_w
    calc.applies_if(
        is_even(member) & (psi >= 0.5) & (alpha >= 0.5),
        "annex A does not cover this layout; give `sigma_cr_p` from a `plate_buckling` analysis",
    )
    flats = [Strip(flat.h * flat.t, (t + flat.h) / 2, flat.h) for flat in member.stiffeners]
    gamma = calc.let("gamma", built_of([Strip(h_w * t, 0, t), *flats], "plate").I / (h_w * t**3 / 10.92), clause="A.1")
    delta = calc.let("delta", sum_of([flat.area for flat in flats]) / (h_w * t), clause="A.1")
    k = where(alpha <= gamma**0.25, 2 * ((1 + alpha**2) ** 2 + gamma - 1) / alpha**2, 4 * (1 + sqrt(gamma)))
    return calc.let("k_sigma_p", k / ((psi + 1) * (1 + delta)), clause="A.1") * euler_stress(member, h_w)
