"""Railway loading: load model 71 and the dynamic factors of EN 1991-2."""

import numpy as np

from esquadro.analysis.rainflow import moving_load_extremes
from esquadro.rules import Calc, Value, View, clip, exp, named, sqrt, where
from esquadro.units import m, unit
from esquadro_plugins.fatigue.detail import FatigueDetail

NO_LINE = "the detail has no influence line; give `influence_line`, or `span` and `W`"
NO_LENGTH = "the dynamic factor needs `L_phi` or `span`"


def _load_model_71(detail: FatigueDetail) -> float:
    axles = [(1.6 * axle, 250e3) for axle in range(4)]
    least, greatest = moving_load_extremes(np.asarray(detail.line()), axles, q=80e3, clearance=0.8)
    return greatest - least


def range_under_71(member: View, calc: Calc) -> tuple[Value, Value]:
    """The dynamic factor for carefully maintained track, and the static range under load model 71."""
    delta_sigma_71 = member.delta_sigma_71
    if delta_sigma_71 is None:
        calc.needs(member.record.line(), NO_LINE)
        delta_sigma_71 = _load_model_71(member.record)
    delta_sigma_71 = calc.let("delta_sigma_71", delta_sigma_71, "MPa", clause="EN 1991-2, 6.3.2")
    L = calc.needs(member.L_phi, NO_LENGTH) / m
    return calc.let("Phi_2", clip(1.44 / (sqrt(L) - 0.2) + 0.82, 1, 1.67), clause="EN 1991-2, 6.4.5.2"), delta_sigma_71


def dynamic_factors(member: View, calc: Calc) -> Value:
    """For each row of traffic, the given factor or that of its speed."""
    traffic = member.traffic
    if all(row.speed is None for row in member.record.traffic):
        return calc.let("dynamic_factor", traffic.dynamic_factor)
    L = calc.needs(member.L_phi, NO_LENGTH) / m
    fast = any((row.speed or 0) > 200.1 * unit("km/h") for row in member.record.traffic)
    calc.note("a train runs above 200 km/h, where the dynamic factor does not hold without a dynamic analysis", fast)
    is_given = named("is_given", np.isnan(traffic.speed))
    v = named("v", where(is_given, 0, traffic.speed), "m/s") / unit("m/s")
    K = calc.let("K", v / where(L <= 20, 160, 47.16 * L**0.408), clause="EN 1991-2, D.1")
    phi_1 = calc.let("phi_prime", K / (1 - K + K**4), clause="EN 1991-2, D.1")
    phi_2 = calc.let("phi_second", 0.56 * exp(-(L**2) / 100), clause="EN 1991-2, D.1")
    factor = 1 + (phi_1 + phi_2 / 2) / 2
    if any(row.speed is None for row in member.record.traffic):
        factor = where(is_given, traffic.dynamic_factor, factor)
    return calc.let("dynamic_factor", factor, clause="EN 1991-2, D.1")
