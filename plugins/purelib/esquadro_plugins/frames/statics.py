"""The methods `linear` and `second_order`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.analysis import frame as solver
from esquadro.model import LIMIT_STATES, LimitState
from esquadro.rules import Calc, Context
from esquadro_plugins.frames.combinations import Combination, Loading, loading
from esquadro_plugins.frames.structure import Structure
from esquadro_plugins.frames.values import Paths, places

STATIONS = 21
# Beyond these, elements that no member uses get three stations, and envelopes stand for the combinations.
_MOST_STATIONS = 2_000_000
_MOST_VALUES = 500_000
_CHUNK = 4_000_000

Rows = slice | Sequence[int] | NDArray[np.intp]
_ALL = slice(None)


@dataclass(frozen=True, eq=False)
class StaticOutcome:
    """Arrays in SI whose first axis runs over `combinations`, or over those of them in `rows`."""

    structure: Structure
    loading: Loading
    M_1: Floats
    """Zero for a combination without horizontal load."""
    delta_M: Floats
    _solved: solver.Response
    _mix: NDArray[Any]
    """For each combination: the weights of what was solved, or the number of its own solution."""

    @property
    def combinations(self) -> Sequence[Combination]:
        return self.loading.combinations

    @property
    def loads(self) -> solver.Loads:
        return self.loading.loads

    @property
    def factors(self) -> Floats:
        return self.loading.factors

    @property
    def stations(self) -> solver.Stations:
        return self._solved.stations

    @property
    def gamma_z(self) -> Floats:
        """NaN without horizontal load, and infinite where `delta_M` reaches `M_1`."""
        return _gamma_z(self.M_1, self.delta_M)

    def _of(self, solved: Floats, rows: Rows) -> Floats:
        mix = self._mix[rows]
        return np.tensordot(mix, solved, 1) if mix.ndim == 2 else np.take(solved, mix, axis=0)

    def displacements(self, rows: Rows = _ALL) -> Floats:
        """(combinations, nodes, 6)."""
        return self._of(self._solved.displacements, rows)

    def reactions(self, rows: Rows = _ALL) -> Floats:
        """(combinations, nodes, 6)."""
        return self._of(self._solved.reactions, rows)

    def translations(self, rows: Rows = _ALL) -> Floats:
        """(combinations, stations, 3)."""
        return self._of(self._solved.translations, rows)

    def forces(self, rows: Rows = _ALL, stations: Rows = _ALL) -> Floats:
        """(combinations, stations, 6): N, Vy, Vz, T, My, Mz."""
        return self._of(self._solved.forces[:, stations], rows)

    def end_forces(self, element: str, end: str, rows: Rows = _ALL) -> Floats:
        """(combinations, 6) at the `start`, `mid` or `end` of an element."""
        station = self._places[self.structure.layout.element_numbers[element], ("start", "mid", "end").index(end)]
        return self.forces(rows, [station])[:, 0]

    def end_rotations(self, element: int, end: int, rows: Rows = _ALL) -> Floats:
        """(combinations, 3): of the springs at the start (0) or the end (1) of an element."""
        return self._of(self._solved.rotations[:, element, end], rows)

    def nodal_forces(self, rows: Rows = _ALL) -> Floats:
        """(combinations, nodes, 3): the factored loads, with those of the elements passed to their nodes."""
        return np.tensordot(self.factors[rows], self.loads.lumped(self.structure.frame, self.factors.shape[1]), 1)

    def rows_of(self, limit_state: LimitState) -> list[int]:
        return [row for row, combination in enumerate(self.combinations) if combination.limit_state == limit_state]

    @cached_property
    def _places(self) -> NDArray[np.intp]:
        return places(self.stations, len(self.structure.layout.elements))

    @cached_property
    def noise(self) -> Floats:
        """(combinations, 6): below this, a force is rounding noise."""
        lever = np.repeat([1.0, self.structure.frame.lengths.max()], 3)
        at = self._places.ravel()
        rows = chunks(range(len(self.combinations)), 6 * len(at))
        largest = np.concatenate([np.abs(self.forces(some, at) / lever).max(axis=(1, 2)) for some in rows])
        return np.outer(1e-6 * largest, lever)


def chunks(rows: Sequence[int], width: int) -> Iterator[Sequence[int]]:
    """The rows, so few at a time that arrays of this width stay small."""
    size = max(1, _CHUNK // max(width, 1))
    return (rows[start : start + size] for start in range(0, len(rows), size))


def _gamma_z(M_1: Floats, delta_M: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(M_1 > 0, np.where(delta_M < M_1, 1 / (1 - delta_M / M_1), np.inf), np.nan)


def _stations(structure: Structure, acting: Loading, solutions: int, context: Context) -> solver.Stations:
    stations = solver.Stations.even(structure.frame, STATIONS, acting.loads)
    if acting.spans:
        both = stations, solver.Stations.even(structure.frame, STATIONS, acting.spans.loads)
        element, at, after = np.unique(np.hstack([[one.element, one.at, one.after] for one in both]), axis=1)
        stations = solver.Stations(element.astype(np.intp), at, after == 1)
    if len(stations.at) * solutions <= _MOST_STATIONS:
        return stations
    users: list[Any] = [m for m in context.model.members if getattr(m, "analysis", None) == structure.analysis.id]
    named = {id for member in users for id in getattr(member, "elements", None) or [member.id]}
    used = np.array([element.id in named for element in structure.layout.elements])
    kept = used[stations.element] | (stations.at % 0.5 == 0)
    return solver.Stations(stations.element[kept], stations.at[kept], stations.after[kept])


def solve(structure: Structure, context: Context, calc: Calc) -> StaticOutcome:
    analysis, frame = structure.analysis, structure.frame
    superposes = analysis.method == "linear" and frame.is_linear
    acting = loading(structure, context, calc, superposes=superposes)
    cases = acting.factors.shape[1]
    if analysis.amplify is not None and set(acting.unlisted) - {"equilibrium"}:
        raise solver.SolverError("the combinations are too many to amplify each; join load cases, or list them")
    mix: NDArray[Any] = acting.factors
    distinct, names = np.eye(cases), list(acting.columns)
    if not superposes:
        distinct, first, mix = np.unique(acting.factors, axis=0, return_index=True, return_inverse=True)
        names, mix = [acting.combinations[row].name for row in first], mix.ravel()
    stations = _stations(structure, acting, len(distinct), context)

    def solution(times: int = 1, **options: Any) -> solver.Statics:
        factors = np.tile(distinct, (times, 1))
        found = solver.statics(frame, acting.loads, factors, names=names * times, stations=stations, **options)
        return acting.spans.added_to(found, factors) if acting.spans else found

    solved = solution(second_order=analysis.method == "second_order")
    outcome = StaticOutcome(structure, acting, np.empty(0), np.empty(0), solved, mix)
    moments = [
        solver.sway_moments(frame, outcome.nodal_forces(rows), outcome._of(solved.first_order, rows))
        for rows in chunks(range(len(mix)), solved.first_order[0].size)
    ]
    M_1, delta_M = np.concatenate([np.empty((2, 0)), *moments], axis=1)
    outcome = replace(outcome, M_1=M_1, delta_M=delta_M)
    if analysis.amplify is None:
        return outcome
    calc.errs_if(np.isinf(outcome.gamma_z).any(), "the sway cannot be amplified: delta_M reaches M_1")
    horizontal = np.fmax(1, analysis.amplify * outcome.gamma_z)
    if not superposes:
        return replace(outcome, _solved=solution(horizontal=horizontal[first]))
    # Each case with its horizontal forces, then without them.
    both = solution(2, horizontal=np.repeat([1, 0], cases))
    return replace(outcome, _solved=both, _mix=np.hstack([mix * horizontal[:, None], mix * (1 - horizontal[:, None])]))


def report(outcome: StaticOutcome, calc: Calc) -> None:
    paths = Paths(outcome.structure, outcome.stations)
    solved, generated = paths.rows(outcome._solved), isinstance(outcome.structure.analysis.combinations, str)
    too_many = paths.count * len(outcome.combinations) > max(_MOST_VALUES, 2 * paths.count)
    calc.note(
        "The combinations have too many values to list, so their envelopes are given.", when=too_many and not generated
    )
    for row, combination in enumerate(() if generated else outcome.combinations):
        _report_sway(outcome, row, combination.name, calc)
        if not too_many:
            paths.report(calc, combination.name, outcome._of(solved, [row])[0])
    adds = outcome._mix.ndim == 2 and outcome.structure.analysis.amplify is None
    for state in LIMIT_STATES if generated or too_many else ():
        rows = outcome.rows_of(state)
        if swaying := [row for row in rows if outcome.M_1[row] > 0]:
            _report_sway(outcome, swaying[outcome.gamma_z[swaying].argmax()], f"{state}.max", calc)
        if adds and state in outcome.loading.schemes:
            scheme, sums = outcome.loading.schemes[state]
            extremes = list(scheme.envelope(state, sums @ solved))
        else:
            found = (outcome._of(solved, some) for some in chunks(rows, paths.count))
            extremes = [pick(values, axis=0) for values in found for pick in (np.min, np.max)]
        if extremes:
            paths.report(calc, f"{state}.max", np.max(extremes, axis=0))
            paths.report(calc, f"{state}.min", np.min(extremes, axis=0))


def _report_sway(outcome: StaticOutcome, row: int, prefix: str, calc: Calc) -> None:
    if outcome.M_1[row] > 0:
        M_1 = calc.let(f"{prefix}.M_1", outcome.M_1[row].item(), "kN*m")
        delta_M = calc.let(f"{prefix}.delta_M", outcome.delta_M[row].item(), "kN*m")
        if outcome.delta_M[row] < outcome.M_1[row]:
            calc.let(f"{prefix}.gamma_z", 1 / (1 - delta_M / M_1))
        else:
            calc.note("Where delta_M reaches M_1 there is no gamma_z: that combination's sway is not stable.")
