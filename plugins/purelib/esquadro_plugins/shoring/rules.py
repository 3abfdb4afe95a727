"""Oliveira Junior and Sánchez Filho (2018): the loads and restraints of a tower. The resistances are our addition."""

from math import pi
from typing import Annotated

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Forces, Parameters, Standard, Value, View, maximum, minimum, raw, solver, sqrt
from esquadro.units import MPa, Ratio, Within, kN, unit
from esquadro_plugins.shoring.frame import DEFAULT_E, TowerFrame, modulus
from esquadro_plugins.shoring.tower import ShoringTower

_RESISTANCE = "the paper checks no resistance; this is buckling curve c over one bar, added to elastic bending"
_GAMMA = "gamma_M = 1.1, as in EN 12812"


class ShoringParameters(Parameters):
    gamma_M: Annotated[Ratio, Within(1, 3)] = Ratio(1.1)


shoring = Standard(
    "oliveira-junior:2018",
    "Oliveira Junior and Sánchez Filho (2018), tubular steel shoring towers",
    source="Implemented from the paper, RPEE III-6; the plane frame and the resistances are this project's.",
    parameters=ShoringParameters,
)
shoring.gap("2", "Jacks, couplers, spigots and the strength of the joints; the ground", members=ShoringTower)
shoring.gap("2", "Wind, twisting, and the other direction in plan, which is another tower", members=ShoringTower)


@shoring.formula("kN")
def H(member: View) -> Value:
    return member.horizontal_ratio * member.P


@shoring.formula("kN")
def H_notional(member: View) -> Value:
    return member.notional_ratio * member.P


@shoring.formula("kN*cm/rad")
def k_head(member: View) -> Value:
    given = member.head_stiffness
    if isinstance(given, str):
        return (44.85 * member.P / kN + 253.56) * unit("kN*cm/rad")
    return 0 if given is None else given


@shoring.formula(None)
def as_frame(member: View) -> TowerFrame:
    push, spring = (float(np.ravel(raw(value))[0]) for value in (member.H + member.H_notional, member.k_head))
    return TowerFrame(member.record, push, spring)


@solver("kN/m")
def sway_stiffness(k_head: Value, *, frame: TowerFrame) -> float:
    return frame.k_tower


@solver("")
def critical_factor(P: Value, *, frame: TowerFrame) -> float:
    return frame.alpha_cr


@solver("mm", "kN", "kN")
def second_order(P: Value, H: Value, *, frame: TowerFrame) -> tuple[float, float, float]:
    """The largest sway of a head, and the least and the greatest force in the posts."""
    assert frame.swayed is not None
    N, _ = frame.forces("post")
    return abs(frame.swayed.displacements[:, frame.heads, 0]).max(), N.min(), N.max()


@solver("m", "kN", "kN*m")
def worst_bar(P: Value, H: Value, *, frame: TowerFrame, role: str) -> tuple[float, float, float]:
    """The length, compression and moment of the most used bar of a kind."""
    (N, M), L = frame.forces(role), frame.lengths(role)
    tube = next(bar.section for bar in frame.bars if bar.role == role)
    assert tube.steel is not None
    fy, pressed = tube.steel.strengths(tube.t)[0], np.maximum(-N, 0)
    chi = _reduction(_slenderness(tube.A, tube.Iy, fy, modulus(tube), L))
    at = (pressed / (chi * tube.A) + M / tube.W_el_y).argmax()
    return L[at], pressed[at], M[at]


def _slenderness(A: Value, I: Value, fy: Value, E: Value, L: Floats) -> Value:
    return sqrt(A * fy / (pi**2 * E * I / L**2))


def _reduction(slenderness: Value) -> Value:
    """European curve c."""
    Phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    return minimum(1, 1 / (Phi + sqrt(Phi**2 - slenderness**2)))


def _stands(member: View, calc: Calc, *, fails: bool = False) -> TowerFrame:
    frame: TowerFrame = member.as_frame
    calc.applies_if(frame.alpha_cr >= 1, "the tower buckles under its vertical load")
    if fails:
        calc.fails_if(frame.swayed is None, "the tower is unstable under the horizontal force")
    calc.applies_if(frame.swayed is not None, "the tower is unstable under the horizontal force")
    return frame


