"""A member's utilisation at many points, as rows of one batch wherever the variables allow."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from esquadro._errors import InputError
from esquadro.analysis import Floats
from esquadro.design._targets import Target, is_of_layout, with_fields
from esquadro.model import Member, Model
from esquadro.model._forces import COMPONENTS
from esquadro.model._places import Place, changed
from esquadro.rules import Context, Ratios, Variants
from esquadro.rules._apply import DependencyError
from esquadro.rules._columns import Index
from esquadro.units import Force

_MEMBER = ("members", 0)
# Up to here, validated copies cost less than proving that columns can stand for them.
_FEW = 24
_ROWS_A_BATCH = 1 << 15
_MOST_PAIRED = 10
_TRUNCATE = "if the sample is out of range, bound its variable with `min` or `max`"


class UndefinedError(Exception):
    """The margin has no value at the point `index`."""

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(index, reason)
        self.index, self.reason = index, reason


class Subject:
    """The first member of `model`, whose `targets` the variables change. `nominals` divide those that scale."""

    def __init__(
        self,
        model: Model,
        targets: Mapping[Place, Target],
        nominals: Mapping[str, float],
        standards: Sequence[str] | None,
        rule: str | None,
    ) -> None:
        self._model, self._targets, self._nominals = model, targets, nominals
        self._standards, self._rules = standards, None if rule is None else [rule]
        self.moved_by = {name for target in targets.values() for name in (target.setter, *target.scalers) if name}
        # A station orders the rows, so it cannot be a column.
        self.reruns = any(place[:2] != _MEMBER or place[2::2] == ("forces", "x") for place in targets)

    def __getstate__(self) -> dict[str, object]:
        """A worker makes its own context."""
        return {name: value for name, value in vars(self).items() if name != "_context"}

    @cached_property
    def _context(self) -> Context:
        return Context(self._model)

    def _numbers(self, values: Mapping[str, Floats]) -> dict[Place, Floats]:
        numbers: dict[Place, Floats] = {}
        for place, target in self._targets.items():
            number: Any = target.original if target.setter is None else values[target.setter]
            for name in target.scalers:
                number = values[name] / self._nominals[name] * number
            for leader, slope in target.follows:
                number = number + slope * (numbers[leader] - (self._targets[leader].original or 0))
            numbers[place] = np.asarray(number)
        return numbers

    def _at(self, numbers: Mapping[Place, Floats], index: int) -> tuple[Context, Member]:
        """One point as a validated member, with the context to check it in."""
        changes = {place: self._targets[place].kind(values[index]) for place, values in numbers.items()}
        changes = {place: value for place, value in changes.items() if not is_of_layout(place)}
        try:
            if not self.reruns:
                member = self._context.member(self._model.members[0].id)
                return self._context, changed(member, {place[2:]: value for place, value in changes.items()})
            roots = dict.fromkeys(str(place[0]) for place in changes)
            fields = changed({root: getattr(self._model, root) for root in roots}, changes)
            context = Context(with_fields(self._model, **fields))
            for id in context.model.parameters:
                context.parameters(id)
            return context, context.member(self._model.members[0].id)
        except InputError as error:
            fault = error.faults[0] if error.faults else ""
            raise UndefinedError(index, f"the model is refused: {fault}; {_TRUNCATE}") from None

    def _ratios(self, context: Context, members: Sequence[Member] | Variants, index: int) -> Ratios:
        try:
            return context.ratios(members, standards=self._standards, rules=self._rules)
        except (DependencyError, InputError) as error:
            raise UndefinedError(index, str(error)) from None

    def _copies(self, numbers: Mapping[Place, Floats], indices: Sequence[int]) -> Iterator[Ratios]:
        for start in range(0, len(indices), step := 1 if self.reruns else 1000):
            points = [self._at(numbers, index) for index in indices[start : start + step]]
            yield self._ratios(points[0][0], [member for _, member in points], indices[start])

    @cached_property
    def _row_order(self) -> Index:
        """Where each of the member's own rows stands once the runner has sorted them."""
        member = self._model.members[0]
        marked = [row.replace(N=Force(index)) for index, row in enumerate(getattr(member, "forces", ()))]
        return np.argsort(self._context.forces(member.replace(forces=marked)).values[0])

    def _columns(self, numbers: Mapping[Place, Floats], count: int) -> Iterator[Ratios]:
        _, member = self._at(numbers, 0)  # it has the fields that a variable adds
        rows = self._context.forces(member).values
        for start in range(0, count, step := max(1, _ROWS_A_BATCH // max(1, rows.shape[1]))):
            size, fields, forces = min(step, count - start), {}, None
            for place, values in numbers.items():
                if place[2] == "forces" and place[-1] in COMPONENTS:
                    forces = np.repeat(rows[..., None], size, axis=2) if forces is None else forces
                    row = self._row_order[int(place[3])]
                    forces[list(COMPONENTS).index(str(place[-1])), row] = values[start : start + size]
                elif not is_of_layout(place):
                    fields[place[2:]] = values[start : start + size]
            yield self._ratios(self._context, Variants(member, size, fields, forces), start)

    def _extremes(self, numbers: Mapping[Place, Floats]) -> list[int]:
        """The points at which a field, or its excess over or ratio to another of its kind, is least and greatest."""
        own = {place: target for place, target in self._targets.items() if place[2] != "forces" and not target.follows}
        unlike = list({(t.kind, t.setter, t.scalers): place for place, t in own.items()}.values())
        pairs = [
            (numbers[one], numbers[other])
            for one, other in combinations(unlike, 2)
            if own[one].kind is own[other].kind and (len(unlike) <= _MOST_PAIRED or _are_nested(one, other))
        ]
        for y in (place for place in own if place[-1] == "y" and (*place[:-1], "z") in own):
            radius = np.hypot(numbers[y], numbers[(*y[:-1], "z")])
            sides = (numbers[place] for place in unlike if len(place) < len(y) and _are_nested(place, y))
            pairs += [(radius, side) for side in (np.ones(len(radius)), *sides)]

        def series() -> Iterator[Floats]:
            yield from [values for place, values in numbers.items() if place[2] == "forces"][:1]
            yield from (numbers[place] for place in unlike)
            for one, other in pairs:
                yield one - other
                yield one / np.where(other == 0, np.inf, other)

        return sorted({int(pick(values)) for values in series() for pick in (np.argmin, np.argmax)})

    def utilisation(self, values: Mapping[str, Floats], count: int) -> tuple[Floats, Floats]:
        """Each point's utilisation, and 1 where every rule gave an answer. Raises UndefinedError.

        The utilisation is infinite for a fail without one, and NaN where no rule verified anything.
        """
        numbers = self._numbers(values)
        if not self.reruns and count > _FEW:
            # Columns are not validated, and a record may hold what it has worked out from its fields. So the extreme
            # points are also checked as copies, which must be accepted and give the same answers.
            extremes = self._extremes(numbers)
            expected = _joined(self._copies(numbers, extremes)) if extremes else np.zeros((2, 0))
            try:
                found = _joined(self._columns(numbers, count))
            except UndefinedError:
                pass
            else:
                if np.allclose(found[:, extremes], expected, rtol=1e-6, atol=1e-9, equal_nan=True):
                    return found[0], found[1]
        found = _joined(self._copies(numbers, range(count)))
        return found[0], found[1]

    def why_unchecked(self, values: Mapping[str, Floats], index: int) -> str:
        context, member = self._at(self._numbers(values), index)
        (result,) = context.check([member], standards=self._standards, rules=self._rules)
        unchecked = (c for c in result.checks if c.status in ("not_checked", "error") and not c.waived)
        reasons = (f"{c.rule} is {c.status}: {c.reason}; {_TRUNCATE}" for c in unchecked)
        return next(reasons, "no rule gives a utilisation")


def _are_nested(one: Place, other: Place) -> bool:
    """Whether the record that has one of these fields has the other too, at any depth."""
    depth = min(len(one), len(other)) - 1
    return one[:depth] == other[:depth]


def _joined(parts: Iterator[Ratios]) -> Floats:
    return np.concatenate([[part.utilisation, part.is_complete] for part in parts], axis=1)
