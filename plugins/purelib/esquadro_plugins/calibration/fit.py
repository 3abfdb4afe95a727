"""The steps of a calibration: compare, screen the variables, search, and report."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro import InputError
from esquadro.analysis import Floats
from esquadro.analysis.frame import SolverError
from esquadro.design import Varied
from esquadro.rules import Calc, Context, total
from esquadro_plugins.calibration import search
from esquadro_plugins.calibration.correlation import Agreement, Survey
from esquadro_plugins.frames import Frame

if TYPE_CHECKING:
    from esquadro_plugins.calibration.design import Calibration, Sensitivity

_ON_BOUND = 1e-3
_POOR_MAC = 0.8


@dataclass(frozen=True, eq=False)
class Calibrated:
    """What a calibration found, in SI."""

    frame: Frame
    """With the fitted values."""
    values: Mapping[str, float]
    """Of the variables that were searched."""
    initial: Agreement
    final: Agreement
    spearman: Floats | None
    """(variables, responses): the frequency of each measured mode, and then its MAC."""
    history: Sequence[float]
    """The least objective after each generation, and after each descent of the simplex."""


class _Trials:
    """The frame at points of the unit cube, all on one division of its elements."""

    def __init__(self, design: "Calibration", survey: Survey, initial: Agreement, context: Context) -> None:
        self.design, self.survey, self.context = design, survey, context
        self.varied = Varied(context.model, design.analysis, design.variables)
        self.divisions, self.failure = initial.modes.divisions, ""

    def values(self, names: Sequence[str], point: Floats) -> dict[str, float]:
        ranges = (self.design.variables[name] for name in names)
        return {n: r.min * (1 - x) + r.max * x for n, r, x in zip(names, ranges, point.tolist(), strict=True)}

    def refine(self, names: Sequence[str], point: Floats) -> bool:
        """Makes the division fine enough for this point too, and tells whether it was not."""
        before = self.divisions
        with suppress(InputError, SolverError):
            needed = self.varied.at(self.values(names, point)).modes_of(self.context).modes.divisions
            self.divisions = tuple(map(max, before, needed))
        return self.divisions != before

    def agreement(self, names: Sequence[str], point: Floats) -> Agreement | None:
        """None where the frame is refused or has no answer."""
        try:
            frame = self.varied.at(self.values(names, point))
            return self.survey.compare(frame.modes_of(self.context, self.divisions).modes)
        except (InputError, SolverError) as error:
            self.failure = str(error)
            return None

    def cost(self, names: Sequence[str], point: Floats) -> float:
        """The objective for weights whose greater is 1, so that tolerances mean the same for any."""
        found, weights = self.agreement(names, point), self.design.weights
        if found is None:
            return np.inf
        errors = weights.frequency * np.abs(found.f / self.survey.f - 1).sum() + weights.mac * (1 - found.MAC).sum()
        return float(errors / self.scale)

    @property
    def scale(self) -> float:
        weights = self.design.weights
        return max(weights.frequency, weights.mac if self.design.sensors else 0)


def calibrate(design: "Calibration", survey: Survey, initial: Agreement, context: Context, calc: Calc) -> Calibrated:
    _report(design, survey, initial, calc, "initial.")
    trials, random = _Trials(design, survey, initial, context), np.random.default_rng(design.random_state)
    active, spearman, history = list(design.variables), None, list[float]()
    if design.sensitivity:
        spearman = _screen(trials, design.sensitivity, random, calc)
        matters = (np.abs(spearman).max(axis=1) > design.sensitivity.threshold) | (not design.sensitivity.threshold)
        calc.tabulate((f"{name}.active" for name in design.variables), matters)
        calc.note("A variable that hardly affects the measured modes keeps the model's value.", when=not matters.all())
        active = [name for name, is_active in zip(active, matters, strict=True) if is_active]
    point = _search(trials, active, random, history, calc) if active else np.zeros(0)
    final, values = trials.agreement(active, point) if active else initial, trials.values(active, point)
    if final is None:
        raise SolverError(trials.failure)

    for name, variable in design.variables.items():
        if (value := values.get(name, trials.varied.own(name))) is not None:
            calc.let(f"{name}.value", value, variable.min.usual)
            calc.let(f"{name}.ratio", (value - variable.min) / (variable.max - variable.min))
    for name, x in zip(active, point, strict=True):
        if not _ON_BOUND < x < 1 - _ON_BOUND:
            calc.let(f"{name}.bound", "min" if x < 0.5 else "max")
            calc.note("A variable ends on a bound: its range is too narrow, or it makes up for another fault.")
    _report(design, survey, final, calc, "")
    _remark(final, calc)
    calc.note("The best fit need not be unique; try another `random_state`.", when=bool(active))
    calc.note(
        "There are more variables than measured facts, so the fit does not determine them.",
        when=len(active) > len(survey.f) * max(len(design.sensors), 1),
    )
    calc.note(
        "Some values within the bounds give no model or no modes, and were passed over.", when=bool(trials.failure)
    )
    return Calibrated(trials.varied.at(values), values, initial, final, spearman, history)


def _screen(trials: _Trials, sensitivity: "Sensitivity", random: np.random.Generator, calc: Calc) -> Floats:
    design, names = trials.design, list(trials.design.variables)
    points, responses = search.latin_hypercube(sensitivity.samples, len(names), random), {}
    for index, point in enumerate(points):
        trials.context.progress(f"{design.id}: sampling", index / len(points))
        if found := trials.agreement(names, point):
            responses[index] = np.concatenate([found.f, found.MAC])
    calc.errs_if(2 * len(responses) < len(points), f"most values within the bounds have no answer: {trials.failure}")
    spearman = search.spearman(points[list(responses)], np.array(list(responses.values())))
    calc.tabulate((f"spearman.{name}.{response}" for name in names for response in responses_of(design)), spearman)
    calc.note(
        "The threshold is within the scatter of so few samples, so a variable may be active by chance.",
        when=0 < sensitivity.threshold < 3 / np.sqrt(len(responses)),
    )
    return spearman


def responses_of(design: "Calibration") -> list[str]:
    kinds = ("f", "MAC") if design.sensors else ("f",)
    return [f"{kind}_{mode}" for kind in kinds for mode in range(1, len(design.measured) + 1)]


def _search(trials: _Trials, names: list[str], random: np.random.Generator, history: list[float], calc: Calc) -> Floats:
    design, cost = trials.design, partial(trials.cost, names)

    def told(least: float) -> None:
        history.append(least * trials.scale)
        trials.context.progress(f"{design.id}: searching", min(len(history) / (design.generations + 1), 0.99))

    first = search.latin_hypercube(design.population, len(names), random)
    best, least = search.evolve(cost, first, design.generations, random, told)
    calc.errs_if(not np.isfinite(least), f"no value tried within the bounds has an answer: {trials.failure}")
    trials.refine(names, best)
    best = search.polish(cost, best, told)
    if trials.refine(names, best):
        best = search.polish(cost, best, told)
    trials.context.progress(f"{design.id}: searching", 1.0)
    return best


def _report(design: "Calibration", survey: Survey, found: Agreement, calc: Calc, prefix: str) -> None:
    def listed(name: str, values: Any, unit: str = "") -> Any:
        calc.tabulate((f"{prefix}{name}_{mode}" for mode in range(1, len(values) + 1)), values, unit)
        return calc.named(name, values[:, None], unit)

    listed("pair", found.pairs + 1)
    f_measured, n = calc.named("f_measured", survey.f[:, None], "Hz"), calc.named("n", [len(survey.f)])
    errors = total(abs(f_measured - listed("f", found.f, "Hz")) / f_measured)
    objective = calc.named("a", [design.weights.frequency]) * errors
    calc.let(f"{prefix}f_error_mean", errors / n)
    if design.sensors:
        MAC = listed("MAC", found.MAC)
        objective += calc.named("b", [design.weights.mac]) * total(abs(1 - MAC))
        calc.let(f"{prefix}MAC_mean", total(MAC) / n)
    calc.let(f"{prefix}objective", objective)


def _remark(final: Agreement, calc: Calc) -> None:
    calc.note("A pass means that the work was completed. Judge the agreement by f_error_mean and MAC_mean.")
    if final.matrix is None:
        calc.note("Without sensors, modes are paired by rising frequency: the measurements must have missed none.")
        return
    calc.note(
        "A measured shape resembles no mode of the model well: check the sensors, or raise the frame's `modes`.",
        when=final.MAC.min() < _POOR_MAC,
    )
    alike = (final.matrix >= np.maximum(final.MAC[:, None] - 0.01, _POOR_MAC)).sum(axis=1)
    calc.note("The sensors cannot tell some modes of the model apart, so a pair may be wrong.", when=alike.max() > 1)
    twins = (np.abs(final.modes.frequencies / final.f[:, None] - 1) < 1e-5).sum(axis=1)
    calc.note("Two modes of the model share a frequency, so their shapes and MAC are arbitrary.", when=twins.max() > 1)