def _verify_bars(member: View, calc: Calc, role: str, suffix: str = "") -> None:
    """Only the posts' values go by the bare symbols."""
    field = "post" if getattr(member, role) is None else role
    tube, record, gamma_M = getattr(member, field), getattr(member.record, field), member.parameters.gamma_M
    L, N, M = worst_bar(member.P, member.H + member.H_notional, frame=member.as_frame, role=role)
    fy = calc.let(f"fy{suffix}", record.steel.strengths(record.t)[0], "MPa")
    E = calc.let(f"E{suffix}", record.steel.E or DEFAULT_E, "GPa")
    slenderness = calc.let(f"lambda{suffix}", _slenderness(tube.A, tube.Iy, fy, E, calc.let(f"L{suffix}", L, "m")))
    chi = calc.let(f"chi{suffix}", _reduction(slenderness))
    N_b_Rd = calc.let(f"N_b_Rd{suffix}", chi * tube.A * fy / gamma_M, "kN")
    used = calc.let(f"N_Ed{suffix}", N, "kN") / N_b_Rd
    if role != "diagonal":
        M_Rd = calc.let(f"M_Rd{suffix}", tube.W_el_y * fy / gamma_M, "kN*m")
        used = used + calc.let(f"M_Ed{suffix}", M, "kN*m") / M_Rd
    calc.verify(used, at_most=1, what=f"a {role} is overloaded")
    calc.applies_if(tube.d / tube.t <= 90 * (235 * MPa) / fy, "the tube's wall is so thin that it buckles locally")


@shoring.rule(clause="2", members=ShoringTower, over="member")
def friction(member: View, forces: Forces, calc: Calc) -> None:
    """Friction between the formwork and the heads."""
    F_friction = calc.let("F_friction", member.friction * member.P, "kN")
    calc.verify(member.H, at_most=F_friction, what="the formwork slides on the heads")


@shoring.rule(clause="3", members=ShoringTower, over="member", ours="the tower is a plane frame with pinned bases")
def stability(member: View, forces: Forces, calc: Calc) -> None:
    """Elastic buckling under the vertical load."""
    frame = member.as_frame
    k_tower = calc.let("k_tower", sway_stiffness(member.k_head, frame=frame), "kN/m")
    if frame.k_top is not None:
        calc.let("k_top", k_tower if member.record.top == "partial" else frame.k_top, "kN/m")
    alpha_cr = calc.let("alpha_cr", critical_factor(member.P, frame=frame))
    calc.fails_if(alpha_cr <= 0, "the tower is a mechanism")
    calc.verify(alpha_cr, at_least=1, what="the tower buckles")


@shoring.rule(clause="4", members=ShoringTower, over="member", unconfirmed=_GAMMA, ours=_RESISTANCE)
def post(member: View, forces: Forces, calc: Calc) -> None:
    """Compression and bending of the posts, in second order."""
    frame = _stands(member, calc, fails=True)
    u_top, N_min, _ = second_order(member.P, member.H + member.H_notional, frame=frame)
    calc.let("u_top", u_top, "mm")
    calc.let("N_min", N_min, "kN")
    _verify_bars(member, calc, "post")


@shoring.rule(
    clause="4",
    members=ShoringTower,
    over="member",
    when=lambda tower: tower.top != "partial" and (tower.top != "free" or not tower.notional_ratio),
    unconfirmed=_GAMMA,
    ours="a held top takes the notional force, so buckling curve c at the critical load stands for the imperfections",
)
def overall_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling of the imperfect posts over more than one lift."""
    frame, tube, steel = _stands(member, calc), member.post, member.record.post.steel
    fy = calc.let("fy", steel.strengths(member.record.post.t)[0], "MPa")
    N_cr = calc.let("N_cr_tower", critical_factor(member.P, frame=frame) * member.P, "kN")
    chi = calc.let("chi_tower", _reduction(calc.let("lambda_tower", sqrt(tube.A * fy / N_cr))))
    N_b_Rd = calc.let("N_b_Rd_tower", chi * tube.A * fy / member.parameters.gamma_M, "kN")
    calc.verify(member.P, at_most=N_b_Rd, what="the posts buckle over several lifts")


@shoring.rule(clause="4", members=ShoringTower, over="member", unconfirmed=_GAMMA, ours=_RESISTANCE)
def ledger(member: View, forces: Forces, calc: Calc) -> None:
    """Compression and bending of the ledgers."""
    _stands(member, calc)
    _verify_bars(member, calc, "ledger", "_ledger")


@shoring.rule(
    clause="4",
    members=ShoringTower,
    over="member",
    when=lambda tower: tower.braced_bays,
    unconfirmed=_GAMMA,
    ours=_RESISTANCE,
)
def diagonal(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling of the diagonals."""
    _stands(member, calc)
    _verify_bars(member, calc, "diagonal", "_diagonal")


@shoring.rule(clause="4", members=ShoringTower, over="member")
def uplift(member: View, forces: Forces, calc: Calc) -> None:
    """No tension in the posts, whose spigots would pull out."""
    frame = _stands(member, calc)
    N_max = calc.let("N_max", second_order(member.P, member.H + member.H_notional, frame=frame)[2], "kN")
    calc.verify(maximum(0, 1 + N_max / member.P), at_most=1, what="a post is in tension")


@shoring.rule(
    clause="3",
    members=ShoringTower,
    over="member",
    when=lambda tower: tower.top == "partial",
    ours="the paper's spring counts the tower's own stiffness twice, and is not accepted",
)
def top_restraint(member: View, forces: Forces, calc: Calc) -> None:
    """The source of a partial restraint."""
    calc.applies_if(False, "nothing outside the tower supplies this spring; give the stiffness of what does as `top`")
