"""Section 5.5.3.2: a compressed flange, with or without the lip that stiffens it."""

from typing import Any, NamedTuple

import numpy as np

from esquadro.rules import Calc, Value, View, maximum, minimum, select, solver, sqrt
from esquadro_plugins.en1993.plates import (
    compressed_width,
    first_share,
    internal_factor,
    internal_rho,
    outstand_rho,
    plate_slenderness,
)
from esquadro_plugins.steel.governing import once_for_like_rows


class Flange(NamedTuple):
    """What stays of a flange `b_p` wide: `inner` from the web, and `outer` with `c_eff` of the lip at `chi_d` t."""

    b_p: Value
    inner: Value
    outer: Value = 0
    c_eff: Value = 0
    chi_d: Value = 1


def _second_moment(t: Value, b_e2: Value, c_eff: Value) -> Value:
    return b_e2 * t**3 / 12 + t * c_eff**3 / 3 - t * (c_eff**2 / 2) ** 2 / (b_e2 + c_eff)


def _reduction(slenderness: Value) -> Value:
    return select(
        (slenderness <= 0.65, 1),
        (slenderness < 1.38, minimum(1.47 - 0.723 * slenderness, 1)),
        otherwise=0.66 / slenderness,
    )


@solver("mm", "mm", "")
@once_for_like_rows
def _iterated(
    chi_d: Any, share: Any, lambda_b: Any, psi: Any, c_p: Any, lambda_c: Any, t: Any, K: Any, E: Any, fy: Any
) -> Any:
    """5.5.3.2(10): the widths again at the stress `chi_d` fy, until that settles. K stays that of the first pass."""
    for _ in range(60):
        b_e2 = share * internal_rho(lambda_b * np.sqrt(chi_d), psi)
        c_eff = c_p * outstand_rho(lambda_c * np.sqrt(chi_d))
        sigma_cr_s = 2 * np.sqrt(K * E * _second_moment(t, b_e2, c_eff)) / (t * (b_e2 + c_eff))
        before, chi_d = chi_d, _reduction(np.sqrt(fy / sigma_cr_s))
        if not (abs(chi_d - before) > 1e-11).any():
            break
    # The curve has a small step at 1.38, across which the iteration may swing.
    return b_e2, c_eff, np.minimum(chi_d, before)


def plain_flange(member: View, calc: Calc, b_p: Value, psi: Value = None) -> Flange:
    """An outstand, in uniform compression or with `psi` times the stress of its tip at its root."""
    k, b_c = 0.43, b_p
    if psi is not None:
        within = maximum(psi, -3)
        k, b_c = calc.let("k_sigma_flange", 0.57 - 0.21 * within + 0.07 * within**2), compressed_width(b_p, psi)
    lambda_p = calc.let("lambda_p_flange", plate_slenderness(b_p / member.t, member.epsilon, k))
    return Flange(b_p, calc.let("b_eff", b_p - (1 - calc.let("rho_flange", outstand_rho(lambda_p))) * b_c, "mm"))


def lipped_flange(member: View, calc: Calc, b_p: Value, k_f: int, psi: Value = 1) -> Flange:
    """`k_f` is 1 if the other flange is compressed too. `psi` is the stress at the web over that at the lip."""
    t, c_p, h_p, E = member.t, member.c_p, member.h_p, member.E
    lambda_b = calc.let("lambda_p_flange", plate_slenderness(b_p / t, member.epsilon, internal_factor(psi)))
    rho = calc.let("rho_flange", internal_rho(lambda_b, psi))
    b_c = compressed_width(b_p, psi)
    share = first_share(psi) * b_c
    inner = calc.let("b_e1", b_p - b_c + rho * (b_c - share), "mm")
    b_e2 = calc.let("b_e2_first", rho * share, "mm")
    k_lip = calc.let("k_sigma_lip", 0.5 + 0.83 * maximum(c_p / b_p - 0.35, 0) ** (2 / 3), clause="5.5.3.2(5)")
    lambda_c = calc.let("lambda_p_lip", plate_slenderness(c_p / t, member.epsilon, k_lip))
    c_eff = calc.let("c_eff_first", outstand_rho(lambda_c) * c_p, "mm")
    A_s = calc.let("A_s", t * (b_e2 + c_eff), "mm**2", clause="5.5.3.2(6)")
    I_s = calc.let("I_s", _second_moment(t, b_e2, c_eff), "mm**4")
    b_1 = calc.let("b_1", b_p - b_e2**2 / (2 * (b_e2 + c_eff)), "mm")
    K = E * t**3 / (4 * (1 - 0.3**2)) / (b_1**2 * h_p + b_1**3 + 0.5 * k_f * b_1**2 * h_p)
    K = calc.let("K", K, "MPa", clause="5.5.3.1(5)")
    sigma_cr_s = calc.let("sigma_cr_s", 2 * sqrt(K * E * I_s) / A_s, "MPa", clause="5.5.3.2(7)")
    chi_d = calc.let("chi_d_first", _reduction(calc.let("lambda_d", sqrt(member.fy / sigma_cr_s))), clause="5.5.3.1(7)")
    b_e2, c_eff, chi_d = _iterated(chi_d, share, lambda_b, psi, c_p, lambda_c, t, K, E, member.fy)
    return Flange(b_p, inner, calc.let("b_e2", b_e2, "mm"), calc.let("c_eff", c_eff, "mm"), calc.let("chi_d", chi_d))
