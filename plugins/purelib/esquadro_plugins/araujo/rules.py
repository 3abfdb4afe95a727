"""The rules. Each reports its own values, and takes the reactions and the lever arm as given."""

from functools import partial

import numpy as np

from esquadro.rules import (
    Calc,
    Forces,
    Let,
    Value,
    View,
    atan,
    hypot,
    largest,
    maximum,
    named,
    published,
    raw,
    sin,
    smallest,
    total,
)
from esquadro_plugins.araujo import group
from esquadro_plugins.araujo.member import PileCap
from esquadro_plugins.araujo.standard import araujo
from esquadro_plugins.concrete.bar_group import area_of

LEAST_SLOPE = 0.5
_MOST_STEPS_SHOWN = 8
_NO_ROOT = "no depth of the node under the column brings its stress down to fcd1; deepen the cap"
_NO_BARS = "a tie has no bars in `ties`; give them"
EXAMPLE = published("Araújo (2018), the example on four piles")

rule = partial(araujo.rule, members=PileCap)


def reactions(member: View, N: Value, My: Value, Mz: Value) -> Value:
    """Each pile's compression."""
    return -N * member.share_N + My * member.share_z - Mz * member.share_y


def is_balanced(member: View, R: Value, My: Value, Mz: Value) -> Value:
    left_over = hypot(total(R * member.z) - My, total(R * member.y) + Mz)
    return raw(left_over) <= group.ALIGNED * raw(total(abs(R)))


def _reactions(member: View, forces: Forces, calc: Calc, let: Let = named) -> Value:
    R = let("R", reactions(member, forces.N, forces.My, forces.Mz), "kN")
    calc.applies_if(is_balanced(member, R, forces.My, forces.Mz), "a line of piles cannot take a moment about itself")
    calc.applies_if(largest(R) > 0, "no pile is compressed")
    return R


def relative_load(member: View, R: Value, let: Let = named) -> Value:
    N_de = let("N_de", len(member.pile_names) * largest(R), "kN")
    return let("nu", N_de / (member.A_c * member.fcd), "")


def _solved(member: View, forces: Forces, calc: Calc) -> tuple[Value, Value]:
    """The reactions and the lever arm, for the rules that follow from them."""
    R = _reactions(member, forces, calc)
    xi = group.smallest_root(*map(raw, (relative_load(member, R), member.eta, member.d / member.r)))
    calc.applies_if(xi <= 1, "there is no lever arm; see `column_node`")
    return R, calc.named("Z", raw(member.d) * (1 - xi / 2), "cm")


def _show_substitution(calc: Calc, nu: Value, eta: Value, tan_theta_0: Value) -> None:
    """The first steps from xi = 0, until the change is below 1 %, where the paper stops."""
    xi, goes_on = 0, raw((nu > 0.85 * tan_theta_0**2 / (1 + tan_theta_0**2)) & (eta > 1))
    for step in range(1, _MOST_STEPS_SHOWN + 1):
        if not goes_on.any():
            return
        with calc.when(goes_on):
            theta = calc.let(f"theta_{step}", atan(tan_theta_0 * (1 - xi / 2) if step > 1 else tan_theta_0), "deg")
            last, xi = xi, calc.let(f"xi_{step}", (nu - 0.85 * sin(theta) ** 2) / ((eta - 1) * 0.85 * sin(theta) ** 2))
        goes_on = goes_on & raw((xi - last > 0.01 * xi) & (xi <= 1))


@rule(
    clause="column node",
    covers=("N", "My", "Mz"),
    missing="the member has no `uls` row; give its design forces",
    evidence=EXAMPLE,
    ours=(
        "but for two and four piles, a strut starts at the nearest point of the column's middle half",
        "A_b is by default the convex hull of squares round the piles",
        "the method ends at fck = 50 MPa",
    ),
)
def column_node(member: View, forces: Forces, calc: Calc) -> None:
    """Depth of the node under the column, and the lever arm."""
    R = _reactions(member, forces, calc, calc.let)
    for index, name in enumerate(member.pile_names if calc.is_reporting else ()):
        calc.let(f"{name}.R", raw(R)[index], "kN")
    nu, eta, xi_lim, _ = relative_load(member, R, calc.let), member.eta, member.xi_lim, member.fcd1
    tan_theta_0 = calc.let("tan_theta_0", member.d / member.r)
    calc.let("theta_0", atan(tan_theta_0), "deg")
    if calc.is_reporting:
        _show_substitution(calc, nu, eta, tan_theta_0)
    xi = group.smallest_root(nu, eta, tan_theta_0)
    calc.fails_if(raw(xi) > 1, _NO_ROOT)
    x = calc.let("x", (xi := calc.let("xi", xi)) * member.d, "cm")
    calc.let("Z", member.d - x / 2, "cm")
    calc.verify(xi, at_most=xi_lim, what="the node under the column is too deep")


