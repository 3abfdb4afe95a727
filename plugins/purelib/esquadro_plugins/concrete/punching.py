"""The perimeters round a column under a flat slab."""

from math import pi
from typing import NamedTuple

from esquadro.rules import Calc, Value, View, exceeds, interpolate, minimum
from esquadro.units import kN, m

K_TABLE = "K is linear between the table's values and constant beyond them"


def K(ratio: Value) -> Value:
    """The share of a moment that shear transfers, by the ratio of the column's sides."""
    return interpolate(ratio, [(0.5, 0.45), (1, 0.6), (2, 0.7), (3, 0.8)])


class Column(NamedTuple):
    """A column's sides, the first in the plane of `M1`, and the slab's depth. A round one has `c2` None."""

    c1: Value
    c2: Value
    d: Value
    M1: Value
    M2: Value

    @property
    def turned(self) -> "Column":
        """The same column, seen from the plane of `M2`."""
        return Column(self.c2, self.c1, self.d, self.M2, self.M1)

    def u(self, r: Value) -> Value:
        """The perimeter at `r` from the faces of an interior column."""
        return pi * (self.c1 + 2 * r) if self.c2 is None else 2 * (self.c1 + self.c2) + 2 * pi * r

    def W(self, r: Value) -> Value:
        """That perimeter's plastic modulus for `M1`."""
        c1, c2 = self.c1, self.c2
        return (c1 + 2 * r) ** 2 if c2 is None else c1**2 / 2 + c1 * c2 + 2 * c2 * r + 4 * r**2 + pi * r * c1

    @property
    def a(self) -> Value:
        """How much of side `c1` counts where it runs to a free edge."""
        return minimum(1.5 * self.d, self.c1 / 2)

    def reduced_u(self, position: str) -> tuple[Value, Value]:
        """The reduced perimeters of an edge or corner column, at its faces and at 2d."""
        at_face = 2 * self.a + self.c2 if position == "edge" else self.a + self.turned.a
        return at_face, at_face + (2 if position == "edge" else 1) * pi * self.d

    @property
    def W_along_edge(self) -> Value:
        """The modulus of an edge column's perimeter for `M2`."""
        c1, c2, d = self.c1, self.c2, self.d
        return c2**2 / 4 + c1 * c2 + 4 * c1 * d + 8 * d**2 + pi * d * c2


def column_of(member: View, calc: Calc) -> Column:
    given = member.punching
    M1, M2 = (0 * kN * m if M is None else M for M in (given.M1, given.M2))
    if given.position == "interior":
        return Column(given.c1 if given.diameter is None else given.diameter, given.c2, given.d, abs(M1), abs(M2))
    calc.applies_if(given.diameter is None, "a round column at an edge or corner is not covered; give `c1` and `c2`")
    calc.applies_if((M1 >= 0) & (M2 >= 0), "a moment that turns away from the slab's interior is not covered")
    return Column(given.c1, given.c2, given.d, M1, M2)


def last_ring(member: View, calc: Calc) -> Value:
    """Checks where the studs lie, and returns the distance from the column's face to their last ring."""
    given, studs = member.punching, member.punching.studs
    calc.applies_if(given.position == "interior", "studs are covered at interior columns only")
    for value, limit, what in (
        (studs.first, 0.5 * given.d, "the first ring of studs lies too far from the column"),
        (studs.spacing, 0.75 * given.d, "the rings of studs lie too far apart"),
    ):
        with calc.when(exceeds(value, limit)):  # a limit that is kept says nothing of the stresses
            calc.verify(value, at_most=limit, what=what)
    return studs.first + (studs.rows - 1) * studs.spacing
