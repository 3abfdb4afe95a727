"""The operands of a trace: numbers that remember the expression that made them, and its dimension."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from esquadro.units import Measure
from esquadro.units._constants import Constant
from esquadro.units._parse import Dimension, parse_unit

# What a rule computes with: an array whose last axis runs over rows, a plain number, or a Term.
Value: TypeAlias = Any

NUMBER = Dimension()
_ALIKE = {"add", "subtract", "maximum", "minimum", "hypot", "negative", "positive", "absolute", "fabs", "remainder"}
_COMPARING = {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal", "arctan2"}
_OF_ANY = {"sign", "isnan", "isinf", "isfinite"}
_POWERS = {"sqrt": 1 / 2, "cbrt": 1 / 3, "square": 2, "reciprocal": -1}

dimension_faults: ContextVar[list[str] | None] = ContextVar("dimension_faults", default=None)


class Term(NDArrayOperatorsMixin):
    """A node of a traced expression, with its `value` in SI.

    `op` is "symbol" (a `name`, shown in `unit`), "constant", "call" (the solver `name`), "where" (a condition and
    the branch taken, or both branches), "list", a reduction over a list, or the name of a numpy ufunc.
    A `dimension` of None fits any other, as zero does.
    """

    __slots__ = ("args", "dimension", "name", "op", "unit", "value")

    def __init__(
        self,
        op: str,
        value: Any,
        dimension: Dimension | None,
        args: Sequence["Term"] = (),
        name: str = "",
        unit: str = "",
    ) -> None:
        self.op, self.value, self.dimension, self.args = op, value, dimension, tuple(args)
        self.name, self.unit = name, unit

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> "Term":
        if method != "__call__":
            raise TypeError("reduce a list with `largest`, `smallest` or `total`")
        # `a += b` gives a new term, as it does for a float.
        terms = [lift(operand) for operand in inputs]
        return Term(ufunc.__name__, ufunc(*(term.value for term in terms)), _dimension(ufunc.__name__, terms), terms)

    def __array__(self, *args: Any, **options: Any) -> Any:
        raise TypeError("this function would hide its work from the trace; use esquadro.rules' own, or a `@solver`")

    def __getitem__(self, index: Any) -> "Term":
        if self.op == "symbol" and isinstance(index, int):
            return symbol(f"{self.name}[{index}]", self.value[index], self.unit if self.dimension else None)
        return Term("item", self.value[index], self.dimension, [self])

    def __len__(self) -> int:
        return len(self.value)

    def __bool__(self) -> bool:
        return bool(np.asarray(self.value).item())

    def __float__(self) -> float:
        return float(np.asarray(self.value).item())

    def __repr__(self) -> str:
        return f"Term({self.name or self.op}, {self.value!r})"


def symbol(name: str, value: Any, unit: str | None) -> Term:
    """A named operand. With no `unit`, its dimension is unknown."""
    return Term("symbol", value, None if unit is None else parse_unit(unit).dimension, name=name, unit=unit or "")


def lift(value: Any) -> Term:
    """Any operand as a term."""
    if isinstance(value, Term):
        return value
    if isinstance(value, Constant | Measure):
        unit = value.unit if isinstance(value, Constant) else value.usual
        return Term("constant", float(value), parse_unit(unit).dimension, unit=unit)
    array = np.asarray(value)
    fits_any = array.dtype.kind not in "iuf" or not (np.isfinite(array) & (array != 0)).any()
    return Term("constant", value, None if fits_any else NUMBER)


def raw(value: Value) -> Any:
    """The bare SI number or array behind a value, outside the trace."""
    return value.value if isinstance(value, Term) else value


def common(what: str, *dimensions: Dimension | None) -> Dimension | None:
    """The one dimension that operands must share. A mismatch is recorded for `esquadro.testing`."""
    known = list(dict.fromkeys(dimension for dimension in dimensions if dimension is not None))
    if len(known) > 1 and (faults := dimension_faults.get()) is not None:
        faults.append(f"{what} mixes {' and '.join(str(dimension) or 'a pure number' for dimension in known)}")
    return known[0] if known else None


def _dimension(op: str, terms: list[Term]) -> Dimension | None:
    first, last = terms[0].dimension, terms[-1].dimension
    if op in _ALIKE or op in _COMPARING:
        shared = common(f"{op}({_names(terms)})", first, last)
        return shared if op in _ALIKE else NUMBER
    if op in ("multiply", "divide"):
        return None if first is None or last is None else first.times(last, 1 if op == "multiply" else -1)
    if op in _POWERS:
        return None if first is None else NUMBER.times(first, _POWERS[op])
    if op == "power" and terms[1].op == "constant" and np.ndim(terms[1].value) == 0:
        return None if first is None else NUMBER.times(first, terms[1].value)
    if op not in _OF_ANY:
        common(f"{op}({_names(terms)})", NUMBER, first, last)
    return NUMBER


def _names(terms: Sequence[Term]) -> str:
    def name(term: Term) -> str:
        return term.name or next((found for argument in term.args if (found := name(argument))), "")

    return ", ".join(name(term) or "..." for term in terms)
