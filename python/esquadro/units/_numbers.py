"""Numbers as engineers type them, with either decimal mark."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Literal, NamedTuple

from esquadro._errors import shown

Mark = Literal[".", ","]

_LEADING = re.compile(
    r"""\s*(?P<sign>[-+−–]?)\s*
    (?P<digits>[0-9]{1,3}(?:[\s'’][0-9]{3})+(?![0-9])(?:[.,][0-9]*)? | [0-9.,]*[0-9][.,]?)
    (?P<exponent>[eE][-+−]?[0-9]+)?""",
    re.VERBOSE,
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = {
    ",": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
    ".": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
}


class Convention(NamedTuple):
    """What a file says of its decimal mark, and the marks that its unambiguous numbers show."""

    declared: Mark | None = None
    seen: Callable[[], frozenset[str]] = frozenset


_convention: ContextVar[Convention] = ContextVar("convention", default=Convention())  # noqa: B039 (immutable)


@contextmanager
def decimal_convention(declared: Mark | None, texts: Callable[[], Iterable[str]]) -> Iterator[None]:
    """Read numbers as part of one file. `texts` is scanned only if an ambiguous number turns up."""
    token = _convention.set(Convention(declared, cache(lambda: _marks_in(texts()))))
    try:
        yield
    finally:
        _convention.reset(token)


class Typed(NamedTuple):
    """The number that opens a text, and what follows it."""

    number: float
    rest: str
    ambiguous: bool


def split_number(text: str) -> Typed:
    """Read the number that opens `text`. Raises ValueError if there is none, or two readings of it."""
    match = _LEADING.match(text)
    if not match:
        raise ValueError(f"{shown(text)} does not start with a finite number")
    digits, exponent = match["digits"], (match["exponent"] or "").replace("−", "-")
    ambiguous = _is_ambiguous(match)
    mark = _settle(digits, text) if ambiguous else _mark_of(digits)
    if mark is None:
        raise ValueError(f"{shown(text)} is not a number; write it with one decimal mark, as in 1200.5 or 1200,5")
    plain = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
    number = float(plain + exponent)
    if not math.isfinite(number):
        raise ValueError(f"{shown(text)} is not a finite number")
    return Typed(-number if match["sign"] not in ("", "+") else number, text[match.end() :].strip(), ambiguous)


def _is_ambiguous(match: re.Match[str]) -> bool:
    return not match["exponent"] and bool(_EITHER_WAY.fullmatch(match["digits"]))


def _mark_of(digits: str) -> str | None:
    """The decimal mark of digits that have at most one reading."""
    if digits.count(",") + digits.count(".") <= 1:
        return "," if "," in digits else "."
    return next((mark for mark, grouped in _GROUPED.items() if grouped.fullmatch(digits)), None)


def _marks_in(texts: Iterable[str]) -> frozenset[str]:
    matches = (_LEADING.match(text) for text in texts)
    telling = (m["digits"] for m in matches if m and not _is_ambiguous(m) and re.search("[.,][0-9]", m["digits"]))
    return frozenset(filter(None, map(_mark_of, telling)))


def _settle(digits: str, text: str) -> str:
    """The decimal mark to read `1,200` or `1.200` with."""
    declared, seen = _convention.get()
    if declared:
        return declared
    marks = seen()
    if "." in digits and "," not in marks:
        return "."
    if "," in digits and len(marks) == 1:
        return next(iter(marks))
    whole = re.sub("[.,]", "", digits)
    why = " in a file that writes decimal commas" if "." in digits else ""
    raise ValueError(
        f"{shown(text)} is ambiguous{why}: write {whole} or {digits}0, "
        'or declare decimal = "," or decimal = "." at the top of the model'
    )
