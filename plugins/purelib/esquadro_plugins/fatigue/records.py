"""Stress records, typed in or read from a table, and the analysis `rainflow`."""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PlainValidator, model_validator

from esquadro import Fault, InputError
from esquadro.analysis.rainflow import Cycles, count_cycles
from esquadro.model import Analysis, FilePath, Name, Record, refuse
from esquadro.rules import Calc, Context
from esquadro.units import Ratio, Stress, Within

MOST_LISTED = 100_000
_LARGEST_STRESS, _SMALLEST_RANGE = 5e9, 1e3


class Series(Record):
    """A long record: a `column` of the table `file`, or bare `values`, in `unit` unless the table states its own."""

    file: FilePath | None = None
    column: Name | None = None
    decimal: Literal[".", ","] | None = None
    values: tuple[Annotated[float, Field(strict=True)], ...] | None = Field(None, repr=False)
    unit: Name | None = None

    @model_validator(mode="after")
    def _can_be_read(self) -> Self:
        if (self.file is None) == (self.values is None):
            raise refuse("file", "give either `file`, or `values` with their `unit`")
        if self.file is None and (self.column or self.decimal):
            raise refuse("column" if self.column else "decimal", "has no meaning without `file`")
        try:
            if self.unit or self.file is None:
                Stress.unit_of(self.unit or "")
        except ValueError as error:
            raise refuse("unit", str(error)) from None
        _check(self.stresses)
        return self

    @cached_property
    def _read(self) -> bytes:
        """As bytes, so that two records still compare equal."""
        if self.file is None:
            return np.asarray(np.array(self.values) * Stress.unit_of(self.unit or "").factor).tobytes()
        from esquadro.io import read_column

        try:
            return read_column(self.file, self.column, Stress, unit=self.unit, decimal=self.decimal).tobytes()
        except InputError as error:
            raise InputError(Fault("file", f"{place}: {message}") for place, message in error.faults) from None

    @property
    def stresses(self) -> NDArray[np.float64]:
        return np.frombuffer(self._read)


def _check(stresses: NDArray[np.float64]) -> None:
    if len(stresses) < 2:
        raise ValueError("a record needs at least two values")
    if np.abs(stresses).max() > _LARGEST_STRESS or 0 < np.ptp(stresses) < _SMALLEST_RANGE:
        raise ValueError(f"the stresses run from {Stress(stresses.min())} to {Stress(stresses.max())}; check the unit")


def _history(given: Any) -> tuple[Stress, ...] | Series:
    if isinstance(given, Series):
        return given
    if isinstance(given, Mapping):
        return Series.from_data(given)
    if hasattr(given, "m_as"):  # an array with a pint unit
        Stress.parse(1 * given.units)
        return Series(values=np.atleast_1d(given.m_as("MPa")).astype(float).tolist(), unit="MPa")
    if not isinstance(given, list | tuple):
        raise ValueError('must be a list of stresses, or a table as in { file = "gauge.csv", column = "G1" }')
    stresses = []
    for index, value in enumerate(given):
        try:
            stresses.append(Stress.parse(value))
        except ValueError as error:
            raise ValueError(f"value {index + 1}, {error}") from None
    _check(np.array(stresses))
    return tuple(stresses)


History = Annotated[
    tuple[Stress, ...] | Series, PlainValidator(_history, json_schema_input_type=tuple[Stress, ...] | Series)
]


def stresses_of(history: History) -> NDArray[np.float64]:
    return history.stresses if isinstance(history, Series) else np.array(history)


class Rainflow(Analysis):
    """The cycles of a record, and the constant range that does their damage on a curve of slope `m`."""

    type: Literal["rainflow"] = "rainflow"
    history: History
    repeating: bool = False
    m: Annotated[Ratio, Within(1, 30)] = Ratio(3)

    def run(self, context: Context, calc: Calc) -> Cycles:
        cycles = count_cycles(stresses_of(self.history), repeating=self.repeating)
        calc.let("cycles", float(cycles.counts.sum()))
        calc.let("range_max", float(cycles.ranges.max(initial=0)), "MPa")
        calc.let("range_eq", cycles.equivalent_range(self.m), "MPa")
        if len(cycles.counts) > MOST_LISTED:
            calc.note("the cycles are too many to list; the analysis's outcome in Python holds them all")
        else:
            calc.let("ranges", cycles.ranges[:, None], "MPa")
            calc.let("means", cycles.means[:, None], "MPa")
            calc.let("counts", cycles.counts[:, None])
        return cycles
