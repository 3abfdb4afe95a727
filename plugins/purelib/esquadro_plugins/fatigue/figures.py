"""Drawings: the S-N curve with the loading, damage over the years, the influence line, and a record."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis.rainflow import Cycles
from esquadro.rules import Check, Display, Figure, ItemResult
from esquadro_plugins.fatigue.detail import FatigueDetail
from esquadro_plugins.fatigue.records import History, stresses_of
from esquadro_plugins.fatigue.standard import endurance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DRAWN = 2000


def of_detail(detail: FatigueDetail, result: ItemResult) -> Iterator[Figure]:
    for check in result.checks:
        if check.rule in ("damage", "equivalent_stress") and check.utilisation is not None:
            values = _plain(check)
            yield Figure("S-N curve and loading", partial(_curve, detail, values))
            if detail.traffic:
                yield Figure("Damage over the years", partial(_years, detail, values))
    if (line := detail.line()) is not None:
        yield Figure("Influence line", partial(_line, line))


def of_record(history: History, cycles: Cycles) -> Iterator[Figure]:
    yield Figure("Stress record", partial(_record, stresses_of(history)))
    if cycles.counts.size:
        yield Figure("Spectrum of stress ranges", partial(_spectrum, cycles.ranges, cycles.counts))


def _plain(check: Check) -> dict[str, Any]:
    return {name: np.multiply(value, 1e6 if unit == "MPa" else 1) for name, value, unit in check.values.plain()}


def _passages(detail: FatigueDetail, year: Any) -> Floats:
    """How many times each row's train has passed by a year."""
    rows = detail.traffic or ()
    return np.array([365 * row.per_day * np.maximum(np.minimum(row.until, year) - row.start, 0) for row in rows])


def _loading(detail: FatigueDetail, values: dict[str, Any]) -> tuple[Floats, Floats]:
    if detail.spectrum:
        ranges, counts = np.array([(block.delta_sigma, block.cycles) for block in detail.spectrum]).T
        return ranges, counts
    factors = values.get("dynamic_factor", [1])
    repeats = _passages(detail, detail.end_year) if detail.traffic else np.array([detail.repeats])
    parts = [(f * c.ranges, n * c.counts) for c, f, n in zip(detail.counted, factors, repeats, strict=True)]
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def _exceedances(ranges: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """The cycles at or above each range, from the largest down, thinned evenly on a logarithmic axis."""
    order = np.argsort(-ranges)
    order = order[(counts[order] > 0) & (ranges[order] > 1e-4 * ranges.max(initial=0))]
    kept = np.arange(len(order))
    if len(order) > _MOST_DRAWN:
        kept = np.unique(np.geomspace(1, len(order), _MOST_DRAWN).round().astype(int)) - 1
    return np.cumsum(counts[order])[kept], ranges[order][kept]


def _curve(detail: FatigueDetail, values: dict[str, Any], axes: "Axes", display: Display) -> None:
    C, D, L = (values.get(f"delta_sigma_{point}") for point in "CDL")
    assert C is not None
    s = np.array([C * 200 ** (1 / (5 if D is None else 3)), *([] if D is None else [D]), L])
    N = np.append(endurance(s, C, D, L), 1e9)
    for label, style, divisor in (("Category", ":", 1), ("Design strength", "-", values["gamma_Mf"])):
        axes.loglog(N, display.scale(np.append(s, s[-1]) / divisor, "MPa"), style, color="C0", label=display.say(label))
    if "delta_sigma_E2" in values:
        axes.plot(2e6, display.scale(values["delta_sigma_E2"], "MPa"), "o", color="C3", label=display.say("Loading"))
    else:
        cycles, ranges = _exceedances(*_loading(detail, values))
        if cycles.size:
            cycles, ranges = np.append(min(1e4, cycles[0] / 2), cycles), np.append(ranges[0], ranges)
            axes.step(cycles, display.scale(ranges, "MPa"), color="C3", label=display.say("Loading"))
    axes.set_ylim(bottom=display.scale(s[-1] / 5, "MPa"))
    axes.set(xlabel=display.say("Cycles"), ylabel=display.label("Stress range", "MPa"))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:e}"[0] in "25" else "")
    axes.legend()


def _years(detail: FatigueDetail, values: dict[str, Any], axes: "Axes", display: Display) -> None:
    changes = [year for row in detail.traffic or () for year in (row.start, row.until)]
    marks = np.array([*changes, detail.year, detail.end_year], float)
    years = np.unique(np.minimum(marks, marks[-1]))
    axes.plot(years, values["D_train"] @ _passages(detail, years))
    axes.plot(marks[-2], values["D_past"], "o", color="C0", label=display.say("Year of the assessment"))
    axes.axhline(1, color="C3", linestyle="--", label=display.say("Limit"))
    axes.set(xlabel=display.say("Year"), ylabel=display.say("Damage"))
    axes.legend()


def _line(line: Floats, axes: "Axes", display: Display) -> None:
    x, ordinates = display.scale(line[:, 0], "m"), display.scale(line[:, 1], "MPa/kN")
    axes.fill_between(x, ordinates, alpha=0.2)
    axes.plot(x, ordinates)
    axes.set(xlabel=display.label("Position of the axle", "m"), ylabel=display.label("Stress per axle load", "MPa/kN"))


def _record(stresses: Floats, axes: "Axes", display: Display) -> None:
    if len(stresses) <= _MOST_DRAWN:
        axes.plot(display.scale(stresses, "MPa"), linewidth=0.8)
    else:
        starts = np.linspace(0, len(stresses), _MOST_DRAWN // 2, endpoint=False).astype(int)
        low, high = (display.scale(extreme.reduceat(stresses, starts), "MPa") for extreme in (np.minimum, np.maximum))
        axes.fill_between(starts, low, high)
    axes.set(xlabel=display.say("Reading"), ylabel=display.label("Stress", "MPa"))


def _spectrum(ranges: Floats, counts: Floats, axes: "Axes", display: Display) -> None:
    cycles, ranges = _exceedances(ranges, counts)
    axes.step(np.append(cycles[0] / 10, cycles), display.scale(np.append(ranges[0], ranges), "MPa"))
    axes.set(
        xscale="log", xlabel=display.say("Cycles at or above the range"), ylabel=display.label("Stress range", "MPa")
    )
