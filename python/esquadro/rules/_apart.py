"""Checks members in parts, on the workers of an executor."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from esquadro.model import Member, Model
from esquadro.rules._apply import DependencyError
from esquadro.rules._context import Context
from esquadro.rules._result import ItemResult
from esquadro.rules._rows import Rows
from esquadro.rules._runner import Group
from esquadro.rules._spread import spread
from esquadro.rules._supply import Supply

_MEMBERS_A_PART = 250


class _StaysHome(BaseException):
    """A rule asks for an analysis or for another member's forces, which only the calling process has."""


class _NoSupply(Supply):
    def rows(self, members: Sequence[Member]) -> Rows:
        raise _StaysHome


class _Away(Context):
    def _finished(self, id: str) -> tuple[ItemResult, object]:
        raise _StaysHome


class _Shared:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def context(self) -> Context:
        context = _Away(self._model)
        context._supply = _NoSupply(self._model, None, context.outcome)
        return context


class _Part(NamedTuple):
    members: list[Member]
    standards: Sequence[str]
    rows: Rows | None


def _check(shared: _Shared, part: _Part) -> list[ItemResult] | None:
    if part.rows is None:
        return None
    try:
        found = Group(shared.context, part.members, part.standards, part.rows).checks(lambda share: None)
    except _StaysHome:
        return None
    return [ItemResult._of_checks(m.id, m.type, checks) for m, checks in zip(part.members, found, strict=True)]


def check_apart(context: Context, members: Sequence[Member], report: Callable[[float], None]) -> list[ItemResult]:
    """As `Context.check`. Each part travels with its own rows only."""
    cuts = [
        (indices[start : start + _MEMBERS_A_PART], named)
        for indices, named in context._groups(members, None)
        for start in range(0, len(indices), _MEMBERS_A_PART)
    ]

    def parts() -> Iterator[_Part]:
        for indices, named in cuts:
            some = [members[index] for index in indices]
            try:
                yield _Part(some, named, context._supply.rows(some))
            except DependencyError:
                yield _Part(some, named, None)

    found: dict[int, ItemResult] = {}
    answers = spread(context._executor, _check, _Shared(context.model), parts())
    for (indices, _), results in zip(cuts, answers, strict=True):
        found |= zip(indices, results or context.check([members[index] for index in indices]), strict=True)
        report(len(found) / len(members))
    return [found[index] for index in range(len(members))]
