"""Tables of members: a row for each, and a column for each field."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, get_args, get_origin

from esquadro._errors import Fault, InputError, shown
from esquadro._plugins import plugins
from esquadro.io._layout import folded
from esquadro.io._sheets import sheets_of
from esquadro.io._table import Table, find_header, positions
from esquadro.model import Record
from esquadro.model._names import kinds
from esquadro.model._record import classes_in
from esquadro.units import Measure
from esquadro.units._numbers import Mark

_HEADS = {
    "id": ("id", "member", "membro", "barra", "elemento"),
    "type": ("type", "tipo"),
    "section": ("section", "seção", "secção"),
    "length": ("length", "comprimento"),
}
_FLAGS = dict.fromkeys(("true", "yes", "sim", "verdadeiro", "1"), True) | dict.fromkeys(
    ("false", "no", "nao", "falso", "0"), False
)


class MemberRows:
    """The members of a table as a model file would give them, with the place of each."""

    def __init__(self, source: Any, decimal: Mark | None) -> None:
        self.members: list[dict[str, Any]] = []
        self.faults: list[Fault] = []
        self._places: dict[str, str] = {}
        self._told: set[str] = set()
        sheets = sheets_of(source, "members")
        for sheet in sheets:
            if table := find_header(sheet, lambda titles: positions(titles, _HEADS).keys() >= {"id", "type"}):
                self._read(table, decimal)
        if not self.members and not self.faults:
            example = '"id, type, section, length [m]"'
            raise InputError([Fault(sheets[0].name, f"needs a header as in {example}, and a row for each member")])

    def _read(self, table: Table, decimal: Mark | None) -> None:
        heads = {places[0]: key for key, places in positions(table.titles, _HEADS).items()}
        names = {at: heads.get(at, title.name) for at, title in enumerate(table.titles) if title.text}
        for at, name in names.items():
            if list(names.values()).index(name) != list(names).index(at):
                table.header_fault(at, "stands twice; keep one")
        id_at, type_at = (next(at for at, name in names.items() if name == key) for key in ("id", "type"))
        table.load([], [], decimal)
        tags = {tag for tag in table.text(type_at).unique() if tag}
        found = {tag: _member_kind(tag.casefold()) for tag in tags}
        fields = {(tag, at): _field(kind, name) for tag, kind in found.items() for at, name in names.items()}
        measures = {(at, m) for (_, at), (_, annotation) in fields.items() for m in _measure(annotation)}
        table.take_units({at for at, _ in measures})
        table.faults = [fault for fault in table.faults if fault.place == table.header_place]
        table.load([], {at for at, _ in measures}, decimal)
        numbers = {(at, kind): table.numbers(at, kind, may_be_empty=True) for at, kind in sorted(measures, key=str)}
        texts = {at: table.text(at).to_list() for at in names}
        for row, tag in enumerate(texts[type_at]):
            member: dict[str, Any] = {}
            for at in names:
                if (text := texts[at][row]) is None:
                    continue
                path, annotation = fields.get((tag, at), ((names[at],), None))
                value = next((kind(numbers[at, kind][row]) for kind in _measure(annotation)), None)
                if value is not None and math.isnan(value):
                    self._told.add(".".join((f"members.{texts[id_at][row]}", *path)))
                elif not _put(member, path, _typed(text, annotation) if value is None else value):
                    table.faults.append(Fault(table.place(row), f"give {path[0]} by name or by its fields, not both"))
            if "id" in member and "type" in member:
                self._places[member["id"]] = table.place(row)
                self.members.append(member | {"type": member["type"].casefold()})
            else:
                table.faults.append(Fault(table.place(row), "needs both an id and a type; write them"))
        self.faults += table.faults

    def placed(self, fault: Fault, model: str) -> Iterator[Fault]:
        """A fault of the whole model, at its line if it is about a member of the table."""
        steps = fault.place.split(".")
        for cut in range(len(steps), 1, -1):
            if steps[0] == "members" and (place := self._places.get(".".join(steps[1:cut]))):
                if fault.place not in self._told:
                    field = ".".join(steps[cut:])
                    yield Fault(f"{place}, column {field}" if field else place, fault.message)
                return
        repeated = (p for id, p in self._places.items() if fault.place == "id" and fault.message.startswith(shown(id)))
        yield Fault(next(repeated, None) or ": ".join(filter(None, (model, fault.place))), fault.message)


def _member_kind(tag: str) -> type[Record] | None:
    return plugins().find(tag, lambda: kinds("member").get(tag))


@cache
def _field(kind: type[Record] | None, name: str) -> tuple[tuple[str, ...], Any]:
    """The path that a title such as `section.b` spells, and the annotation of the field there, if there is one."""
    owners, path, annotation = [kind] if kind else [], [], None
    for step in name.split("."):
        fields = {f.alias or n: f.annotation for owner in owners[::-1] for n, f in owner.model_fields.items()}
        alike = [field for field in fields if folded(field) == folded(step)]
        step = alike[0] if step not in fields and len(alike) == 1 else step
        path.append(step)
        annotation = fields.get(step)
        families = list(classes_in(annotation, Record))
        owners = families + [k for f in families if f.noun for k in kinds(f.noun).values() if issubclass(k, f)]
    return tuple(path), annotation


def _is_list(annotation: Any) -> bool:
    return get_origin(annotation) is tuple or any(map(_is_list, get_args(annotation)))


def _measure(annotation: Any) -> list[type[Measure]]:
    return [] if _is_list(annotation) else list(classes_in(annotation, Measure))[:1]


def _typed(text: str, annotation: Any) -> Any:
    if _is_list(annotation):
        return re.split(r"\s*[;,|]\s*", text)
    if any(classes_in(annotation, bool)):
        return _FLAGS.get(folded(text), text)
    literals = [value for option in (annotation, *get_args(annotation)) for value in get_args(option)]
    is_whole = any(classes_in(annotation, int)) or any(type(value) is int for value in literals)
    return int(text) if is_whole and re.fullmatch("-?[0-9]{1,12}", text) else text


def _put(tree: Any, path: Sequence[str], value: Any) -> bool:
    for step in path[:-1]:
        tree = tree.setdefault(step, {})
        if not isinstance(tree, dict):
            return False
    return tree.setdefault(path[-1], value) is value
