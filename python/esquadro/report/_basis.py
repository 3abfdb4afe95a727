"""What a result rests on, which every report states."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

from esquadro._plugins import BrokenPluginError, plugins
from esquadro.model import Item, Record
from esquadro.report._data import as_checked, fields_of, plain
from esquadro.report._expression import Notation
from esquadro.report._style import Style, phrase
from esquadro.report._typeset import symbol_of
from esquadro.rules import Context, Result
from esquadro.rules._result import StandardInfo

_MOST_IDS = 12


class Statement(NamedTuple):
    """A titled table of texts. `names` is the column that holds names of symbols, if one does."""

    title: str
    head: tuple[str, ...]
    rows: list[tuple[str, ...]]
    names: int | None = None


def some(ids: Sequence[str], style: Style) -> str:
    ids = list(dict.fromkeys(ids))
    return ", ".join(ids[:_MOST_IDS]) + (" " + style.say("… {} in all", len(ids))) * (len(ids) > _MOST_IDS)


def grouped(pairs: Iterable[tuple[Any, str]]) -> dict[Any, list[str]]:
    groups: dict[Any, list[str]] = {}
    for key, id in pairs:
        groups.setdefault(key, []).append(id)
    return groups


def statements(result: Result, style: Style) -> Iterator[Statement]:
    """Most stand also without a row: that there is no waiver is worth stating."""
    say = style.say

    def made(title: str, head: Sequence[str], rows: Iterable[tuple[str, ...]], names: int | None = None) -> Statement:
        return Statement(say(title), tuple(map(say, head)), list(dict.fromkeys(rows)), names)

    yield made("Software", ("Package", "Version"), [("esquadro", result.version), *plugins().versions()])
    yield made("Input", ("File", "SHA-256"), result.inputs)
    if said := [(remark,) for remark in _remarks(result, style)]:
        yield made("Remarks", ("Remark",), said)
    editions = ((s.id, say(s.title), s.annex or "", say(s.source)) for s in result.standards)
    yield made("Standards", ("Standard", "Title", "Annex", "Source"), editions)
    yield made("Parameters", ("Standard", "Parameter", "Value", "Origin"), _parameters(result, style), 1)
    waivers = grouped(
        ((f"{check.standard} {check.rule}".strip(), say(phrase(check.status)), check.waived), item.id)
        for item in result
        for check in item.checks
        if check.waived is not None
    )
    rows = ((*key, ", ".join(ids)) for key, ids in waivers.items())
    yield made("Waivers", ("Rule", "Result", "Reason", "Applies to"), rows)
    yield made("Defaults assumed", ("Type", "Default values", "Worked out by the standard"), _defaults(result, style))
    noted = ((item.id, chain(item.notes, *(check.notes for check in item.checks))) for item in result)
    notes = grouped((note, id) for id, texts in noted for note in texts)
    if notes:
        yield made("Notes", ("Note", "Applies to"), ((say(note), some(ids, style)) for note, ids in notes.items()))
    doubts = (row for standard in result.standards for row in _doubts(standard, style))
    yield made("Unconfirmed clauses and choices of the program", ("Standard", "Clause", "Rule", "Remark"), doubts)
    gaps = (
        (standard.id, say(gap.clause), say(gap.text), ", ".join(say(phrase(type)) for type in gap.types))
        for standard in result.standards
        for gap in standard.not_covered
    )
    yield made("Required by the standards, and not checked", ("Standard", "Clause", "Requirement", "Applies to"), gaps)


def _remarks(result: Result, style: Style) -> Iterator[str]:
    if result.context and len(result) < len(result.context.model.items):
        yield style.say(
            "this report covers only {} of the model's {} items", len(result), len(result.context.model.items)
        )
    yield from map(style.say, result.remarks)
    yield from (f"{standard.id}: {style.say(remark)}" for standard in result.standards for remark in standard.remarks)


def _parameters(result: Result, style: Style) -> Iterator[tuple[str, ...]]:
    notation = Notation(style)
    for standard in result.standards:
        origins: dict[str, str] = {}
        if context := result.context:
            annex = context.standard(standard.id).annexes.get(standard.annex or "")
            origins = dict.fromkeys(standard.parameters, "default") | dict.fromkeys(
                annex.values if annex else (), "annex"
            )
            origins |= dict.fromkeys(context.model.parameters.get(standard.id, ()), "set by the user")
        for name, value, unit in standard.parameters.plain():
            shown = _keyword(value, style) if isinstance(value, str) else notation.stated(value, unit)
            yield standard.id, name, shown, style.say(origins.get(name, ""))


def _keyword(word: str, style: Style) -> str:
    """In English it stays as a model file spells it."""
    return word if style.language == "en" else style.name(word)


def _doubts(standard: StandardInfo, style: Style) -> Iterator[tuple[str, ...]]:
    for rule in standard.rules:
        say, (kind, source) = style.say, rule.evidence
        marks = [say("No outside result confirms this rule.")] if kind == "unconfirmed" else []
        for label, texts in (("Unconfirmed: {}.", rule.unconfirmed), ("Choices of the program: {}.", rule.ours)):
            marks += [say(label, "; ".join(map(say, texts)))] if texts else []
        marks += [] if kind == "unconfirmed" else [say("Agrees with: {}.", say(source))]
        yield standard.id, say(rule.clause), say(phrase(rule.rule)), " ".join(marks)


def _has_formula(context: Context, item: Item, name: str) -> bool:
    with suppress(BrokenPluginError):
        return context.standard_for(item, name) is not None
    return False


def _defaults(result: Result, style: Style) -> Iterator[tuple[str, ...]]:
    """The fields left out that have a value of their own, or a formula of the standard."""
    context, notation = result.context, Notation(style)
    if context is None:
        yield "", style.say("not known for a result read from a file"), ""
        return
    # Items that give the same fields and share their records have the same defaults.
    alike: dict[object, list[Item]] = {}
    for item in (as_checked(context, item.id) for item in result):
        records = tuple(id(value) for value in vars(item).values() if isinstance(value, Record))
        alike.setdefault((item.type, item.standards, frozenset(item.model_fields_set), records), []).append(item)
    counts: dict[str, Counter[str]] = {}
    for first, *others in alike.values():
        for path, value, is_given in fields_of(first):
            if is_given or isinstance(value, Record) or (value is None and not _has_formula(context, first, path[-1])):
                continue
            name = ".".join(path[-2:]).removeprefix("section.")
            shown = _keyword(value, style) if isinstance(value, str) else notation.value(*plain(value))
            name = path[-1] if value is None else name
            name = name if symbol_of(path[-1]).letter else _keyword(name, style)
            said = name if value is None else f"{name} = {shown}"
            counts.setdefault(first.type, Counter())[said] += 1 + len(others)
    totals = Counter(item.type for item in result)
    for type, found in counts.items():
        texts = [text if count >= totals[type] else f"{text} ({count}/{totals[type]})" for text, count in found.items()]
        valued, derived = ([text for text in texts if (" = " in text) is flag] for flag in (True, False))
        yield style.say(phrase(type)), "; ".join(valued), ", ".join(derived)
