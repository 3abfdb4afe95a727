"""A section less what its slender plates lose, along one axis."""

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

from esquadro.rules import Let, Value, named


class Strip(NamedTuple):
    """A rectangle of some `area`, centred `at` a point of the axis, and `extent` long on it."""

    area: Value
    at: Value
    extent: Value = 0


class Gross(NamedTuple):
    """An area, its centroid on the axis, and its second moment about that."""

    A: Value
    centroid: Value
    I: Value


def sum_of(values: Sequence[Value]) -> Value:
    return reduce(add, values) if values else 0


def _second_moment(strips: Sequence[Strip], about: Value) -> Value:
    return sum_of([strip.area * ((strip.at - about) ** 2 + strip.extent**2 / 12) for strip in strips])


def built_of(strips: Sequence[Strip], name: str) -> Gross:
    """The section that some strips make. `name` ends its symbols."""
    A = named(f"A_{name}", sum_of([strip.area for strip in strips]), "cm**2")
    centroid = named(f"e_{name}", sum_of([strip.area * strip.at for strip in strips]) / A, "mm")
    return Gross(A, centroid, named(f"I_{name}", _second_moment(strips, centroid), "cm**4"))


def less(gross: Gross, losses: Sequence[Strip], let: Let = named) -> Gross:
    """What is left of a section. The sums over the `losses` are symbols, or steps if `let` is `calc.let`."""
    A_lost = let("A_lost", sum_of([loss.area for loss in losses]), "cm**2")
    S_lost = let("S_lost", sum_of([loss.area * (loss.at - gross.centroid) for loss in losses]), "cm**3")
    I_lost = let("I_lost", _second_moment(losses, gross.centroid), "cm**4")
    A = gross.A - A_lost
    return Gross(A, gross.centroid - S_lost / A, gross.I - I_lost - S_lost**2 / A)
