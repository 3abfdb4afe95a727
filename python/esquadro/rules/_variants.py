"""Many variants of one member, as columns and not as copies."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from esquadro.model import Bar, Member
from esquadro.model._places import changed
from esquadro.rules._calc import ABSENT, ERROR, FAIL, NOT_CHECKED, PASS
from esquadro.rules._columns import Path
from esquadro.rules._result import STATUSES
from esquadro.rules._rows import Floats


@dataclass(frozen=True, eq=False)
class Variants:
    """`count` variants of a member, which differ in some numbers and are not validated.

    `fields` maps a path, such as "section.concrete.fck", to SI values of shape (count,), or (items, count) past a
    list such as "section.bars.area". A path given as a tuple may name one item: ("section", "bars", 0, "area").
    `forces` has shape (6, rows, count), in the order of `Context.forces`.
    """

    member: Member
    count: int
    fields: Mapping[str, Floats] | Mapping[Path, Floats] = field(default_factory=dict)
    forces: Floats | None = None

    def _paths(self) -> dict[Path, Floats]:
        paths: dict[Path, Floats] = {
            tuple(path.split(".")) if isinstance(path, str) else path: np.asarray(values, float)
            for path, values in self.fields.items()
        }
        for path, values in list(paths.items()):  # a bar's diameter and area are one fact
            if path[-1] == "area" and _is_bar(self.member, path[:-1]):
                paths.setdefault((*path[:-1], "diameter"), np.sqrt(4 * abs(values) / np.pi))
            elif path[-1] == "diameter" and _is_bar(self.member, path[:-1]):
                paths.setdefault((*path[:-1], "area"), np.pi * values**2 / 4)
        return paths

    def copy(self, index: int) -> Member:
        """One variant as a validated member, without its forces. Raises InputError."""
        changes = {path: values[..., index] for path, values in self._paths().items()}
        return changed(self.member, changes)  # type: ignore[no-any-return]


def _is_bar(value: Any, path: Path) -> bool:
    for step in path:
        if isinstance(value, tuple) and isinstance(step, str):
            value = next(iter(value), None)
        value = value[step] if isinstance(step, int) or isinstance(value, dict) else getattr(value, step, None)
    return isinstance(next(iter(value), None) if isinstance(value, tuple) else value, Bar)


@dataclass(frozen=True, eq=False)
class Ratios:
    """The bare verdicts of some members or variants, for searches and sampling.

    `rules` lists (standard, rule). The arrays have an entry for each member.
    """

    rules: tuple[tuple[str, str], ...]
    _codes: NDArray[np.int8]
    _ratios: Floats

    def only(self, rules: "list[tuple[str, str]]") -> "Ratios":
        """The verdicts of some of the rules."""
        kept = [index for index, rule in enumerate(self.rules) if rule in rules]
        return Ratios(tuple(self.rules[index] for index in kept), self._codes[kept], self._ratios[kept])

    @property
    def status(self) -> NDArray[np.str_]:
        """Each member's status; `not_checked` if it has none of the rules."""
        codes = self._codes.max(axis=0, initial=ABSENT)
        return np.array(STATUSES)[np.where(codes < PASS, STATUSES.index("not_checked"), codes)]

    @property
    def is_complete(self) -> NDArray[np.bool_]:
        """Whether each member is free of rules that are `not_checked` or in `error`."""
        return ~np.isin(self._codes, (NOT_CHECKED, ERROR)).any(axis=0)  # type: ignore[return-value]

    @property
    def utilisation(self) -> Floats:
        """Each member's largest utilisation: infinite for a fail without one, and NaN if nothing was verified."""
        largest = np.where(np.isin(self._codes, (PASS, FAIL)), self._ratios, -1).max(axis=0, initial=-1)
        return np.where(largest < 0, np.nan, largest)
