"""The reader's language and units."""

import re
import sys
import tomllib
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from esquadro._errors import Fault, InputError, unknown
from esquadro._plugins import plugins
from esquadro.units._parse import parse_unit

LANGUAGES = ("en", "pt-BR", "pt-PT")
CATALOGUE = "translations.toml"
# What takes the place of each unit. Spans stay in metres, and other units as their rule states them.
UNITS: dict[str, dict[str, str]] = {
    "kN-cm": {"mm": "cm"},
    "kN-mm": {"cm": "mm"},
    "tf-cm": {"mm": "cm", "kN": "tf", "MN": "tf", "MPa": "kgf/cm**2", "GPa": "tf/cm**2", "kPa": "tf/m**2"},
}
_SIGNS = {"**2": "²", "**3": "³", "**4": "⁴", "**6": "⁶", "**": "^", "*": "·", "permille": "‰", "percent": "%"} | {
    "degC": "°C",
    "deg": "°",
}
_INDEXED = re.compile(r"(.+?)(\[.*|_[0-9]+|_[A-Za-z])")
_CLAUSES = re.compile(r"([-A-Z0-9.,;() ]|(?<= )(to|and)(?= ))+")
_LONGEST_TRANSLATED = 600
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """A text without the characters that would steer a viewer."""
    return _UNPRINTABLE.sub("\ufffd", text)


def pretty_unit(unit: str) -> str:
    unit = re.sub(r"^1/([A-Za-z]+)$", r"\1⁻¹", unit)
    for plain, pretty in _SIGNS.items():
        unit = unit.replace(plain, pretty)
    return unit


def phrase(name: str) -> str:
    """The name of a type or a field as words, which is how a catalogue lists it."""
    return re.sub("^rc ", "RC ", name.replace("_", " ").replace(".", " "))


def read_catalogue(path: Path, language: str) -> dict[str, str]:
    """Each English text has one translation for both languages, or a pair: Brazilian, then European."""
    return _entries(path.read_text(encoding="utf-8"), LANGUAGES.index(language) - 1)


@cache
def _entries(content: str, place: int) -> dict[str, str]:
    entries = tomllib.loads(content).items()
    for text, value in entries:
        if not isinstance(value, str) and [type(one) for one in value if isinstance(value, list)] != [str, str]:
            raise ValueError(f"{text!r} is neither")
    return {text: said for text, value in entries if (said := value if isinstance(value, str) else value[place])}


def _catalogues() -> Iterator[Path]:
    """Those of the plugins' packages, and of the packages beside them that they share."""
    roots = plugins().packages()
    for name, module in sorted(sys.modules.items()):
        if name.partition(".")[0] in roots:
            folders = map(Path, getattr(module, "__path__", ()))
            yield from (folder / CATALOGUE for folder in folders if (folder / CATALOGUE).is_file())
    yield Path(__file__).with_name(CATALOGUE)


def translations(language: str) -> dict[str, str]:
    if language == "en":
        return {}
    plugins().load()
    found: dict[str, str] = {}
    for path in _catalogues():
        try:
            found |= read_catalogue(path, language)
        except (OSError, ValueError, LookupError, TypeError):
            continue  # its texts stay in English, and `esquadro translations` says why
    for answer in plugins().answers("esquadro_translations", language=language):
        found |= answer
    return found


def _chosen(option: str, given: str, known: Any) -> str:
    folded = {re.sub(r"[\W_]", "", name).casefold(): name for name in known}
    if name := folded.get(re.sub(r"[\W_]", "", given).casefold()):
        return str(name)
    raise InputError([Fault(option, unknown("choice", given, known))])


@cache
def _template(text: str) -> re.Pattern[str]:
    return re.compile("(.*?)".join(map(re.escape, text.split("{}"))), re.DOTALL)


class Style:
    """Is the `Display` of figures too. Without `units`, each value keeps the unit that its rule states."""

    def __init__(self, lang: str = "en", units: str | None = None) -> None:
        self.language = _chosen("lang", lang, LANGUAGES)
        self.units = units and _chosen("units", units, UNITS)
        self.mark = "." if self.language == "en" else ","
        self._swaps = UNITS.get(self.units or "", {})
        self.verbatim: set[str] = set()  # the user's own names, which a path keeps as they are
        self._said: dict[str, str] = {}

    @cached_property
    def _catalogue(self) -> dict[str, str]:
        return translations(self.language)

    @cached_property
    def _templates(self) -> list[str]:
        return sorted((text for text in self._catalogue if "{}" in text), key=lambda text: (-len(text), text))

    def say(self, text: str, *parts: object) -> str:
        """An English text in the reader's language, with `parts` in the places of its `{}`."""
        if text not in self._said:
            self._said[text] = re.sub("`([^`]+)`", r"“\1”", self._translated(text))
        return _filled(self._said[text], parts) if parts else self._said[text]

    def name(self, name: str) -> str:
        """The name of a field or a value as words. A path, or a name with an index, is translated by its parts."""
        if not self._catalogue or phrase(name) in self._catalogue:
            return self.say(phrase(name))
        if "." in name:
            *owners, field = name.split(".")
            return f"{self.name(field)} ({', '.join(map(self.owner, owners))})"
        if indexed := _INDEXED.fullmatch(name):
            return self.name(indexed[1]) + phrase(indexed[2])
        return self.say(phrase(name))

    def owner(self, name: str) -> str:
        """A step on the path to a value."""
        return name if name in self.verbatim else self.name(name)

    def _translated(self, text: str) -> str:
        if text in self._catalogue or not self._catalogue or len(text) > _LONGEST_TRANSLATED:
            return self._catalogue.get(text, text)
        for template in self._templates:
            if all(piece in text for piece in template.split("{}")) and (match := _template(template).fullmatch(text)):
                # A single word may be a user's name for something.
                return _filled(self._catalogue[template], [self.say(p) if " " in p else p for p in match.groups()])
        if _CLAUSES.fullmatch(text):
            return re.sub("to|and", lambda word: self.say(word[0]), text)
        head, colon, rest = text.partition(": ")
        return f"{self.say(head)}: {self.say(rest)}" if colon else text

    def unit(self, unit: str) -> str:
        """The unit that takes the place of `unit`."""
        if not self._swaps:
            return unit
        swaps = self._swaps if unit.isalpha() else {k: v if v.isalpha() else f"({v})" for k, v in self._swaps.items()}
        return re.sub("[A-Za-z]+", lambda name: swaps.get(name[0], name[0]), unit)

    def scale(self, values: Any, unit: str) -> Any:
        return parse_unit(self.unit(unit)).from_si(values)

    def label(self, text: str, unit: str) -> str:
        return f"{self.say(text)} [{pretty_unit(self.unit(unit))}]" if unit else self.say(text)

    def decimal(self, number: str) -> str:
        return number.replace(".", self.mark)


def _filled(template: str, parts: Any) -> str:
    rest = iter(parts)
    return re.sub(r"\{\}", lambda _: str(next(rest, "")), template)
