"""Closed-form estimates of the stiffness factor. They stand beside the computed one, never in its place."""

from typing import Literal, NamedTuple

from esquadro.rules import Calc, Value, exp, select, where
from esquadro.units import MPa

Estimate = Literal["marin_50", "marin_40", "aci318", "fib"]


class Column(NamedTuple):
    """`r` is the bars' share of the gross stiffness, and `omega` their mechanical ratio."""

    nu: Value
    r: Value
    omega: Value
    fcd: Value
    creep: Value
    slenderness: Value
    beta_d: Value


def report_estimate(name: Estimate, column: Column, calc: Calc) -> None:
    nu, r, omega, fcd, creep, slenderness, beta_d = column
    if name == "marin_50":
        holds, reason = 0 <= float(nu) <= 0.75, "marin_50 is left out: it holds for nu from 0 to 0.75"
        factor = where(nu <= 0.25, 0.75 * nu + 1.10 * r, 0.46 * nu + 1.32 * r) / (1 + creep / 3)
    elif name == "marin_40":
        holds, reason = 0 <= float(nu) <= 1.2, "marin_40 is left out: it holds for nu from 0 to 1.2"
        pieces = (nu <= 0.25, 0.67 * nu + 1.15 * r), (nu <= 0.85, 0.48 * nu + 1.20 * r)
        factor = select(*pieces, otherwise=3.50 * r - 0.24 * nu) / (1 + creep / 3)
    elif name == "aci318":
        holds, reason, factor = True, "", (0.2 + r) / (1 + beta_d)
    else:
        holds, reason = (
            slenderness is not None and float(nu) >= 0,
            "fib is left out: it needs `slenderness`, and no tension",
        )
        if holds:
            alpha_phi = 1 - 0.8 * creep * (1 - slenderness / 200) * omega**0.25
            factor = alpha_phi * 0.08 * nu / 0.85 * (0.85 * fcd / MPa) ** 0.6 * exp(slenderness / 100 - 2 * omega) + r
    if holds:
        calc.let(f"{name}.stiffness_factor", factor)
        calc.note("Marin's estimates are fits to one section each, in C35 with 3 % of steel", when="marin" in name)
    else:
        calc.note(reason)
