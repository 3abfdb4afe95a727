"""Section 19.5: punching."""

from math import pi
from typing import Any

from esquadro.model import RCSlab
from esquadro.rules import Calc, Forces, Value, View, hypot, maximum, minimum, sqrt
from esquadro.units import MPa, mm
from esquadro_plugins.concrete.punching import K_TABLE, Column, K, column_of, last_ring
from esquadro_plugins.concrete.shared import has
from esquadro_plugins.nbr6118.shear import slab_stirrup_stress
from esquadro_plugins.nbr6118.standard import nbr6118


@nbr6118.formula("", clause="19.5.3.2")
def k_e(member: View) -> Value:
    return 1 + sqrt(200 * mm / member.punching.d)


@nbr6118.formula("", clause="19.5.3.2")
def rho_l(member: View) -> Value:
    return sqrt(member.punching.rho_1 * member.punching.rho_2)


def _interior(column: Column, F: Value, r: Value) -> Value:
    """19.5.2.2: the stress at `r` from the faces."""
    if column.c2 is None:
        moments = 0.6 * hypot(column.M1, column.M2) / column.W(r)
    else:
        first, second = (K(side.c1 / side.c2) * side.M1 / side.W(r) for side in (column, column.turned))
        moments = first + second
    return (F / column.u(r) + moments) / column.d


def _edge(calc: Calc, column: Column, F: Value, u: Value) -> Value:
    """19.5.2.3."""
    (c1, c2, d, M1, M2), a = column, column.a
    e = calc.let("e", (a * c1 - a**2 + c1 * c2 / 2 + 2 * d * c2 + pi * d * c1 + 8 * d**2) / u, "mm")
    W1 = calc.let("W_1", c1**2 / 2 + c1 * c2 / 2 + 2 * c2 * d + 8 * d**2 + pi * d * c1, "cm**2")
    W2 = calc.let("W_2", column.W_along_edge, "cm**2")
    return (F / u + K(c1 / c2) * maximum(0, M1 - F * e) / W1 + K(c2 / (2 * c1)) * M2 / W2) / d


def _corner(calc: Calc, column: Column, F: Value, u: Value, plane: int) -> Value:
    """19.5.2.4, for the moment in one plane."""
    (c1, c2, d, M1, _), a1, a2 = column, column.a, column.turned.a
    e = calc.let(f"e_{plane}", ((a1 * c1 - a1**2) / 2 + pi * d * c1 / 2 + 4 * d**2 + a2 * (c1 / 2 + 2 * d)) / u, "mm")
    W = calc.let(f"W_{plane}", c1**2 / 4 + c1 * c2 / 2 + 2 * c2 * d + 4 * d**2 + pi * d * c1 / 2, "cm**2")
    return (F / u + K(c1 / c2) * maximum(0, M1 - F * e) / W) / d


@nbr6118.rule(
    clause="19.5",
    members=RCSlab,
    over="member",
    when=has("punching"),
    unconfirmed="the edition of 2014 caps neither k_e nor rho",
    ours=(K_TABLE, "at an edge or corner, the face's perimeter is reduced as that at 2d"),
)
def punching(member: View, forces: Forces, calc: Calc) -> None:
    """Punching at a column, with or without studs."""
    column, given = column_of(member, calc), member.punching
    F, d, position = given.F, given.d, given.position
    u_0, u_1 = (column.u(0), column.u(2 * d)) if position == "interior" else column.reduced_u(position)
    u_0, u_1 = calc.let("u_0", u_0, "mm"), calc.let("u_1", u_1, "mm")
    v_Rd_max = calc.let("v_Rd_max", 0.27 * member.alpha_v2 * member.fcd, "MPa", clause="19.5.3.1")
    calc.verify(calc.let("v_Ed_0", F / (u_0 * d), "MPa"), at_most=v_Rd_max, what="the concrete crushes at the column")
    if position == "interior":
        v_Ed = _interior(column, F, 2 * d)
    elif position == "edge":
        v_Ed = _edge(calc, column, F, u_1)
    else:
        v_Ed = maximum(_corner(calc, column, F, u_1, 1), _corner(calc, column.turned, F, u_1, 2))
    v_Ed = calc.let("v_Ed", v_Ed, "MPa", clause="19.5.2")
    strength = member.k_e * (100 * member.rho_l * member.fck / MPa) ** (1 / 3) * MPa
    v_Rd_c = calc.let("v_Rd_c", 0.13 * strength, "MPa", clause="19.5.3.2")
    with calc.when((v_Ed <= v_Rd_c) | (given.studs is None)):
        calc.verify(v_Ed, at_most=v_Rd_c, what="the slab needs punching reinforcement")
    if given.studs is None:
        return
    with calc.when(v_Ed > v_Rd_c):
        r = last_ring(member, calc) + 2 * d
        fywd = maximum(300 * MPa, slab_stirrup_stress(member))
        fywd = calc.let("fywd", fywd if member.section.rebar is None else minimum(fywd, member.fyd), "MPa")
        v_Rd_cs = 0.10 * strength + 1.5 * given.studs.area * fywd / (given.studs.spacing * u_1)
        calc.verify(v_Ed, at_most=calc.let("v_Rd_cs", v_Rd_cs, "MPa", clause="19.5.3.3"), what="too few studs")
        calc.let("u_out", column.u(r), "mm")
        v_Ed_out = calc.let("v_Ed_out", _interior(column, F, r), "MPa", clause="19.5.3.4")
        calc.verify(v_Ed_out, at_most=v_Rd_c, what="the studs do not reach far enough")


def has_collapse_steel(member: Any) -> bool:
    return member.punching is not None and member.punching.collapse_steel is not None


@nbr6118.rule(
    clause="19.5.4",
    members=RCSlab,
    over="member",
    when=has_collapse_steel,
    ours="F is not lowered to the factor of 1.2 that the clause allows",
    detailing=True,
)
def progressive_collapse(member: View, forces: Forces, calc: Calc) -> None:
    """Bottom bars that cross the column's faces."""
    calc.needs(member.section.rebar, "the section has no `rebar`; name the steel of the bars")
    As_req = calc.let("As_req", 1.5 * member.punching.F / member.fyd, "cm**2")
    calc.verify(member.punching.collapse_steel, at_least=As_req, what="too little steel against progressive collapse")
