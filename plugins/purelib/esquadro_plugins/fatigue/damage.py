"""Annex A: the Palmgren-Miner sum for a spectrum, a record or railway traffic; and 8(1), the largest range."""

from typing import Any

import numpy as np

from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    any_of,
    largest,
    maximum,
    minimum,
    named,
    program,
    solver,
    sqrt,
    total,
    where,
)
from esquadro.units import kN, unit
from esquadro_plugins.fatigue.detail import FatigueDetail
from esquadro_plugins.fatigue.railway import NO_LINE, dynamic_factors, range_under_71
from esquadro_plugins.fatigue.standard import TABLE_3_1, en1993_1_9, endurance, strengths

_DYNAMIC = "the dynamic factor of a train's speed"


def _largest_ranges(detail: FatigueDetail) -> Any:
    return np.array([[cycles.ranges.max(initial=0)] for cycles in detail.counted])


@solver("")
def _rainflow_miner_sum(
    factor: Any, delta_sigma_C: Any, delta_sigma_D: Any, delta_sigma_L: Any, detail: FatigueDetail
) -> Any:
    """Σ n / N_R over the record, or over one passage of each train, with its ranges times `factor`."""
    factors = np.broadcast_to(factor, (len(detail.counted), len(delta_sigma_C)))
    curve = delta_sigma_C, delta_sigma_D, delta_sigma_L
    pairs = zip(detail.counted, factors, strict=True)
    return np.array([cycles.counts @ (1 / endurance(np.outer(cycles.ranges, own), *curve)) for cycles, own in pairs])


def _weights(detail: FatigueDetail) -> Any:
    return np.array([[detail.axles(row.train)[:, 1].sum()] for row in detail.traffic or ()])


def _largest_range(member: View, calc: Calc) -> tuple[Value, Value]:
    """The largest range without partial factors, and the dynamic factors that it includes."""
    dynamic = 1
    if member.loading == "spectrum":
        found = largest(member.spectrum.delta_sigma, among=member.spectrum.cycles > 0, default=0)
    elif member.loading == "history":
        found = _largest_ranges(member.record).item()
    elif member.loading == "traffic":
        calc.needs(member.record.line(), NO_LINE)
        dynamic = dynamic_factors(member, calc)
        static = calc.let("delta_sigma_static", _largest_ranges(member.record), "MPa")
        found = largest(dynamic * static, among=member.traffic.per_day > 0, default=0)
    elif member.loading == "lambda_1":
        Phi_2, delta_sigma_71 = range_under_71(member, calc)
        found = Phi_2 * delta_sigma_71
    else:
        found = member.delta_sigma_max
    return calc.let("delta_sigma_max", found, "MPa"), dynamic


@en1993_1_9.rule(
    clause="A.5",
    members=FatigueDetail,
    over="member",
    when=lambda detail: detail.loading not in ("delta_sigma_E2", "lambda_1"),
    evidence=program("fatpack 0.7.8 for direct stress, and rainflow 3.3.0"),
    unconfirmed=(TABLE_3_1, "no damage where no range reaches the fatigue limit", _DYNAMIC),
)
def damage(member: View, forces: Forces, calc: Calc) -> None:
    """The Palmgren-Miner sum."""
    calc.needs(
        member.loading,
        "the detail has no loading; give `delta_sigma_E2`, `lambda_1`, `spectrum`, `history` or `traffic`",
    )
    curve = strengths(member, calc)
    gamma = calc.let("gamma", member.parameters.gamma_Ff * member.gamma_Mf)
    delta_sigma_max, dynamic = _largest_range(member, calc)
    s_max, limit = gamma * delta_sigma_max, curve[1]
    harms = named("above_limit", s_max >= (curve[2] if limit is None else limit))
    calc.note("no range reaches the fatigue limit, so none does damage", when=~harms)
    calc.let("N_R", endurance(s_max, *curve), clause="7.1")
    if member.loading == "spectrum":
        s = calc.let("s", gamma * member.spectrum.delta_sigma, "MPa")
        D = where(harms, total(calc.let("D_block", member.spectrum.cycles / endurance(s, *curve))), 0)
    elif member.loading == "history":
        repeats = calc.needs(member.repeats, "how often the record occurs is not known; give `repeats`")
        once = total(_rainflow_miner_sum(gamma, *curve, member.record))
        D = repeats * calc.let("D_record", where(harms, once, 0))
    else:
        passage = _rainflow_miner_sum(gamma * dynamic, *curve, member.record)
        D = _over_the_years(member, calc, calc.let("D_train", where(harms, passage, 0)))
    calc.verify(calc.let("D", D, clause="A.5"), at_most=1, what="the damage exceeds 1")


def _over_the_years(member: View, calc: Calc, D_train: Value) -> Value:
    year, end_year = (
        calc.needs(value, "the traffic needs `year` and `end_year`") for value in (member.year, member.end_year)
    )
    start, until = named("from", member.traffic.start), named("to", member.traffic.until)
    n_year = calc.let("trains_per_year", 365 * member.traffic.per_day)
    D_past = calc.let("D_past", total(n_year * D_train * maximum(minimum(until, year) - start, 0)))
    running = named("running", (start <= year) & (year < until))
    D_per_year = calc.let("D_per_year", total(n_year * D_train, among=running))
    tonnes = calc.let("train_weight", _weights(member.record), "kN") / (10 * kN)
    calc.let("traffic_volume", total(n_year * tonnes, among=running) * unit("t/year"), "t/year")
    with calc.when(D_per_year > 0):
        calc.let("remaining_life", maximum(1 - D_past, 0) / D_per_year * unit("year"), "year")
        changes = any_of((start > year) | (running & (until < end_year)))
        calc.note("the remaining life supposes that today's traffic goes on; `D` follows the changes", when=changes)
    return total(n_year * D_train * maximum(minimum(until, end_year) - start, 0))


@en1993_1_9.rule(
    clause="8(1)",
    members=FatigueDetail,
    over="member",
    when=lambda detail: detail.steel is not None and detail.has_largest_range,
    unconfirmed=("the limit of 1.5 fy", _DYNAMIC),
)
def stress_range(member: View, forces: Forces, calc: Calc) -> None:
    """The largest range, against repeated yielding."""
    delta_sigma_max, _ = _largest_range(member, calc)
    limit = 1.5 * member.steel.fy / sqrt(3) if member.stress == "shear" else 1.5 * member.steel.fy
    calc.verify(delta_sigma_max, at_most=calc.let("delta_sigma_limit", limit, "MPa"), what="the range yields the steel")
