"""Local buckling by the standard's three methods: an effective area or modulus at a given stress."""

from math import pi

import numpy as np

from esquadro.rules import Calc, Value, View, clip, interpolate, minimum, raw, sqrt, where
from esquadro_plugins.cold_formed.critical import critical_load
from esquadro_plugins.cold_formed.shared import at_most
from esquadro_plugins.nbr14762 import widths

OURS = (
    "a lip under a stress gradient has k = 0.43",
    "the direct strength method is used for Mz, and for a hat under My, whatever `method` says",
    "where the signature curve has no local minimum, it is read at the half-wave of the widest compressed flat",
)


def _row(first: float, *values: float) -> list[tuple[float, float]]:
    return [(first + 0.1 * i, value) for i, value in enumerate(values)]


# The coefficient kl against b/h up to 1: table 10 for compression, and table 13 for bending.
_N_PLAIN = _row(0.1, 4.25, 4.52, 4.33, 3.71, 2.88, 2.17, 1.67, 1.32, 1.06, 0.88)
_N_LIPPED = _row(0.2, 6.04, 5.73, 5.55, 5.40, 5.26, 5.11, 4.89, 4.56, 4.10)
_M_PLAIN = _row(0.2, 18.4, 9.6, 5.6, 3.6, 2.6, 1.9, 1.5, 1.2, 1.0)
_M_LIP_020 = _row(0.2, 32.0, 29.3, 24.8, 18.7, 13.6, 10.2, 7.9, 6.2, 5.1)
_M_LIP_025 = _row(0.2, 25.8, 23.8, 20.7, 17.6, 13.3, 10.1, 7.9, 6.3, 5.1)
_M_LIP_030 = _row(0.2, 21.2, 19.7, 18.2, 16.0, 13.0, 10.1, 7.9, 6.3, 5.1)


def _local(slenderness: Value) -> Value:
    return where(slenderness > 0.776, minimum((1 - 0.15 / slenderness**0.8) / slenderness**0.8, 1), 1)


def _k_l(section: View, force: str) -> tuple[Value, Value]:
    """The coefficient, and whether the section is within the table."""
    ratio = section.b / section.h
    within = at_most(0.1 if force == "N" and not section.is_lipped else 0.2, ratio) & at_most(ratio, 1)
    within &= section.b_bottom == section.b
    if not section.is_lipped:
        return interpolate(ratio, _N_PLAIN if force == "N" else _M_PLAIN), within
    lip = section.c / section.h
    within &= at_most(0.1, lip) & at_most(lip, 0.3)
    if force == "N":
        return interpolate(ratio, _N_LIPPED), within
    short, middle, long = (interpolate(ratio, row) for row in (_M_LIP_020, _M_LIP_025, _M_LIP_030))
    k_l = (
        middle + (short - middle) * clip((0.25 - lip) / 0.05, 0, 1) + (long - middle) * clip((lip - 0.25) / 0.05, 0, 1)
    )
    return k_l, within


def _tabulated_load(member: View, calc: Calc, force: str, sense: int, size: Value) -> Value:
    """The local load of the effective section method, on an area or modulus `size`."""
    k_l, within = _k_l(member.section, force)
    with calc.when(within):
        k_l = calc.let("k_l", k_l, clause="table 10" if force == "N" else "table 13")
    outside = np.nan
    if not np.all(raw(within)):
        with calc.when(~within):
            outside = critical_load(member, calc, "l", force, sense)
            calc.note("the section is outside the table of kl, so its elastic local load is used")
    return where(
        within, k_l * pi**2 * member.E / (12 * (1 - 0.3**2) * (member.section.h / member.t) ** 2) * size, outside
    )


def _note_unused(member: View, calc: Calc, field: str) -> None:
    if getattr(member, field) is not None and member.method != "direct_strength":
        calc.note("a given local load serves the direct strength method, and the effective section outside its tables")


def effective_area(member: View, calc: Calc, sigma: Value) -> Value:
    A = member.section.A
    _note_unused(member, calc, "N_crl")
    if member.method == "effective_width":
        return calc.let("A_eff", widths.area(member, calc, sigma), "cm**2", clause="9.7.2 a")
    if member.method == "effective_section":
        N_crl, clause = _tabulated_load(member, calc, "N", -1, A), "9.7.2 b"
    else:
        N_crl, clause = critical_load(member, calc, "l", "N", -1), "C.3"
    lambda_l = calc.let("lambda_l", sqrt(A * sigma / calc.let("N_crl", N_crl, "kN")))
    return calc.let("A_eff", A * _local(lambda_l), "cm**2", clause=clause)


def gross_modulus(member: View, moment: str) -> Value:
    return member.section.W_el_y if moment == "My" else member.section.W_el_z


def effective_modulus(member: View, calc: Calc, moment: str, sense: int, sigma: Value, name: str = "") -> Value:
    W, name, method = gross_modulus(member, moment), name or f"W_eff_{moment[1]}", member.method
    if method != "direct_strength" and (moment == "Mz" or member.section.shape == "hat"):
        calc.note("Mz, and My on a hat, go by the direct strength method")
        method = "direct_strength"
    else:
        _note_unused(member, calc, "M_crl")
    if method == "effective_width":
        return calc.let(name, widths.modulus(member, calc, sense, sigma), "cm**3", clause="9.8.2.1 a")
    if method == "effective_section":
        M_crl, curve, clause = _tabulated_load(member, calc, moment, sense, W), widths.winter, "9.8.2.1 b"
    else:
        M_crl, curve, clause = critical_load(member, calc, "l", moment, sense), _local, "C.4"
    lambda_l = calc.let("lambda_l", sqrt(W * sigma / calc.let("M_crl", M_crl, "kN*m")))
    return calc.let(name, W * curve(lambda_l), "cm**3", clause=clause)
