"""Patterns that select cases and members by name."""

import re
from functools import cache


@cache
def _regex(pattern: str) -> re.Pattern[str]:
    # Atomic groups keep a pattern of many stars from backtracking.
    first, *rest = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
    inner = "".join(f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + inner + (f".*{rest[-1]}" if rest else ""), re.IGNORECASE | re.DOTALL)


def matches(pattern: str, name: str) -> bool:
    """`*` stands for any text and `?` for one character; letter case does not count."""
    return bool(_regex(pattern).fullmatch(name))
