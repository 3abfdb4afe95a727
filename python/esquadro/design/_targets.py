"""The part of a model on which one member depends, and the numbers in it that the variables change."""

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Any, NamedTuple, Protocol

from esquadro._errors import Fault, InputError, shown
from esquadro.design._bars import LENGTHS_OF_A_LAYOUT, slopes
from esquadro.model import Bar, ForceRow, Item, LoadedMember, Model, Record
from esquadro.model._forces import COMPONENTS, LIMIT_STATES
from esquadro.model._layout import layout_of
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
    """One number of the model: `kind(value)` is the variable `setter`, or else `original`, times the `scalers`.

    One of a bar from a layout may instead `follow` other targets, each with a slope.
    """

    kind: type[float]
    original: float | None
    setter: str | None = None
    scalers: tuple[str, ...] = ()
    follows: tuple[tuple[Place, float], ...] = ()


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


def is_of_layout(place: Place) -> bool:
    return len(place) > 1 and place[-2] == "bars" and place[-1] in LENGTHS_OF_A_LAYOUT


def _owner(model: Model, place: Place) -> Any:
    return layout_of(value_at(model, place[:-2])) if is_of_layout(place) else value_at(model, place[:-1])


def _value(model: Model, place: Place) -> Any:
    return value_at(_owner(model, place), place[-1:])


def _find(model: Model, path: str) -> list[Place]:
    """As `find`, and also the lengths that a layout gives, which its section has turned into bars."""
    parent, _, last = path.rpartition(".")
    if last in LENGTHS_OF_A_LAYOUT and parent.endswith(".bars"):
        places = [(*place, last) for place in find(model, parent)]
        if found := [place for place in places if getattr(_owner(model, place), last, None)]:
            return found
    return find(model, path)


def _is_given(model: Model, place: Place) -> bool:
    owner = _owner(model, place)
    return not isinstance(owner, Record) or isinstance(owner, Bar) or place[-1] in owner.model_fields_set


def _kind(model: Model, place: Place) -> type[float] | None:
    value, owner = _value(model, place), _owner(model, place)
    if value is None and isinstance(owner, Record):
        return next(classes_in(type(owner).model_fields[str(place[-1])].annotation, Measure), None)
    return type(value) if isinstance(value, float) else None


def _numbers(model: Model, path: str, variable: Variable, scales: bool) -> list[Place]:
    """The numbers that a path matches: those that the model gives, or else those that it leaves at their defaults."""
    places = [place for place in _find(model, path) if _kind(model, place)]
    if not places:
        raise ValueError(f"{shown(path)} is no number that can vary continuously")
    places = [place for place in places if _is_given(model, place)] or places
    for place in places:
        old, kind = _value(model, place), _kind(model, place)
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


def _followers(part: Model, found: Mapping[Place, Target]) -> dict[Place, Target]:
    """The numbers of bars that move with what is varied in their section, unless a variable has them itself."""
    followers: dict[Place, Target] = {}
    for place, target in found.items():
        if not issubclass(target.kind, Length) or target.original is None:
            continue
        for depth in range(1, len(place) - is_of_layout(place)):
            section = value_at(part, place[:depth])
            if layout_of(section) and (place[depth] != "bars" or is_of_layout(place)):
                for inner, slope in slopes(section, place[depth:], target.original):
                    at, value = (*place[:depth], *inner), value_at(section, inner)
                    one = followers.get(at) or Target(type(value), value)
                    followers[at] = one._replace(follows=(*one.follows, (place, slope)))
    return {place: target for place, target in followers.items() if place not in found}


def targets(
    model: Model, part: Model, variables: Mapping[str, Variable], *, rows_known: bool
) -> tuple[dict[Place, Target], list[str]]:
    """What the variables change in `part`. Unless `rows_known`, a table may yet bring the rows that a path names.

    Also returns the paths that match only what lies outside `part`.
    """
    found: dict[Place, Target] = {}
    faults, idle = [], []
    for name, variable in variables.items():
        for field in ("sets", "scales"):
            own: dict[Place, None] = {}
            for path in getattr(variable, field):
                try:
                    if rows_known or not (path.startswith("members.") and ".forces." in path):
                        places = _numbers(model, path, variable, field == "scales")
                        reached = dict.fromkeys(at for place in places for at in _in_part(model, part, place))
                        own |= reached
                        if not reached:
                            idle.append(path)
                except ValueError as error:
                    faults.append(Fault(f"variables.{name}.{field}", str(error)))
            for place in own:
                target = found.get(place) or Target(_kind(part, place) or float, _value(part, place))
                if field == "sets" and target.setter:
                    faults.append(Fault(f"variables.{name}.sets", f"{target.setter} sets the same value"))
                is_set = field == "sets"
                found[place] = (
                    target._replace(setter=name) if is_set else target._replace(scalers=(*target.scalers, name))
                )
    for place in found:
        if place[-1] == "area" and (*place[:-1], "diameter") in found and isinstance(value_at(part, place[:-1]), Bar):
            faults.append(Fault("variables", "a bar's `area` and `diameter` are one fact; vary one of them"))
    try:
        found |= _followers(part, found)
    except ValueError as error:
        faults.append(Fault("variables", str(error)))
    if faults:
        raise InputError(faults)
    return found, idle


class Varied:
    """Copies of one member, analysis or design, in which variables change the numbers that their paths name.

    A material or a section changes wherever the item uses it. Raises InputError, at `variables.<name>`, for a path
    that matches nothing, has another dimension, or lies outside the item.
    """

    def __init__(self, model: Model, id: str, variables: Mapping[str, Variable]) -> None:
        self._item = model.items[id]
        groups = {group: tuple(item for item in getattr(model, group) if item.id == id) for group in GROUPS}
        part = with_fields(model, **groups)
        found, _ = targets(model, part, variables, rows_known=True)
        self._targets = {place: target for place, target in found.items() if place[0] in GROUPS}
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
        changes: dict[Place, float] = {}
        for place, (kind, original, setter, scalers, follows) in self._targets.items():
            number, factors = values.get(setter or "", original), [values[name] for name in scalers if name in values]
            moves = [
                slope * (changes[at] - (self._targets[at].original or 0)) for at, slope in follows if at in changes
            ]
            if number is not None and (factors or moves or setter in values):
                changes[place] = kind(number * prod(factors) + sum(moves))
        return changed(self._item, {place[2:]: value for place, value in changes.items() if not is_of_layout(place)})
