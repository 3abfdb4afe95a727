"""What the rules of any standard ask of a hot-rolled member: its flats, its holes, its concentrated forces."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from esquadro.model import SteelMember
from esquadro.rules import Calc, Value, View, holds, hypot, minimum, named
from esquadro_plugins.steel.governing import Candidate, verify_worst
from esquadro_plugins.steel.shared import Peaks, formula

# `calc.let`, or `named` where another rule has already shown the steps.
AXES = ("y", "z")
FLANGED = ("i", "u")


@formula("mm", step=False)
def web_flat(member: View) -> Value:
    """Of an I or a channel, between the fillets."""
    section = member.section
    return section.h - 2 * section.tf - 2 * section.r


@formula(None, members=SteelMember)
def ltb_axis(member: View) -> str | None:
    """The axis whose moment can buckle the member sideways, if there is one."""
    section = member.section
    if section.shape in ("chs", "angle") or not holds(member.L_b > 0):
        return None
    if holds(abs(section.Iy - section.Iz) < 1e-6 * section.Iy):
        return None
    return "y" if holds(section.Iy > section.Iz) else "z"


def buckles_as_covered(member: View, calc: Calc) -> None:
    reason = "lateral-torsional buckling of an open section under Mz is not covered"
    calc.applies_if(member.ltb_axis == "y" or member.section.is_tube, reason)


def holed_flange(member: View, calc: Calc) -> tuple[Value, Value] | None:
    """The gross and net areas of the one flange that is taken to have all the holes; None without `A_net`."""
    section = member.section
    # A net area that only rounds the gross one is no hole.
    if member.given("A_net") is None or not holds(member.A_holed < 0.998 * section.A):
        return None
    calc.applies_if(section.shape in FLANGED, "bending of a tube with holes is not covered")
    return section.b * section.tf, section.b * section.tf - section.A + member.A_holed


def shear_on(peaks: Peaks, axis: str) -> Value:
    """The shear along an axis. A round tube has no axes, and takes the resultant."""
    V = getattr(peaks, f"V{axis}")
    if peaks.member.section.shape != "chs":
        return V
    return named("V_Ed", peaks.over(hypot(peaks.forces.Vy, peaks.forces.Vz)) * (V > 0), "kN")


def note_defaults_in_tension(member: View, calc: Calc) -> None:
    is_whole = member.given("A_net") is None and member.connection is None
    calc.note("no holes are deducted; give `A_net` or `connection`", when=is_whole)


def has_concentrated_forces(member: SteelMember) -> bool:
    return bool(member.concentrated_forces)


def to_nearer_end(member: View, force: View) -> Value:
    return named("end", minimum(force.x, member.length - force.x), "mm")


def verify_forces(calc: Calc, forces: Sequence[View], resistance: Callable[[View, Calc], Value], what: str) -> None:
    """Verifies the worst of some concentrated forces, and names its case."""
    worst = verify_worst(calc, [Candidate(force.F, partial(resistance, force)) for force in forces], what)
    calc.name_case(np.array([force.case for force in forces], object)[worst])
