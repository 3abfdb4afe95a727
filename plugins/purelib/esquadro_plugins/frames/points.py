"""Connections and foundations that take their forces from a place in a frame."""

from collections.abc import Iterator, Mapping
from typing import ClassVar, Self

import numpy as np
from pydantic import model_validator

from esquadro import Fault
from esquadro.analysis import Floats
from esquadro.model import LIMIT_STATES, ForceTable, LimitState, Model, Name, PointMember, refuse, unknown
from esquadro_plugins.frames.analysis import Frame
from esquadro_plugins.frames.members import chosen_rows
from esquadro_plugins.frames.statics import StaticOutcome

_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")


class AtFrame(PointMember):
    """A member that, with `analysis`, has one row for each combination. `place` lists the fields that say where."""

    place: ClassVar[tuple[str, ...]]

    combinations: tuple[Name, ...] | None = None

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        for field in (*self.place, "combinations"):
            if self.analysis is None and getattr(self, field) is not None:
                raise refuse(field, "has no meaning without `analysis`")
            if self.analysis is not None and field in self.place and getattr(self, field) is None:
                raise refuse(field, "is missing; it says where the `analysis` gives the forces")
        return self

    def faults_at(self, frame: Frame) -> Iterator[Fault]:
        """What is wrong with the place."""
        raise NotImplementedError

    def forces_at(self, outcome: StaticOutcome, rows: list[int]) -> Mapping[str, Floats]:
        """Some of N to Mz, in these combinations."""
        raise NotImplementedError

    def faults_in(self, model: Model) -> Iterator[Fault]:
        if self.analysis is None:
            return
        frame = model.items.get(self.analysis)
        if not isinstance(frame, Frame):
            yield from model.refers("analysis", self.analysis, (a for a in model.analyses if isinstance(a, Frame)))
        elif frame.method not in ("linear", "second_order") or frame.combinations is None:
            yield Fault("analysis", "must be a `linear` or `second_order` frame with `combinations`")
        else:
            yield from self.faults_at(frame)
            if not isinstance(frame.combinations, str):
                known = [*frame.combinations, *LIMIT_STATES]
                strangers = (name for name in self.combinations or () if name not in known)
                yield from (Fault("combinations", unknown("combination", name, known)) for name in strangers)

    def rows_in(self, outcome: StaticOutcome, limit_state: LimitState) -> list[int]:
        """The numbers of the combinations that the member takes in a limit state."""
        rows = chosen_rows(outcome, self.combinations, False)
        return [row for row in rows if outcome.combinations[row].limit_state == limit_state]

    def forces_from(self, outcome: StaticOutcome) -> ForceTable:
        rows = chosen_rows(outcome, self.combinations, False)
        found, chosen = self.forces_at(outcome, rows), [outcome.combinations[row] for row in rows]
        values = np.array([found.get(name, np.zeros(len(rows))) for name in _FORCES])
        values[np.abs(values) < outcome.noise[rows].T] = 0.0
        codes = {name: code for code, name in enumerate(dict.fromkeys(one.name for one in chosen))}
        case = np.array([codes[one.name] for one in chosen], np.int32)
        state = np.array([LIMIT_STATES.index(one.limit_state) for one in chosen], np.int8)
        return ForceTable((self.id,), tuple(codes), 0 * case, case, state, np.full(len(rows), np.nan), values)
