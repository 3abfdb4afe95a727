"""What a standard that combines actions states, and the categories of load case that it may know."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, NamedTuple

from esquadro import Fault, InputError
from esquadro.model import Item, LimitState, LoadCase, Model, unknown
from esquadro.rules import Parameters, Standard, find_standard
from esquadro.units import Ratio, Within
from esquadro_plugins.combinations.scheme import Expression, Role, Scheme

PERMANENT = ("steel_weight", "precast_weight", "cast_weight", "finishes", "permanent")
IMPOSED = ("residential", "office", "assembly", "storage", "garage")
CLIMATIC = ("snow", "wind", "temperature")
VARIABLE = (*IMPOSED, "roof", *CLIMATIC)
MOST_CASES = 5000
_ONE_AT_A_TIME = ("wind", "temperature")

Gamma = Annotated[Ratio, Within(0.5, 3)]
Share = Annotated[Ratio, Within(0, 1)]
Pair = tuple[float, float]
Psi = tuple[Share, Share, Share]


def psi(psi_0: float, psi_1: float, psi_2: float) -> Psi:
    return Ratio(psi_0), Ratio(psi_1), Ratio(psi_2)


class Factors(NamedTuple):
    """What a standard makes of one load case: its action, and its two factors in each limit state and clause."""

    action: str | None
    pairs: Mapping[tuple[LimitState, str], Pair]


class CombiningStandard(Standard):
    """A standard that generates combinations.

    `factors(case, in_use, parameters)` gives a case's `Factors`, knowing the categories in use beside it. `without`
    are the variable categories for which it has no values.
    """

    def __init__(
        self,
        id: str,
        title: str,
        *,
        source: str,
        parameters: type[Parameters],
        factors: Callable[[LoadCase, frozenset[str], Any], Factors],
        notes: Callable[[frozenset[str], Any], Iterable[str]],
        without: Sequence[str] = (),
    ) -> None:
        super().__init__(id, title, source=source, parameters=parameters)
        self._factors, self._notes, self._without = factors, notes, without

    def faults_of(self, cases: Iterable[str], model: Model) -> Iterator[str]:
        """Why the model's load cases of these names cannot be combined."""
        names = list(dict.fromkeys(cases))
        if len(names) > MOST_CASES:
            yield f"more than {MOST_CASES} load cases; use fewer"
            return
        for name in names:
            case, place = model.load_cases.get(name), f"load_cases.{name}"
            if case is None:
                yield f'the case {name!r} is not among `load_cases`; add it, as in {name} = {{ category = "office" }}'
            elif case.category not in PERMANENT + VARIABLE:
                yield f"{place}: {unknown('category', case.category, PERMANENT + VARIABLE)}"
            elif case.category in PERMANENT and (case.psi or case.exclusive):
                yield f"{place}: a permanent case always acts; leave out `psi` and `exclusive`"
            elif case.category in self._without and (case.gamma is None or case.psi is None):
                yield f"{place}: {self.id} has no factors for {case.category}; give its `gamma` and `psi`"

    def scheme(self, cases: Sequence[str], model: Model, parameters: Any) -> Scheme:
        """How the model's load cases of these names combine. Raises InputError."""
        if faults := [Fault("", text) for text in self.faults_of(cases, model)]:
            raise InputError(faults)
        records = [model.load_cases[name] for name in cases]
        in_use = frozenset(case.category for case in records)
        factors = [self._factors(case, in_use, parameters) for case in records]
        expressions: dict[LimitState, list[Expression]] = {}
        for state, clause in factors[0].pairs if factors else ():
            pairs = [own.pairs[state, clause] for own in factors]
            expressions.setdefault(state, []).append(Expression(clause, pairs))
        roles = [Role(own.action, _tags(case)) for own, case in zip(factors, records, strict=True)]
        return Scheme(tuple(cases), roles, expressions, tuple(self._notes(in_use, parameters)))


def _tags(case: LoadCase) -> frozenset[str]:
    by_kind = [case.category] if case.category in _ONE_AT_A_TIME else []
    return frozenset([*by_kind, *([f"tag {case.exclusive}"] if case.exclusive else [])])


def combining(item: Item, model: Model) -> list[CombiningStandard]:
    """Those of an item's standards that generate combinations."""
    standards = map(find_standard, model.standards_of(item))
    return [standard for standard in standards if isinstance(standard, CombiningStandard)]
