"""What a plugin writes its rules with, and what running them gives."""

from esquadro.hooks import hookimpl
from esquadro.rules._calc import Calc, Step
from esquadro.rules._context import Context
from esquadro.rules._figure import Display, Figure
from esquadro.rules._forces import Forces
from esquadro.rules._maths import (
    acos, all_of, any_of, asin, at_largest, atan, ceil, clip, cos, exp, floor, hypot, interpolate, largest, listed, log, log10,
    maximum, minimum, select, sign, sin, smallest, solver, sqrt, tan, total, where,
)
from esquadro.rules._result import Check, ItemResult, Result, Status, Trace, Values
from esquadro.rules._standard import Annex, Formulas, Parameters, Standard, program, published
from esquadro.rules._terms import Value, raw
from esquadro.rules._variants import Ratios, Variants
from esquadro.rules._view import View

__all__ = [
    "Annex", "Calc", "Check", "Context", "Display", "Figure", "Forces", "Formulas", "ItemResult", "Parameters", "Ratios", "Result",
    "Standard", "Status", "Step", "Trace", "Value", "Values", "Variants", "View", "acos", "all_of", "any_of", "asin", "at_largest", "atan", "ceil",
    "clip", "cos", "exp", "floor", "hookimpl", "hypot", "interpolate", "largest", "listed", "log", "log10", "maximum", "minimum",
    "program", "published", "raw", "select", "sign", "sin", "smallest", "solver", "sqrt", "tan", "total", "where",
]
