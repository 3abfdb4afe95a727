"""The combinations of some load cases: the worst one for each effect, or a list of them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from esquadro.analysis import Floats
from esquadro.model import LimitState, refuse

MOST_LISTED = 20_000
_MOST_CHOICES = 4096


class Role(NamedTuple):
    """The part that a load case plays.

    The variable cases of one `action` lead together; a permanent case has none. Cases that share one of their `tags`
    never act together.
    """

    action: str | None
    tags: frozenset[str] = frozenset()


class Expression(NamedTuple):
    """One expression of a standard, as two factors for each case.

    They are the unfavourable and the favourable factor of a permanent case, and the leading and the accompanying
    factor of a variable one.
    """

    clause: str
    factors: Sequence[tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Scheme:
    """How some load cases combine. A permanent case may stand several times, for parts that take their own factors."""

    cases: Sequence[str]
    roles: Sequence[Role]
    expressions: Mapping[LimitState, Sequence[Expression]]
    notes: Sequence[str] = ()

    def worst(self, state: LimitState, effects: ArrayLike) -> Floats:
        """For effects that add, (cases, ...): the factors, of that shape, which make each sum greatest."""
        given = np.asarray(effects, float)
        columns = given.reshape(len(self.cases), -1)
        best, most = np.zeros_like(columns), np.full(columns.shape[1], -np.inf)
        for expression in self.expressions[state]:
            for leader in self._actions or [None]:
                factors = self._worst_under(expression, leader, columns)
                sums = (factors * columns).sum(axis=0)
                best, most = np.where(sums > most, factors, best), np.maximum(sums, most)
        return best.reshape(given.shape)

    def envelope(self, state: LimitState, effects: ArrayLike) -> tuple[Floats, Floats]:
        """The least and the greatest combined value of effects that add, (cases, ...)."""
        given = np.asarray(effects, float)
        least, most = ((self.worst(state, sense * given) * given).sum(axis=0) for sense in (-1, 1))
        return least, most

    def listed(self, state: LimitState, most: int = MOST_LISTED) -> Floats | None:
        """Every different combination, (combinations, cases); None if there are more than `most`."""
        found: dict[tuple[float, ...], None] = {}
        for expression in self.expressions[state]:
            for factors in self._each(expression):
                found[factors] = None
                if len(found) > most:
                    return None
        return np.array([factors for factors in found if any(factors)]).reshape(-1, len(self.cases))

    def name(self, factors: ArrayLike) -> str:
        """A combination as it is written: `1.25 G + 1.5 Q`. A case whose parts differ reads `(1.1 or 0.9) G`."""
        taken: dict[str, dict[float, None]] = {}
        for case, factor in zip(self.cases, np.asarray(factors, float).tolist(), strict=True):
            if factor:
                taken.setdefault(case, {})[round(factor, 6)] = None
        spelt = {case: " or ".join(map(str, sorted(own, reverse=True))) for case, own in taken.items()}
        terms = (f"({text}) {case}" if " " in text else f"{text} {case}" for case, text in spelt.items())
        return " + ".join(terms) or "no load"

    @cached_property
    def _actions(self) -> list[str | None]:
        return list(dict.fromkeys(role.action for role in self.roles if role.action))

    @cached_property
    def _rivals(self) -> list[tuple[list[int], NDArray[np.bool_]]]:
        """The variable cases, in groups that shared tags link, each with the (choices, cases) that may act."""
        groups: list[tuple[frozenset[str], list[int]]] = []
        for index, (action, tags) in enumerate(self.roles):
            if action:
                linked = [group for group in groups if group[0] & tags]
                groups = [group for group in groups if not group[0] & tags]
                cases = sorted([index, *(case for _, own in linked for case in own)])
                groups.append((tags.union(*(own for own, _ in linked)), cases))
        return [(cases, self._choices(cases)) for _, cases in groups]

    def _choices(self, cases: list[int]) -> NDArray[np.bool_]:
        choices: list[tuple[frozenset[str], tuple[int, ...]]] = [(frozenset(), ())]
        for case in cases:
            tags = self.roles[case].tags
            choices += [(used | tags, (*acting, case)) for used, acting in choices if not used & tags]
            if len(choices) > _MOST_CHOICES:
                raise refuse("", f"the `exclusive` tags link cases in more than {_MOST_CHOICES} ways; use fewer")
        return np.array([np.isin(cases, acting) for _, acting in choices])

    def _worst_under(self, expression: Expression, leader: str | None, effects: Floats) -> Floats:
        first, second = np.array(expression.factors, float).reshape(-1, 2).T
        factors: Floats = np.where(effects * (first - second)[:, None] > 0, first[:, None], second[:, None])
        variable = np.array(
            [pair[role.action != leader] for role, pair in zip(self.roles, expression.factors, strict=True)]
        )
        for cases, choices in self._rivals:
            options = choices * variable[cases]
            factors[cases] = options[(options @ effects[cases]).argmax(axis=0)].T
        return factors

    def _each(self, expression: Expression) -> Iterator[tuple[float, ...]]:
        pairs = [(round(first, 12), round(second, 12)) for first, second in expression.factors]
        permanent = [index for index, role in enumerate(self.roles) if not role.action]
        order = np.argsort([*permanent, *(case for cases, _ in self._rivals for case in cases)]).tolist()
        for leader in [*self._actions, None]:
            leaders = [index for index, role in enumerate(self.roles) if leader and role.action == leader]
            own = np.array([pair[index not in leaders] for index, pair in enumerate(pairs)]) * bool(leader)
            options = [[(factor,) for factor in dict.fromkeys(pairs[index])] for index in permanent]
            for cases, choices in self._rivals:
                options.append(list(dict.fromkeys(map(tuple, (choices[::-1] * own[cases]).tolist()))))
            always_led = not leaders or not own[leaders].all()
            for picked in product(*options):
                flat = [factor for some in picked for factor in some]
                if always_led or any(flat[order[index]] for index in leaders):
                    yield tuple(flat[place] for place in order)
