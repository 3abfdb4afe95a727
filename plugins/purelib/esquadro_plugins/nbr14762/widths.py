"""Section 9.2: the effective width method."""

from typing import Any

import numpy as np

from esquadro.rules import Calc, Value, View, maximum, minimum, named, solver, sqrt, where
from esquadro_plugins.steel.governing import once_for_like_rows
from esquadro_plugins.steel.reduced import Gross, Strip, less


def winter(slenderness: Value) -> Value:
    return where(slenderness > 0.673, minimum((1 - 0.22 / slenderness) / slenderness, 1), 1)


def _kept(flat: Value, t: Value, k: Value, E: Value, sigma: Value) -> Value:
    return flat * winter(flat / t / (0.95 * sqrt(k * E / sigma)))


def _width(member: View, calc: Calc, name: str, flat: Value, k: Value, sigma: Value) -> Value:
    lambda_p = calc.let(f"lambda_p_{name}", flat / member.t / (0.95 * sqrt(k * member.E / sigma)), clause="9.2.2")
    return flat * winter(lambda_p)


def _flange(member: View, calc: Calc, flat: Value, sigma: Value, end: str = "") -> tuple[Value, Value]:
    """The widths that a uniformly compressed flange and its lip lose. `end` ends their symbols."""
    if not member.section.is_lipped:
        return flat - calc.let(f"b_eff_flange{end}", _width(member, calc, f"flange{end}", flat, 0.43, sigma), "mm"), 0
    t, d, c = member.t, member.d, member.section.c
    l0 = calc.let(f"lambda_p0{end}", flat / t / (0.623 * sqrt(member.E / sigma)), clause="9.2.3")
    I_a = calc.let(f"I_a{end}", minimum(399 * maximum(0.487 * l0 - 0.328, 0) ** 3, 56 * l0 + 5) * t**4, "mm**4")
    R = calc.let(f"Is_Ia{end}", where(I_a > 0, minimum(t * d**3 / 12 / I_a, 1), 1))
    n = calc.let(f"n{end}", maximum(0.582 - 0.122 * l0, 1 / 3))
    k = calc.let(f"k{end}", minimum(where(c / flat <= 0.25, 3.57, 4.82 - 5 * c / flat) * R**n + 0.43, 4))
    reduced = _width(member, calc, f"flange{end}", flat, k, sigma)
    b_eff = calc.let(f"b_eff_flange{end}", where(l0 > 0.673, reduced, flat), "mm")
    return flat - b_eff, d - calc.let(f"c_eff{end}", R * _width(member, calc, "lip", d, 0.43, sigma), "mm")


def area(member: View, calc: Calc, sigma: Value) -> Value:
    """The effective area at a uniform stress."""
    flange, lip = _flange(member, calc, member.f_top, sigma)
    if member.section.b2 is None:
        lost = 2 * (flange + lip)
    else:
        flange_2, lip_2 = _flange(member, calc, member.f_bottom, sigma, "_2")
        lost = flange + lip + flange_2 + lip_2
    b_eff_web = calc.let("b_eff_web", _width(member, calc, "web", member.w, 4, sigma), "mm")
    return member.section.A - member.t * (lost + member.w - b_eff_web)


@solver("mm", "mm")
@once_for_like_rows
def _web_gap(w: Any, t: Any, face: Any, A: Any, centroid: Any, E: Any, sigma: Any) -> Any:
    """The length and the middle of what a web in bending loses, once the neutral axis has settled.

    Levels run from mid-depth to the compressed `face`, which is at `sigma`. `A` and `centroid` have the whole web.
    """
    axis = centroid
    for _ in range(100):
        psi = (-w / 2 - axis) / (w / 2 - axis)
        b_e = _kept(w, t, 4 + 2 * (1 - psi) + 2 * (1 - psi) ** 3, E, sigma * (w / 2 - axis) / (face - axis))
        first = b_e / (3 - psi)
        second = np.where(psi > -0.236, b_e - first, b_e / 2)
        gap = np.maximum(np.minimum(w / 2 - axis, w) - first - second, 0)
        middle = w / 2 - first - gap / 2
        before, axis = axis, (A * centroid - t * gap * middle) / (A - t * gap)
        if not (unsettled := abs(axis - before) > 1e-11 * w).any():
            break
    return np.where(unsettled, np.nan, gap), middle


def modulus(member: View, calc: Calc, sense: int, sigma: Value) -> Value:
    """The effective modulus under My, with the compressed face at `sigma`. A positive `sense` compresses the top."""
    section, t = member.section, member.t
    flange, lip = _flange(member, calc, member.f_top if sense > 0 else member.f_bottom, sigma)
    losses = [Strip(t * flange, (section.h - section.t) / 2, t)]
    if section.is_lipped:
        losses.append(Strip(t * lip, section.h / 2 - section.c + lip / 2, lip))
    gross = Gross(section.A, sense * section.z_c, section.Iy)
    whole_web = less(gross, losses)
    gap, middle = _web_gap(member.w, t, section.z_max, whole_web.A, whole_web.centroid, member.E, sigma)
    gap = calc.let("b_lost_web", gap, "mm", clause="9.2.2")
    effective = less(gross, [*losses, Strip(t * gap, named("z_gap", middle, "mm"), gap)], calc.let)
    I_eff = calc.let("I_eff_y", effective.I, "cm**4")
    return I_eff / (section.z_max + calc.let("e_eff", abs(effective.centroid), "mm"))
