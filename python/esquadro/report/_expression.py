"""Writes a traced expression, in symbols or with its numbers put in, through any notation."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from esquadro.rules._terms import Term
from esquadro.units._parse import parse_unit

_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(7)
_INFIX = {
    "add": ("+", _SUM),
    "subtract": ("−", _SUM),
    "less": ("<", _COMPARISON),
    "less_equal": ("≤", _COMPARISON),
    "greater": (">", _COMPARISON),
    "greater_equal": ("≥", _COMPARISON),
    "equal": ("=", _COMPARISON),
    "not_equal": ("≠", _COMPARISON),
    "bitwise_and": ("and", _AND),
    "logical_and": ("and", _AND),
    "bitwise_or": ("or", _OR),
    "logical_or": ("or", _OR),
}
_FUNCTIONS = {
    "minimum": "min",
    "maximum": "max",
    "log": "ln",
    "invert": "not",
    "logical_not": "not",
    "total": "Σ",
    "list": "",
}
_MOST_ITEMS = 8


def digits(value: float, figures: int = 4) -> str:
    """A number to some significant figures, without an exponent unless it is extreme."""
    if math.isnan(value):
        return "none"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value and math.isfinite(value) and 10**figures <= abs(value) + 0.5 < 1e9:
        return f"{value:.0f}".replace("-", "−")
    return f"{value + 0.0:.{figures}g}".replace("-", "−")


def items_of(value: Any) -> Any:
    """A traced value as a Python number, text or list."""
    array = np.asarray(value)
    return (array[..., 0] if array.shape[-1:] == (1,) else array).tolist()


class Notation:
    """Plain text. Another notation overrides the pieces."""

    is_flat = True  # a fraction stands on one line, so its parts may need brackets

    def symbol(self, name: str) -> str:
        return name

    def word(self, text: str) -> str:
        return text

    def quantity(self, value: float, unit: str) -> str:
        """An SI value, shown in `unit`."""
        return f"{digits(parse_unit(unit).from_si(value))} {self.unit(unit)}".rstrip()

    def unit(self, unit: str) -> str:
        for plain, pretty in (
            ("**2", "²"),
            ("**3", "³"),
            ("**4", "⁴"),
            ("**", "^"),
            ("*", "·"),
            ("permille", "‰"),
            ("degC", "°C"),
        ):
            unit = unit.replace(plain, pretty)
        return unit

    def infix(self, left: str, operator: str, right: str) -> str:
        return f"{left} {operator} {right}"

    def negative(self, operand: str) -> str:
        return f"−{operand}"

    def fraction(self, above: str, below: str) -> str:
        return f"{above} / {below}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def root(self, operand: str) -> str:
        return f"√({operand})"

    def fenced(self, opening: str, items: list[str], closing: str) -> str:
        return opening + "; ".join(items) + closing

    def call(self, name: str, arguments: list[str]) -> str:
        return name + self.fenced("(", arguments, ")")

    def value(self, value: Any, unit: str) -> str:
        """Any value that `items_of` gives."""
        if isinstance(value, list):
            more = [self.word(f"… {len(value)} in all")] if len(value) > _MOST_ITEMS else []
            return self.fenced("[", [self.value(item, unit) for item in value[:_MOST_ITEMS]] + more, "]")
        if isinstance(value, bool):
            return self.word("yes" if value else "no")
        return self.quantity(value, unit) if isinstance(value, int | float) else self.word(str(value))


def unit_of(term: Term) -> str:
    """The unit to show a term's value in: its own, or that of an operand of its dimension, or the SI one."""

    def candidates(node: Term) -> Iterator[str]:
        if node.unit and node.dimension == term.dimension:
            yield node.unit
        for argument in node.args:
            yield from candidates(argument)

    if term.op in ("symbol", "constant") or not any(term.dimension or ()):
        return term.unit
    return next(candidates(term), str(term.dimension))


def branches_of(term: Term) -> Iterator[Term]:
    """The conditions that chose the branches of an expression."""
    if term.op == "where" and len(term.args) == 2:
        if term.args[0].op != "constant":
            yield term.args[0]
        yield from branches_of(term.args[1])
    else:
        for argument in term.args:
            yield from branches_of(argument)


def write(term: Term, notation: Notation, *, numbers: bool = False) -> str:
    """An expression in symbols, or with `numbers` in their place."""
    return _Writer(notation, numbers).write(term)[0]


class _Writer:
    def __init__(self, notation: Notation, numbers: bool) -> None:
        self._notation, self._numbers = notation, numbers

    def _binding(self, term: Term, least: int) -> str:
        text, strength = self.write(term)
        return text if strength >= least else self._notation.fenced("(", [text], ")")

    def _operand(self, term: Term) -> tuple[str, int]:
        value, notation = items_of(term.value), self._notation
        if term.op == "symbol" and (not self._numbers or np.asarray(term.value).dtype == object):
            return notation.symbol(term.name), _ATOM
        if not isinstance(value, int | float) or isinstance(value, bool):
            return notation.value(value, term.unit), _ATOM
        if term.op == "constant" and value == math.pi and not term.unit:
            return notation.symbol("pi"), _ATOM
        return notation.quantity(value, term.unit), _SUM if value < 0 else _PRODUCT if term.unit else _ATOM

    def write(self, term: Term) -> tuple[str, int]:
        """The text, and how tightly it binds."""
        notation, op, args = self._notation, term.op, term.args
        if op in ("symbol", "constant"):
            return self._operand(term)
        if op in ("item", "positive") or (op == "where" and len(args) == 2):
            return self.write(args[-1])
        if op in _INFIX:
            operator, strength = _INFIX[op]
            return notation.infix(
                self._binding(args[0], strength), operator, self._binding(args[1], strength + 1)
            ), strength
        if op == "multiply":
            if _is_bare_unit(args[1]):
                return notation.infix(
                    self._binding(args[0], _PRODUCT), "·", notation.word(notation.unit(args[1].unit))
                ), _PRODUCT
            return notation.infix(self._binding(args[0], _PRODUCT), "·", self._binding(args[1], _PRODUCT)), _PRODUCT
        if op == "divide":
            above = self._binding(args[0], _PRODUCT if notation.is_flat else _OR)
            if _is_bare_unit(args[1]) and args[1].unit.isalpha():
                return notation.fraction(above, notation.word(notation.unit(args[1].unit))), _PRODUCT
            return notation.fraction(above, self._binding(args[1], _POWER if notation.is_flat else _OR)), _PRODUCT
        if op == "power":
            return notation.power(
                self._binding(args[0], _ATOM), self._binding(args[1], _ATOM if notation.is_flat else _OR)
            ), _POWER
        if op == "negative":
            return notation.negative(self._binding(args[0], _PRODUCT)), _SUM
        if op == "sqrt":
            return notation.root(self.write(args[0])[0]), _ATOM
        if op in ("absolute", "fabs"):
            return notation.fenced("|", [self.write(args[0])[0]], "|"), _ATOM
        name = term.name if op == "call" else _FUNCTIONS.get(op, op)
        return notation.call(name, [self.write(argument)[0] for argument in _flattened(term)]), _ATOM


def _is_bare_unit(term: Term) -> bool:
    return (
        term.op == "constant"
        and bool(term.unit)
        and np.ndim(term.value) == 0
        and term.value == parse_unit(term.unit).factor
    )


def _flattened(term: Term) -> Iterator[Term]:
    """min(min(a, b), c) reads as min(a, b, c)."""
    for argument in term.args:
        if argument.op == term.op and term.op in ("minimum", "maximum"):
            yield from _flattened(argument)
        else:
            yield argument
