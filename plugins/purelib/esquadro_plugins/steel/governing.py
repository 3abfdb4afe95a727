"""For a rule that tries several senses, axes or loads, and reports the worst."""

from collections.abc import Callable, Sequence
from functools import reduce, wraps
from typing import Any, NamedTuple, cast

import numpy as np

from esquadro.rules import Calc, Value, named, raw, where


class _Unreported:
    def __init__(self, calc: Calc | None) -> None:
        self._calc = calc

    def let(self, name: str, value: Value, unit: str = "", *, clause: str = "") -> Value:
        return named(name, value, unit)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._calc, name)


def unreported(calc: Calc | None = None) -> Calc:
    """`calc`, with its `let`s left out of the values and the trace: for work that another rule reports."""
    return cast(Calc, _Unreported(calc))


class Candidate(NamedTuple):
    """A magnitude, zero where it does not act, and how its resistance is worked out."""

    effect: Value
    resistance: Callable[[Calc], Value]

    @property
    def acts(self) -> Any:
        return ~(np.asarray(raw(self.effect)) <= 0)  # a NaN acts, so that it ends as an error


def resistance_to(candidate: Candidate, calc: Calc) -> Value:
    """Unreported, and infinite where the candidate does not act."""
    if not candidate.acts.any():
        return np.inf
    with calc.when(candidate.effect > 0):
        return where(candidate.effect > 0, candidate.resistance(unreported(calc)), np.inf)


def verify_worst(calc: Calc, candidates: Sequence[Candidate], what: str) -> Any:
    """Works out and verifies, in each row, the candidate with the greatest ratio. Returns its index."""
    ratios = acting = [candidate.acts for candidate in candidates]
    if np.any(sum(acting) > 1):
        ratios = [np.nan_to_num(raw(c.effect) / raw(resistance_to(c, calc)), nan=np.inf) for c in candidates]
    worst = np.argmax(np.broadcast_arrays(*(np.where(a, r, -1.0) for a, r in zip(acting, ratios, strict=True))), axis=0)
    for index, candidate in enumerate(candidates):
        if (governs := acting[index] & (worst == index)).any():
            with calc.when(governs):
                calc.verify(candidate.effect, at_most=candidate.resistance(calc), what=what)
    return worst


def once_for_like_rows(function: Callable[..., Any]) -> Callable[..., Any]:
    """Under `@solver`: runs it once for neighbouring rows with equal arguments, as most of a member's are."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        columns = np.broadcast_arrays(*map(np.atleast_1d, arguments))
        first = np.ones(len(columns[0]), bool)
        first[1:] = reduce(np.logical_or, (column[1:] != column[:-1] for column in columns))
        answer, spread = function(*(column[first] for column in columns), **options), np.cumsum(first) - 1
        return tuple(part[spread] for part in answer) if isinstance(answer, tuple) else answer[spread]

    return call
