"""Gathers each member's rows: its own, those of a table, and those of an analysis."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from esquadro._errors import Fault, InputError, unknown
from esquadro.model import Analysis, ForceTable, LineMember, LoadedMember, Member, Model, PointMember
from esquadro.rules._apply import DependencyError, describe
from esquadro.rules._forces import END_TOLERANCE
from esquadro.rules._rows import Rows
from esquadro.units import Length

_MOST_NAMED = 50


class Supply:
    """The forces of a model. Raises InputError if rows and members do not fit each other."""

    def __init__(self, model: Model, table: ForceTable | None, outcome: Callable[[str], Any]) -> None:
        self._model, self._outcome = model, outcome
        self._linked = {m.id: m for m in model.members if isinstance(m, LineMember | PointMember) and m.analysis}
        self.members: dict[str, Member] = {member.id: member for member in model.members}
        table = ForceTable.from_rows([]) if table is None else table
        self.remarks = table.remarks
        self._in_table = {id: code for code, id in enumerate(table.members)}
        # One more member, without rows, stands for all those that the table does not name.
        self._table = Rows.sorted(table, table.member.astype(np.intp), len(table.members) + 1)
        if faults := [*self._attach(), *self._misfits(table)]:
            raise InputError(faults)

    def _analysis(self, id: str | None) -> Analysis:
        analysis = self._model.items[id or ""]
        assert isinstance(analysis, Analysis)
        return analysis

    def _attach(self) -> Iterator[Fault]:
        for id, member in self._linked.items():
            try:
                if isinstance(member, LineMember):
                    self.members[id] = self._analysis(member.analysis).attach(member, self._model)
            except InputError as error:
                yield from (Fault(f"members.{id}.{place}".rstrip("."), text) for place, text in error.faults)

    def _misfits(self, table: ForceTable) -> Iterator[Fault]:
        counts, strangers = np.diff(self._table.bounds), 0
        reach = np.full(self._table.members, -np.inf)
        np.fmax.at(reach, table.member, table.x)
        if not np.isfinite(table.values).all() or np.isinf(table.x).any() or (table.x < -1e-6).any():
            yield Fault(table.source, "forces must be finite, and stations not negative")
        for id, code in self._in_table.items():
            member = self.members.get(id)
            if member is None and counts[code]:
                strangers += 1
                known = self.members if strangers <= _MOST_NAMED else ()
                yield Fault(table.source, f"{counts[code]} rows are for an {unknown('member', id, known)}")
            elif counts[code] and (id in self._linked or not isinstance(member, LoadedMember)):
                why = "takes its forces from an analysis" if id in self._linked else "takes no rows of forces"
                yield Fault(table.source, f"the member {id!r} {why}; remove its rows")
        for id, member in self.members.items():
            if isinstance(member, LineMember) and member.length:
                for place, x in (
                    (f"members.{id}.forces", max((row.x or 0 for row in member.forces), default=0)),
                    (f"{table.source}: member {id}", reach[self._in_table.get(id, -1)]),
                ):
                    if x > member.length * (1 + END_TOLERANCE):
                        yield Fault(place, f"x = {Length(x)} is beyond the member's length, {member.length}; mend one")

    def analysis_of(self, member: Member) -> str | None:
        """The analysis that gives the forces of the member with this id."""
        return self._linked[member.id].analysis if member.id in self._linked else None

    def rows(self, members: Sequence[Member]) -> Rows:
        """The rows of members that have the same `analysis_of`. Raises DependencyError if that has no answer."""
        outside, codes = self._table, self._in_table
        if analysis := self.analysis_of(members[0]):
            linked: list[Any] = list({member.id: self._linked[member.id] for member in members}.values())
            outcome = self._outcome(analysis)
            try:
                if isinstance(linked[0], PointMember):
                    table = ForceTable.joined([member.forces_from(outcome) for member in linked])
                else:
                    table = self._analysis(analysis).forces_of(linked, outcome)
            except Exception as error:
                raise DependencyError(f"{analysis} gave no forces: {describe(error)}") from None
            outside = Rows.sorted(table, table.member.astype(np.intp), len(table.members) + 1)
            codes = {id: code for code, id in enumerate(table.members)}
        rows = outside.of(np.array([codes.get(member.id, len(codes)) for member in members], np.intp))
        own = [(str(i), row) for i, member in enumerate(members) for row in getattr(member, "forces", ())]
        if not own or not isinstance(members[0], LoadedMember):
            return rows
        numbered = tuple(map(str, range(len(members))))
        table = ForceTable(
            numbered, rows.cases, rows.member.astype(np.int32), rows.case, rows.state, rows.x, rows.values
        )
        table = ForceTable.joined([table, ForceTable.from_rows(own)])
        member = np.array(list(map(int, table.members)), np.intp)[table.member]
        return Rows.sorted(table, member, len(members))
