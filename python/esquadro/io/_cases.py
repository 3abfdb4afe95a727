"""Which cases of a table count, and in which limit state."""

from collections.abc import Iterator, Sequence

from esquadro._errors import Fault, shown
from esquadro._patterns import matches
from esquadro.io._layout import folded
from esquadro.io._table import listed
from esquadro.model import LIMIT_STATES, LimitState, Model

_STATE_WORDS: dict[LimitState, tuple[str, ...]] = {
    "uls": ("elu", "ultimate", "último"),
    "characteristic": ("característica", "rara", "rare"),
    "frequent": ("frequente",),
    "quasi_permanent": ("quase permanente",),
    "equilibrium": ("equ", "equilíbrio"),
    "fire": ("incêndio", "fogo"),
}
STATE_CODES = {
    folded(word): LIMIT_STATES.index(state) for state, words in _STATE_WORDS.items() for word in (state, *words)
}


class Selection:
    """A model's `cases` and `limit_states`."""

    def __init__(self, model: Model) -> None:
        self._wanted = [pattern for pattern in model.cases if not pattern.startswith("!")]
        self._unwanted = [pattern[1:] for pattern in model.cases if pattern.startswith("!")]
        self._states = model.limit_states

    def keeps(self, case: str) -> bool:
        is_wanted = not self._wanted or any(matches(pattern, case) for pattern in self._wanted)
        return is_wanted and not any(matches(pattern, case) for pattern in self._unwanted)

    def names(self, case: str) -> bool:
        """Whether the user has asked for the case, rather than not left it out."""
        return any(matches(pattern, case) for pattern in (*self._wanted, *self._states))

    def state(self, case: str) -> LimitState | None:
        """The limit state of the first pattern that fits."""
        return next((state for pattern, state in self._states.items() if matches(pattern, case)), None)

    def idle(self, cases: Sequence[str]) -> Iterator[Fault]:
        """A pattern that fits no case is a slip, which would leave forces unchecked."""
        for field, patterns in (("cases", self._wanted + self._unwanted), ("limit_states", list(self._states))):
            for pattern in patterns:
                if not any(matches(pattern, case) for case in cases):
                    yield Fault(field, f"{shown(pattern)} fits no case; the table has {listed(cases, 20)}")
