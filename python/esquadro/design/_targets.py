"""The part of a model on which one member depends, and the numbers in it that the variables change."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple, Protocol

from esquadro._errors import Fault, InputError, shown
from esquadro.model import Bar, ForceRow, Item, LoadedMember, Model, Record
from esquadro.model._forces import COMPONENTS, LIMIT_STATES
from esquadro.model._places import Place, changed, find, value_at, walk
from esquadro.model._record import classes_in
from esquadro.rules import Context
from esquadro.units import AnyMeasure, Length, Measure, Ratio

GROUPS = ("members", "analyses", "designs")
_LIBRARIES = ("materials", "sections")


class Variable(Protocol):
    """What `sets` or `scales` the numbers at some paths. `typical` gives any value of it, for its dimension."""

    @property
    def sets(self) -> Sequence[str]: ...

    @property
    def scales(self) -> Sequence[str]: ...

    def typical(self) -> AnyMeasure: ...


class Target(NamedTuple):
    """One number of the model: `kind(value)` is the variable `setter`, or else `original`, times the `scalers`."""

    kind: type[float]
    original: float | None
    setter: str | None = None
    scalers: tuple[str, ...] = ()


def with_fields(model: Model, **fields: Any) -> Model:
    """A copy that is not validated again: its parts are."""
    return Model.model_construct(**{name: getattr(model, name) for name in Model.model_fields} | fields)


def around(model: Model, member: str) -> Model:
    """The model cut down to a member, which comes first, and to the items that it names, and that those name."""
    needed, waiting = {member}, [member]
    while waiting:
        for place, value in walk(model.items[waiting.pop()]):
            if isinstance(value, str) and place[-1] != "id" and value in model.items and value not in needed:
                needed.add(value)
                waiting.append(value)
    kept = {group: [item for item in getattr(model, group) if item.id in needed - {member}] for group in GROUPS}
    kept["members"].insert(0, model.items[member])
    return with_fields(model, **{group: tuple(items) for group, items in kept.items()})


def with_own_rows(item: Item, context: Context) -> Item:
    """A member with the rows that a table gives it as its own `forces`, where paths can reach them."""
    if not isinstance(item, LoadedMember) or getattr(item, "analysis", None):
        return item
    table = context.forces(item)
    if len(table) == len(item.forces):
        return item
    rows = [
        ForceRow(
            case=table.cases[table.case[row]],
            limit_state=LIMIT_STATES[table.limit_state[row]],
            x=Length(max(x, 0)) if x == x else None,
            **{name: kind(value) for (name, kind), value in zip(COMPONENTS.items(), table.values[:, row], strict=True)},
        )
        for row, x in enumerate(table.x)
    ]
    return item.replace(forces=rows)


def _is_given(model: Model, place: Place) -> bool:
    owner = value_at(model, place[:-1])
    return not isinstance(owner, Record) or isinstance(owner, Bar) or place[-1] in owner.model_fields_set


def _kind(model: Model, place: Place) -> type[float] | None:
    value, owner = value_at(model, place), value_at(model, place[:-1])
    if value is None and isinstance(owner, Record):
        return next(classes_in(type(owner).model_fields[str(place[-1])].annotation, Measure), None)
    return type(value) if isinstance(value, float) else None


def _numbers(model: Model, path: str, variable: Variable, scales: bool) -> list[Place]:
    """The numbers that a path matches: those that the model gives, or else those that it leaves at their defaults."""
    places = [place for place in find(model, path) if _kind(model, place)]
    if not places:
        raise ValueError(f"{shown(path)} is no number that can vary continuously")
    places = [place for place in places if _is_given(model, place)] or places
    for place in places:
        old, kind = value_at(model, place), _kind(model, place)
        if scales and not old and not _is_given(model, place):
            raise ValueError(f"{shown(path)} has no value to scale; give it one, or use `sets`")
        measure = old if isinstance(old, Measure) else kind if kind and issubclass(kind, Measure) else Ratio
        if not scales and not variable.typical().fits(measure.unit):
            raise ValueError(f"{shown(path)} is in {measure.usual or 'no unit'}, and the variable is not")
    return places


def _in_part(model: Model, part: Model, place: Place) -> Iterator[Place]:
    """Where a place of the whole model is in a part of it. A material or a section is wherever it is used."""
    if place[0] in GROUPS:
        id = value_at(model, place[:2]).id
        yield from ((place[0], i, *place[2:]) for i, item in enumerate(getattr(part, str(place[0]))) if item.id == id)
    elif place[0] in _LIBRARIES:
        record = value_at(model, place[:2])
        if sum(other is record for other in getattr(model, str(place[0])).values()) > 1:
            raise ValueError(f"{place[1]} is another name of the same {record.noun}; give it its own fields")
        for group in GROUPS:
            uses = (at for at, value in walk(getattr(part, group), (group,)) if value is record)
            yield from ((*at, *place[2:]) for at in uses)
    else:
        yield place


def targets(model: Model, part: Model, variables: Mapping[str, Variable], *, rows_known: bool) -> dict[Place, Target]:
    """What the variables change in `part`. Unless `rows_known`, a table may yet bring the rows that a path names."""
    found: dict[Place, Target] = {}
    faults = []
    for name, variable in variables.items():
        for field in ("sets", "scales"):
            own: dict[Place, None] = {}
            for path in getattr(variable, field):
                try:
                    if rows_known or not (path.startswith("members.") and ".forces." in path):
                        places = _numbers(model, path, variable, field == "scales")
                        own |= dict.fromkeys(at for place in places for at in _in_part(model, part, place))
                except ValueError as error:
                    faults.append(Fault(f"variables.{name}.{field}", str(error)))
            for place in own:
                target = found.get(place) or Target(_kind(part, place) or float, value_at(part, place))
                if field == "sets" and target.setter:
                    faults.append(Fault(f"variables.{name}.sets", f"{target.setter} sets the same value"))
                is_set = field == "sets"
                found[place] = (
                    target._replace(setter=name) if is_set else target._replace(scalers=(*target.scalers, name))
                )
    for place in found:
        if place[-1] == "area" and (*place[:-1], "diameter") in found and isinstance(value_at(part, place[:-1]), Bar):
            faults.append(Fault("variables", "a bar's `area` and `diameter` are one fact; vary one of them"))
    if faults:
        raise InputError(faults)
    return found


class Varied:
    """Copies of one member, analysis or design, in which variables change the numbers that their paths name.

    A material or a section changes wherever the item uses it. Raises InputError, at `variables.<name>`, for a path
    that matches nothing, has another dimension, or lies outside the item.
    """

    def __init__(self, model: Model, id: str, variables: Mapping[str, Variable]) -> None:
        self._item = model.items[id]
        groups = {group: tuple(item for item in getattr(model, group) if item.id == id) for group in GROUPS}
        part = with_fields(model, **groups)
        found = targets(model, part, variables, rows_known=True)
        self._targets = {place[2:]: target for place, target in found.items() if place[0] in GROUPS}
        reached = {name for target in self._targets.values() for name in (target.setter, *target.scalers)}
        why = f"changes nothing in {shown(id)}; name one of its inputs, or of its materials or sections"
        if idle := [Fault(f"variables.{name}", why) for name in variables if name not in reached]:
            raise InputError(idle)

    def own(self, name: str) -> float | None:
        """The value of a variable in the model as written; None if that is left out, or differs from place to place."""
        values = {
            1.0 if name in t.scalers else t.original for t in self._targets.values() if name in (t.setter, *t.scalers)
        }
        return values.pop() if len(values) == 1 else None

    def at(self, values: Mapping[str, float]) -> Any:
        """The item with these variables at these SI values, and the others as written. Raises InputError."""
        changes = {}
        for place, (kind, original, setter, scalers) in self._targets.items():
            number, factors = values.get(setter or "", original), [values[name] for name in scalers if name in values]
            if number is not None and (factors or setter in values):
                changes[place] = kind(number * prod(factors))
        return changed(self._item, changes)