@rule(clause="strut angle", evidence=EXAMPLE)
def strut_angle(member: View, forces: Forces, calc: Calc) -> None:
    """Slope of the flattest strut."""
    _, Z = _solved(member, forces, calc)
    calc.let("theta", atan(Z / member.r), "deg")
    calc.verify(Z / member.r, at_least=LEAST_SLOPE, what="a strut is too flat")


def pile_stress(member: View, R: Value, Z: Value, let: Let = named) -> Value:
    A_amp = let("A_amp", member.k * member.A_p, "cm**2")
    sin_squared = Z**2 / (Z**2 + member.r_i**2)
    return let("sigma_c2", largest(R / (A_amp * sin_squared)), "MPa")


@rule(clause="pile node", evidence=EXAMPLE)
def pile_node(member: View, forces: Forces, calc: Calc) -> None:
    """Stress of the struts over the piles."""
    R, Z = _solved(member, forces, calc)
    calc.note("without `overhang`, the cap is taken to reach h − d beyond the piles", when=member.overhang is None)
    calc.verify(pile_stress(member, R, Z, calc.let), at_most=member.fcd2, what="a strut is crushed over a pile")


def _beyond(member: View, R: Value, axis: str) -> list[Value]:
    """Each pile's moment about the reference section of the positive side, and about that of the negative."""
    arm = getattr(member, f"arm_{axis}")
    return [R * maximum(0, arm), R * maximum(0, -arm)]


def row_steel(member: View, R: Value, Z: Value, axis: str, let: Let = named, name: str = "") -> Value:
    """The area of one tie along an axis, for the worst row. With -R, that of the top bars."""
    row = getattr(member, f"row_{axis}")
    M = let(
        f"M_{name}{axis}", maximum(0, *(largest(group.by_row(one, row)) for one in _beyond(member, R, axis))), "kN*m"
    )
    return let(f"As_{name}{axis}", M / (Z * member.fyd), "cm**2")


def side_steel(member: View, R: Value, Z: Value) -> Value:
    return largest(maximum(0, R) * maximum(0, member.side_arm)) / (Z * member.fyd)


def transverse_steel(member: View, R: Value) -> Value:
    return 0.25 * largest(R) / member.fyd


def hanger_steel(member: View, R: Value) -> Value:
    return maximum(0, -smallest(R)) / member.fyd


def is_needed(area: Value) -> Value:
    """Whether an area is more than rounding."""
    return raw(area) > 1e-9


def _provide(member: View, calc: Calc, needs: dict[str, Value]) -> None:
    """Verifies the bars that are given. Those that are needed and are not given leave the rule `not_checked`."""
    missing = False
    for key, As in needs.items():
        if (given := area_of(getattr(member.ties, key))) is None:
            calc.rank(As)
            missing = missing | is_needed(As)
        else:
            calc.verify(As, at_most=given, what="a tie has too little steel")
    calc.applies_if(np.logical_not(missing), _NO_BARS)


@rule(clause="ties", evidence=EXAMPLE, ours="three piles are tied along the sides of their triangle")
def tie(member: View, forces: Forces, calc: Calc) -> None:
    """Steel of the ties over the piles."""
    R, Z = _solved(member, forces, calc)
    is_triangle, ties = raw(member.is_triangle), member.ties
    is_idle = np.where(is_triangle, ties.y is not None or ties.z is not None, ties.side is not None)
    is_idle |= ~raw(member.in_line) & (ties.transverse is not None)
    calc.note("some bars in `ties` have no part in this layout of piles", when=is_idle)
    if is_triangle.any():
        with calc.when(is_triangle):
            _provide(member, calc, {"side": calc.let("As_side", side_steel(member, R, Z), "cm**2")})
    with calc.when(~is_triangle):
        needs = {axis: row_steel(member, R, Z, axis, calc.let) for axis in "yz"}
        for axis in "yz":
            M = maximum(0, *map(total, _beyond(member, R, axis)))
            calc.let(f"As_{axis}_total", M / (Z * member.fyd), "cm**2")
        _provide(member, calc, needs)
        calc.applies_if(member.in_rows, "the piles do not stand in rows; check the ties by a strut_and_tie model")


@rule(clause="pile node", when=lambda cap: cap.ties.transverse is not None)
def transverse_tie(member: View, forces: Forces, calc: Calc) -> None:
    """Transverse bars over piles that stand in line."""
    calc.only_if(member.in_line)
    R, _ = _solved(member, forces, calc)
    _provide(member, calc, {"transverse": calc.let("As_t", transverse_steel(member, R), "cm**2")})


@rule(clause="piles in tension", ours="the paper asks for top bars and hangers, and gives no formula for them")
def tension_pile(member: View, forces: Forces, calc: Calc) -> None:
    """Top bars and hangers for the piles that are pulled."""
    calc.only_if(is_needed(hanger_steel(member, reactions(member, forces.N, forces.My, forces.Mz))))
    R, Z = _solved(member, forces, calc)
    needs = {f"top_{axis}": row_steel(member, -R, Z, axis, calc.let, "top_") for axis in "yz"}
    _provide(member, calc, needs | {"hanger": calc.let("As_hanger", hanger_steel(member, R), "cm**2")})
