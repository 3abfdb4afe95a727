"""The `member` that a rule or a formula is handed."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from esquadro.model._record import Derived
from esquadro.rules._arrays import Builds
from esquadro.rules._columns import Batch, Column, Index, NeedsCopies, Nested, Part, Path, Split, by_groups
from esquadro.rules._rows import run_starts
from esquadro.rules._solver import wanted_rows
from esquadro.rules._standard import Formula, Parameters
from esquadro.rules._terms import Term, raw, symbol
from esquadro.units import Measure

_RECORD = Nested()


class Listener(Protocol):
    """Is told of each formula that is read, after those that it rests on."""

    def __call__(self, formula: Formula, value: Any) -> None: ...


class Reading:
    """Some members of a batch, one for each row at hand, and what has been read of them."""

    def __init__(
        self, batch: Batch, at: Index, traced: bool, listener: Listener | None = None, nested: bool = True
    ) -> None:
        self.batch, self.at, self.traced = batch, at, traced
        self._listener, self._nested = listener, nested
        self._parts: dict[object, Part] = {}

    @cached_property
    def _runs(self) -> tuple[Index, Index | None]:
        """The members, with how many rows each has in a run where that is quicker than looking up every row."""
        starts = run_starts(self.at)
        if 4 * len(starts) > len(self.at):
            return self.at, None
        return self.at[starts], np.diff(starts, append=len(self.at))

    def _part(self, key: object, build: Callable[[], Column]) -> Part:
        if key not in self._parts:
            if key not in self.batch.columns:
                token = wanted_rows.set(None)
                try:
                    self.batch.columns[key] = build()
                finally:
                    wanted_rows.reset(token)
            self._parts[key] = self.batch.columns[key].at(*self._runs)
        return self._parts[key]

    def field(self, path: Path, label: str) -> Any:
        def derive(found: Derived, at: Index) -> Part:
            assert found.fget is not None
            return Part(found.fget(View(Reading(self.batch, at, traced=False), path[:-1])), found.unit)

        value, unit, _ = self._part(path, lambda: self.batch.field(path, derive))
        name = f"{label}[{path[-1]}]" if isinstance(path[-1], int) else f"{label}.{path[-1]}".lstrip(".")
        if isinstance(value, Nested):
            return View(self, path, label if value.silent else name, value)
        return symbol(name, value, unit) if self.traced and isinstance(value, np.ndarray) else value

    def formula(self, formula: Formula) -> Any:
        batch = self.batch

        def work(at: Index) -> Part:
            reads: dict[str, None] = {}
            reading = Reading(batch, at, self.traced, lambda read, _: reads.setdefault(read.name), nested=False)
            given = reading.field((formula.name,), "") if formula.name in batch.kind.model_fields else None
            value = formula.function(View(reading)) if given is None else given
            if self.traced and formula.unit is not None and isinstance(value, float | int):
                value = Term("constant", np.full(len(at), float(value)), None, unit=formula.unit)
            return Part(value, formula.unit, tuple(reads))

        key = (formula.name, self.traced)
        value, _, reads = self._part(key, lambda: Column(batch.size, list(by_groups(batch.everyone, work))))
        if self._listener:
            for name in reads if self._nested else ():
                getattr(View(self), name)
            self._listener(formula, value)
        if self.traced and (isinstance(value, np.ndarray) or (isinstance(value, Term) and formula.unit is not None)):
            return symbol(formula.name, raw(value), formula.unit)
        if self.traced and isinstance(value, Term) and np.asarray(value.value).dtype == object:
            return symbol(formula.name, value.value, None)
        return value

    def length(self, path: Path) -> int:
        def build() -> Column:
            lengths = np.array([len(items) if isinstance(items, tuple) else -1 for items in self.batch.objects(path)])
            return Column(
                self.batch.size, [(self.batch.everyone, Part(lengths[self.batch.originals(self.batch.everyone)]))]
            )

        lengths = self._part((len, path), build).value
        if (lengths != lengths[0]).any():
            raise Split(lengths)
        return int(lengths[0])

    def record(self, path: Path) -> Any:
        if self.batch.is_varied(path):
            raise NeedsCopies
        records, originals = self.batch.objects(path), self.batch.originals(self.at)
        keys = np.fromiter(map(id, records), np.uint64, len(records))[originals]
        if (keys != keys[0]).any():
            raise Split(keys)
        return records[originals[0]]


class View:
    """Like members, read as one: `member.section.b` is an array with an entry for each row at hand.

    An attribute is a formula of the standard, or a field or property of the member. Texts, flags and missing fields
    (None) are plain Python values, to branch on with `if`. A list's items lie along a further, first axis.
    """

    __slots__ = ("_label", "_nested", "_path", "_reading")

    def __init__(self, reading: Reading, path: Path = (), label: str = "", nested: Nested = _RECORD) -> None:
        self._reading, self._path, self._label, self._nested = reading, path, label, nested

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        reading, batch = self._reading, self._reading.batch
        if not self._path:
            if name == "parameters":
                return _TracedParameters(batch.parameters) if reading.traced else batch.parameters
            if formula := batch.formula(name):
                return reading.formula(formula)
        return reading.field((*self._path, name), self._label)

    def given(self, field: str) -> Any:
        """A field as the model gives it: None if it is left out, even where a formula is its default."""
        return self._reading.field((*self._path, field), self._label)

    @property
    def record(self) -> Any:
        """The frozen record itself. Reading it has the rule run once for each different one."""
        return self._reading.record(self._path)

    @property
    def records(self) -> list[Any]:
        """The frozen record of each row at hand, for what is only reported."""
        batch = self._reading.batch
        if batch.is_varied(self._path):
            raise NeedsCopies
        records = batch.objects(self._path)
        return [records[index] for index in batch.originals(self._reading.at)]

    @property
    def arrays(self) -> Any:
        """The member's record with a bare array for each number, in tables of names too; without id and forces.

        Members that differ only in numbers are read together, and variants need no copies.
        """
        batch = self._reading.batch
        batch.builds = batch.builds or Builds(batch)
        return batch.builds.record(batch, self._reading.at)

    @property
    def standard_id(self) -> str:
        """The standard that is being applied, which for an inherited rule is the later edition."""
        return self._reading.batch.standard.id

    def __bool__(self) -> bool:
        return not self._nested.is_empty

    def __len__(self) -> int:
        if not self._nested.is_list:
            raise TypeError(f"{self._path[-1] if self._path else 'a member'} is not a list")
        return self._reading.length(self._path)

    def __getitem__(self, index: int) -> Any:
        if self._reading.batch.is_varied(self._path):
            raise NeedsCopies
        return self._reading.field((*self._path, range(len(self))[index]), self._label)

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))


class _TracedParameters:
    def __init__(self, parameters: Parameters) -> None:
        self._parameters = parameters

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._parameters, name)
        if isinstance(value, float):
            return symbol(name, np.array([float(value)]), value.usual if isinstance(value, Measure) else "")
        return value
