"""The formula of a margin. It is parsed into steps for a stack of arrays, and never run as Python."""

import re
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from esquadro._errors import shown, unknown
from esquadro.units._parse import Dimension

LONGEST, DEEPEST = 2000, 40
NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"\s*(?:((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|({NAME})|(\*\*|[-+*/(),]))")
_NUMBER = Dimension()

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "negative": np.negative,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "abs": np.abs,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}
FUNCTIONS = ("sqrt", "exp", "log", "abs", "min", "max")


class _Step(NamedTuple):
    """Pushes a number or a variable, or applies an operation to the last `arity` values."""

    what: str | float
    arity: int = 0


class _Operand(NamedTuple):
    """What the parser knows of a part: its dimension (None for zero, which fits any), and its value if constant."""

    dimension: Dimension | None
    value: float | None = None


class Margin:
    """A formula over variables of known dimensions. Raises ValueError if it is ill formed or its units disagree."""

    def __init__(self, text: str, dimensions: Mapping[str, Dimension]) -> None:
        self._steps = _Parser(text, dimensions).steps
        self.names = {step.what for step in self._steps if isinstance(step.what, str) and not step.arity}

    def __call__(self, values: Mapping[str, Any]) -> Any:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for what, arity in self._steps:
                if arity:
                    stack[-arity:] = [_OPERATIONS[str(what)](*stack[-arity:])]
                else:
                    stack.append(values[what] if isinstance(what, str) else what)
        return stack[0]


def _tokens(text: str) -> list[str | float]:
    if len(text) > LONGEST:
        raise ValueError(f"is longer than {LONGEST} characters")
    text = text.rstrip().replace("−", "-")
    tokens: list[str | float] = []
    at = 0
    while at < len(text):
        if not (token := _TOKEN.match(text, at)):
            rest = text[at:].lstrip()
            raise ValueError(f"cannot read {shown(rest)}" + ("; write a power with **" if rest[0] == "^" else ""))
        if token[1] and not np.isfinite(float(token[1])):
            raise ValueError(f"{shown(token[1])} is not a finite number")
        if token[1] and re.match(",[0-9]", text[token.end() : token.end() + 2]):
            raise ValueError("write a decimal with a point, and a space after the comma between two numbers")
        tokens.append(float(token[1]) if token[1] else token[2] or token[3])
        at = token.end()
    return tokens


class _Parser:
    def __init__(self, text: str, dimensions: Mapping[str, Dimension]) -> None:
        self._waiting, self._dimensions, self._depth = _tokens(text)[::-1], dimensions, 0
        self.steps: list[_Step] = []
        self._sum()
        if self._waiting:
            raise ValueError(f"an operator is due before {shown(self._waiting[-1])}; a number here takes no unit")

    def _take(self, *signs: str) -> str | None:
        return str(self._waiting.pop()) if self._waiting and self._waiting[-1] in signs else None

    def _sum(self) -> _Operand:
        left = self._product()
        while sign := self._take("+", "-"):
            left = self._apply(sign, left, self._product())
        return left

    def _product(self) -> _Operand:
        left = self._signed()
        while sign := self._take("*", "/"):
            left = self._apply(sign, left, self._signed())
        return left

    def _signed(self) -> _Operand:
        self._depth += 1
        if self._depth > DEEPEST:
            raise ValueError(f"is nested more than {DEEPEST} deep")
        if sign := self._take("+", "-"):
            found = self._signed() if sign == "+" else self._apply("negative", self._signed())
        else:
            found = self._atom()
            if self._take("**"):
                found = self._apply("**", found, self._signed())
        self._depth -= 1
        return found

    def _atom(self) -> _Operand:
        if not self._waiting:
            raise ValueError("ends where a number or a variable is due")
        token = self._waiting.pop()
        if isinstance(token, float):
            self.steps.append(_Step(token))
            return _Operand(_NUMBER if token else None, token)
        if token == "(":
            return self._closed([self._sum()])[0]
        if not re.fullmatch(NAME, token):
            raise ValueError(f"a number or a variable is due before {token!r}")
        if self._take("("):
            if token not in FUNCTIONS:
                raise ValueError(unknown("function", token, FUNCTIONS))
            arguments = [self._sum()]
            while self._take(","):
                arguments.append(self._sum())
            if (len(arguments) > 1) != (token in ("min", "max")):
                raise ValueError(f"{token} takes {'one argument' if len(arguments) > 1 else 'two arguments or more'}")
            return self._apply(token, *self._closed(arguments))
        if token not in self._dimensions:
            raise ValueError(unknown("variable", token, self._dimensions))
        self.steps.append(_Step(token))
        return _Operand(self._dimensions[token])

    def _closed(self, inside: list[_Operand]) -> list[_Operand]:
        if not self._take(")"):
            raise ValueError("a bracket is not closed, or an operator is missing inside it")
        return inside

    def _apply(self, operation: str, *operands: _Operand) -> _Operand:
        self.steps.append(_Step(operation, len(operands)))
        values, value = [operand.value for operand in operands], None
        if None not in values:
            with np.errstate(all="ignore"):
                value = float(_OPERATIONS[operation](*values))
            if not np.isfinite(value):
                raise ValueError(f"its numbers alone give {value} at {operation}")
        return _Operand(_dimension(operation, operands), value)


def _dimension(operation: str, operands: tuple[_Operand, ...]) -> Dimension | None:
    first, last = operands[0].dimension, operands[-1].dimension
    if operation in ("*", "/"):
        return None if first is None else first.times(last or _NUMBER, 1 if operation == "*" else -1)
    if operation == "sqrt":
        return first and _NUMBER.times(first, 0.5)
    if operation in ("**", "exp", "log"):
        if last not in (None, _NUMBER):
            raise ValueError(f"{operation} takes a pure number, and is given {last}")
        if first is None or first == _NUMBER:
            return _NUMBER
        if operands[1].value is None or abs(operands[1].value) > 100:
            raise ValueError(f"a value in {first} can only be raised to a constant, of 100 at most")
        return _NUMBER.times(first, operands[1].value)
    known = list(dict.fromkeys(operand.dimension for operand in operands if operand.dimension is not None))
    if len(known) > 1:
        mixed = " and ".join(str(dimension) or "a pure number" for dimension in known[:2])
        raise ValueError(f"{operation} mixes {mixed}; a value with a unit is a variable of `constant` distribution")
    return known[0] if known else None
