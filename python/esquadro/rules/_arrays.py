"""Whole records of one build, with an array in place of each number: for members that hold tables of names."""

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from esquadro.model import Record
from esquadro.rules._columns import Batch, Index, Path, Split

_LEFT_OUT = ("id", "waivers", "forces")


def _fields(record: Record, is_root: bool) -> Iterator[tuple[str, Any]]:
    return ((name, getattr(record, name)) for name in type(record).model_fields if not (is_root and name in _LEFT_OUT))


def _is_number(value: Any) -> bool:
    return isinstance(value, float | int) and not isinstance(value, bool)


def _build_of(value: Any, numbers: list[float], is_root: bool = False) -> Hashable:
    """All of a value but its numbers, which are added to `numbers`."""
    if _is_number(value):
        numbers.append(value)
        return float
    if isinstance(value, Record | dict):
        pairs = _fields(value, is_root) if isinstance(value, Record) else value.items()
        return type(value), *((name, _build_of(item, numbers)) for name, item in pairs)
    if isinstance(value, tuple):
        return tuple(_build_of(item, numbers) for item in value)
    return value if isinstance(value, Hashable) else id(value)


class Builds:
    """The items of a batch, sorted by build."""

    def __init__(self, batch: Batch) -> None:
        codes: dict[Hashable, int] = {}
        numbers: list[list[list[float]]] = []
        self._code, self._position = np.zeros((2, len(batch.items)), np.intp)
        for index, item in enumerate(batch.items):
            own: list[float] = []
            code = codes.setdefault(_build_of(item, own, is_root=True), len(codes))
            if code == len(numbers):
                numbers.append([])
            self._code[index], self._position[index] = code, len(numbers[code])
            numbers[code].append(own)
        self._numbers = [np.array(rows, float).T for rows in numbers]

    def record(self, batch: Batch, at: Index) -> Any:
        """One record for the members `at`. Raises Split if they differ in more than numbers."""
        originals = batch.originals(at)
        codes, position = self._code[originals], self._position[originals]
        if (codes != codes[0]).any():
            raise Split(codes)
        numbers = self._numbers[codes[0]]
        is_one = bool((position == position[0]).all())
        columns = iter(np.broadcast_to(numbers[:, position[:1] if is_one else position], (len(numbers), len(at))))

        def fill(value: Any, path: Path) -> Any:
            if _is_number(value):
                own, varied = next(columns), batch.varied_at(path) if batch.varied else None
                return own if varied is None else varied[at]
            if isinstance(value, Record):
                made = value.model_copy()
                vars(made).clear()
                vars(made).update((name, fill(item, (*path, name))) for name, item in _fields(value, not path))
                return made
            if isinstance(value, dict):
                return {name: fill(item, (*path, name)) for name, item in value.items()}
            if isinstance(value, tuple):
                return tuple(fill(item, (*path, index)) for index, item in enumerate(value))
            return value

        return fill(batch.items[originals[0]], ())
