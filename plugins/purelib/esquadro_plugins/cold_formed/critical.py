"""A member's elastic critical loads: local and distortional by finite strips, and lateral-torsional."""

from functools import lru_cache
from math import inf
from typing import Any, Literal

import numpy as np

from esquadro.model import Channel, ColdFormed, Hat, LippedChannel, Zed
from esquadro.rules import Calc, Value, View, maximum, solver, sqrt
from esquadro.units import Length
from esquadro_plugins.cold_formed.analysis import CONSTRAINED
from esquadro_plugins.cold_formed.strips import buckling_of, local_factor
from esquadro_plugins.steel.critical import euler, torsional
from esquadro_plugins.steel.governing import once_for_like_rows

_SHAPES: dict[str, type[ColdFormed]] = {"channel": Channel, "lipped_channel": LippedChannel, "zed": Zed, "hat": Hat}
_FIELDS = ("h", "b", "b2", "t", "r", "coating", "c")
_GIVEN = {"N": "N_cr", "My": "M_cr", "Mz": "Mz_cr"}


@lru_cache(maxsize=16384)
def _loads(shape: str, sizes: tuple[float, ...], force: str, sense: int) -> tuple[float, float, bool]:
    """For a modulus of one, to which both are proportional."""
    section = _SHAPES[shape].from_data({name: Length(size) for name, size in zip(_FIELDS, sizes, strict=False)})
    found = buckling_of(section, 1.0, **{force: float(sense)}, restrained=shape == "zed")
    distortional = inf if found.distortional is None else found.distortional.load_factor
    return local_factor(section, found, 1.0), distortional, found.is_constrained


@once_for_like_rows
def finite_strips(E: Any, *sizes: Any, shape: str, force: str, sense: int) -> Any:
    rows = zip(*(size.tolist() for size in sizes), strict=True)
    local, distortional, constrained = np.array([_loads(shape, row, force, sense) for row in rows]).reshape(-1, 3).T
    return E * local, E * distortional, constrained > 0


_SOLVERS = {unit: solver(unit, unit, None)(finite_strips) for unit in ("kN", "kN*m")}


def critical_load(member: View, calc: Calc, mode: Literal["l", "d"], force: str, sense: int) -> Value:
    """The local or distortional load, for one force in one sense: the member's own, else by finite strips.

    It is infinite for a mode that the section does not have.
    """
    if (given := getattr(member, _GIVEN[force] + mode)) is not None:
        return given
    s = member.section
    sizes = (s.h, s.b, s.b_bottom, s.t, s.r, s.coating, *([s.c] if s.is_lipped else []))
    strips = _SOLVERS["kN" if force == "N" else "kN*m"]
    local, distortional, is_constrained = strips(member.E, *sizes, shape=str(s.shape), force=force, sense=sense)
    if mode == "d":
        calc.note(CONSTRAINED, when=is_constrained)
    return local if mode == "l" else distortional


def twisting_length(member: View) -> Value:
    """The length between restraints against twist, for lateral-torsional buckling under My."""
    return member.L_b if member.given("L_cr_t") is None else member.L_cr_t


def critical_moment_y(member: View, calc: Calc, sense: int, C: Value, height: Value = None) -> Value:
    """Under My, for the moment factor `C`. `height` is that of the load, times its own factor."""
    N_z = calc.let("N_cr_z_LT", euler(member, member.I_2, member.L_b), "kN")
    N_t = calc.let("N_cr_t_LT", torsional(member, twisting_length(member)), "kN")
    arm = height
    if member.section.b2 is not None:  # a narrow flange in compression weakens it; a wide one gets no credit
        wagner = calc.let("j", maximum(sense * member.section.j_z, 0), "mm")
        arm = wagner if arm is None else arm + wagner
    if arm is None:
        M_cr = C * member.r_0 * sqrt(N_z * N_t)
    else:
        M_cr = C * N_z * (sqrt(arm**2 + member.r_0**2 * N_t / N_z) - arm)
    return 0.5 * M_cr if member.section.shape == "zed" else M_cr


def critical_moment_z(member: View, calc: Calc, sense: int) -> Value:
    """Of a channel or a hat under a uniform Mz, which compresses the web if it is positive."""
    N_y = calc.let("N_cr_y_LT", euler(member, member.I_1, member.L_b), "kN")
    N_t = calc.let("N_cr_t_LT", torsional(member, member.L_b), "kN")
    j = calc.let("j", abs(member.section.j_y), "mm")
    root = sqrt(j**2 + member.r_0**2 * N_t / N_y)
    return N_y * (root + j if sense > 0 else root - j)
