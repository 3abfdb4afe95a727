"""The conditions of detailing that read alike in the standards, with their limits left open."""

from collections.abc import Callable
from typing import Any

import numpy as np

from esquadro.rules import Calc, Forces, Standard, Value, View, at_largest, maximum
from esquadro.units import mm
from esquadro_plugins.concrete import arrangement
from esquadro_plugins.concrete.geometry import outer_spacing
from esquadro_plugins.concrete.shared import Rule, is_strip, needs_bars

CROSS_TIES = "the distance to a corner bar runs from centre to centre"


def rules_of(standard: Standard) -> Callable[..., Callable[[Rule], Rule]]:
    """A standard's `rule`, with the defaults of detailing."""
    defaults: dict[str, Any] = {"over": "member", "when": is_strip, "detailing": True}
    return lambda **details: standard.rule(**defaults | details)


def has_stirrups_rule(member: Any) -> bool:
    return member.type != "rc_slab" or member.section.stirrups is not None


def worst_pair(clear: Value, needed: Value) -> tuple[Value, Value]:
    """The clear spacing of the pair of bars that lacks most, and what that pair needs."""
    lack = needed / maximum(clear, 1e-6 * mm)
    return at_largest(lack, clear), at_largest(lack, needed)


def verify_clear_spacing(member: View, calc: Calc) -> None:
    """By the standard's formulas `clear_spacing` and `clear_spacing_min`."""
    needs_bars(member, calc)
    arrangement.needs_single_bars(member, calc)
    if len(member.section.bars) > 1:
        calc.verify(member.clear_spacing, at_least=member.clear_spacing_min, what="the bars lie too close together")


def verify_slab_spacing(member: View, forces: Forces, calc: Calc, s_max: Value) -> None:
    """The main bars of each face that some row stretches."""
    s_max = calc.let("s_max", s_max, "mm")
    hogs = forces.least("My") < 0
    for face, is_stretched in (("bottom", (forces.greatest("My") > 0) | ~hogs), ("top", hogs)):
        with calc.when(is_stretched):
            spacing = calc.let(f"s_{face}", outer_spacing(member, face), "mm")  # type: ignore[arg-type]
            calc.verify(spacing, at_most=s_max, what="the bars lie too far apart")


def has_torsion(forces: Forces) -> Value:
    return (forces.least("T") < 0) | (forces.greatest("T") > 0)


def verify_torsion_spacing(member: View, forces: Forces, calc: Calc) -> None:
    with calc.when(has_torsion(forces)):
        calc.verify(member.face_spacing, at_most=350 * mm, what="with torsion, the bars lie too far apart")
        if member.section.shape in ("rectangle", "tee"):
            calc.fails_if(member.bare_corners > 0, "torsion needs a bar in each corner")


def verify_corners(member: View, calc: Calc, in_circle: int) -> None:
    """A column has a bar at each corner, or enough of them round a circle."""
    if member.section.shape == "circle":
        calc.fails_if(np.bool_(len(member.section.bars) < in_circle), f"a round column needs {in_circle} bars")
    else:
        calc.fails_if(member.bare_corners > 0, "a column needs a bar at each corner")


def has_cross_ties(member: View, calc: Calc) -> Value:
    """Whether inner bars are taken to be held; if so, the result says it."""
    stirrups = member.section.stirrups
    if member.section.shape == "circle":
        return np.True_
    calc.fails_if(stirrups.legs < 2, "a tie must be closed, with two legs or more")
    assumed = stirrups.legs > 2 if member.section.shape == "rectangle" else np.True_
    calc.note("cross-ties are taken to hold every bar that is not near a corner", when=assumed)
    return assumed


def leg_spacing(member: View, calc: Calc) -> Value:
    """Of legs spread evenly across the web."""
    stirrups = member.section.stirrups
    width = maximum(0, member.bw - 2 * member.cover - stirrups.diameter)
    return calc.let("leg_spacing", width / maximum(1, stirrups.legs - 1), "mm")
