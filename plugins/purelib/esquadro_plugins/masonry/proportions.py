"""The proportions of Fray Lorenzo de San Nicolás (1639), as table I of Rei and Gago (2018) gives them."""

from typing import Any

from esquadro.rules import Calc, Forces, Standard, Value, View, maximum, published
from esquadro_plugins.masonry.arch import MasonryArch

# The span over: a plain wall, a wall between buttresses, and the depth of a buttress.
_DIVISORS = {"stone": (3, 6, 3), "brick": (4, 7, 3), "timbrel": (5, 8, 4)}
_RULE: dict[str, Any] = {
    "clause": "table I",
    "members": MasonryArch,
    "over": "member",
    "ours": "a vault that rises less than 0.4 of its span is outside the rules",
}
_PRINTED = published("Rei and Gago (2018), table I")

san_nicolas = Standard(
    "san-nicolas:1639",
    "Traditional proportions of barrel vaults, after Fray Lorenzo de San Nicolás (1639)",
    source="Implemented from Rei and Gago (2018), RPEE III-6, section 3.",
)
san_nicolas.gap(
    "table I",
    "The ring itself, its loads and the height of the walls, which `heyman:1995` checks",
    members=MasonryArch,
)
san_nicolas.gap(
    "table I",
    "The solid haunches and the spandrel walls of a timbrel vault; give `fill`",
    members=MasonryArch,
    when=lambda arch: arch.construction == "timbrel" and arch.fill is None,
)


@san_nicolas.formula("m", step=False)
def L(member: View) -> Value:
    return member.clear_span


@san_nicolas.formula("m", step=False)
def f(member: View) -> Value:
    return member.clear_rise


@san_nicolas.scope(MasonryArch)
def is_traditional(member: View, calc: Calc) -> None:
    calc.needs(member.construction, "the rules depend on the kind of vault; give `construction`")
    calc.applies_if(member.f / member.L >= 0.4 - 1e-9, "so flat a vault thrusts more than the rules suppose")


@san_nicolas.rule(**_RULE, evidence=_PRINTED)
def wall_thickness(member: View, forces: Forces, calc: Calc) -> None:
    """Thickness of the walls that carry the vault."""
    divisor = _DIVISORS[member.construction][0 if member.buttresses is None else 1]
    least = calc.let("wall_thickness_min", member.L / divisor, "m")
    wall = calc.needs(member.abutment, "the wall is not known; give `abutment`")
    calc.verify(wall.thickness, at_least=least, what="the wall is too thin")


@san_nicolas.rule(
    **_RULE,
    when=lambda arch: arch.buttresses,
    evidence=_PRINTED,
    unconfirmed="that a buttress's depth includes the wall",
)
def buttresses(member: View, forces: Forces, calc: Calc) -> None:
    """Size and spacing of the buttresses."""
    given = member.buttresses
    depth = calc.let("buttress_depth_min", member.L / _DIVISORS[member.construction][2], "m")
    calc.verify(given.depth, at_least=depth, what="the buttresses are too shallow")
    width = calc.let("buttress_width_min", member.L / 9, "m")
    calc.verify(given.width, at_least=width, what="the buttresses are too narrow")
    spacing = calc.let("buttress_spacing_max", member.L / 2, "m")
    calc.verify(given.spacing, at_most=spacing, what="the buttresses are too far apart")


@san_nicolas.rule(**_RULE, when=lambda arch: arch.construction == "timbrel" and arch.fill)
def haunches(member: View, forces: Forces, calc: Calc) -> None:
    """Solid haunches and spandrel walls of a timbrel vault."""
    level = member.fill.level
    calc.verify(level, at_least=calc.let("fill_level_min", member.f / 3, "m"), what="the solid haunches are too low")
    braced = level if member.spandrel_level is None else maximum(level, member.spandrel_level)
    least = calc.let("spandrel_level_min", 2 * member.f / 3, "m")
    calc.verify(braced, at_least=least, what="the spandrel walls are too low")
