"""The rules that the standards share. Each standard registers those that it has, under its own clauses."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from esquadro.rules import Calc, Forces, Value, View, cos, maximum, minimum, named, published, sin, sqrt, where
from esquadro_plugins.concrete.bar_group import area_of
from esquadro_plugins.strut_and_tie.limits import can_spread, node_limit, strut_limit, swollen_width
from esquadro_plugins.strut_and_tie.members import Template
from esquadro_plugins.strut_and_tie.parts import TieAnchorage
from esquadro_plugins.strut_and_tie.statics import solved
from esquadro_plugins.strut_and_tie.truss import Bar, Mask, Sheet, Truss

MEIRINHOS = published("Meirinhos (2008), chapter 4")
PLATE_FORCE = "a plate takes the resultant of load and reaction, or either alone where that is more"
EACH_HALF = "T acts in each half of the strut, and is resisted by a_h sin² θ + a_v cos² θ on each of two faces"
NO_MESH = "the member has no `mesh`; give it"
_UNSIZED = "a strut has no `width` or `area`; give it"


def has_plates(member: Any) -> bool:
    return isinstance(member, Template) or bool(member.plates)


def may_have_bottles(member: Any) -> bool:
    return isinstance(member, Template) or any(element.strut == "bottle" for element in member.elements)


def each(truss: Truss, sign: int, work: Callable[[Truss, Bar, Sheet], None], bars: list[Bar]) -> Callable[..., Mask]:
    """Judges each of `bars` where its force has `sign`, and leaves the rule out where none has.

    Returns a function that gives the rows in which one was judged that meets a test.
    """
    acts = [sign * truss.N[bar.number] > 0 for bar in bars]
    none = np.zeros(truss.shape[1], bool)
    truss.calc.only_if(np.any([none, *(act.any(axis=0) for act in acts)], axis=0))
    judged = [(bar, truss.judge(bar.id, act, partial(work, truss, bar))) for bar, act in zip(bars, acts, strict=True)]
    return lambda test: np.any([none, *(rows for bar, rows in judged if test(bar))], axis=0)


def _force(truss: Truss, bar: Bar, sheet: Sheet) -> Value:
    sheet.rank(abs(N := sheet.given("N", truss.N[bar.number], "kN")))
    return abs(N)


def _strut(truss: Truss, bar: Bar, sheet: Sheet) -> None:
    member, N = truss.member, _force(truss, bar, sheet)
    sigma_Rd = sheet.let("sigma_Rd", strut_limit(sheet, truss, bar), "MPa")
    area_req = sheet.let("area_req", N / sigma_Rd, "cm**2")
    if member.thickness is not None:
        sheet.let("width_req", area_req / member.thickness, "mm")
    if bar.area is None:
        return
    by_width = bar.record.width is not None
    area = (
        sheet.given("width", bar.width, "mm") * member.thickness if by_width else sheet.given("area", bar.area, "cm**2")
    )
    sheet.verify(sheet.let("sigma", N / area, "MPa"), at_most=sigma_Rd, what="a strut is crushed")
    if can_spread(truss, bar) and member.sigma_Rd_middle is not None:
        b_ef = named(f"{bar.id}.b_ef", swollen_width(sheet, bar), "mm")
        sigma_middle = sheet.let("sigma_middle", N / (member.thickness * b_ef), "MPa")
        sheet.verify(sigma_middle, at_most=member.sigma_Rd_middle, what="a bottle is crushed at mid-length")


def strut(member: View, forces: Forces, calc: Calc) -> None:
    """Stress in the struts."""
    truss = solved(member, calc)
    with_a_strut = each(truss, -1, _strut, truss.bars)
    calc.applies_if(~with_a_strut(lambda bar: bar.area is None), _UNSIZED)


def _tie(truss: Truss, bar: Bar, sheet: Sheet) -> None:
    As_req = sheet.let("As_req", _force(truss, bar, sheet) / truss.member.fyd, "cm**2")
    if bar.As is not None:
        sheet.verify(As_req, at_most=sheet.given("As", bar.As, "cm**2"), what="a tie has too little steel")


def tie(member: View, forces: Forces, calc: Calc) -> None:
    """Steel of the ties."""
    truss = solved(member, calc)
    with_a_tie = each(truss, 1, _tie, truss.bars)
    is_plain = with_a_tie(lambda bar: bar.As is None and bar.area is not None)
    calc.fails_if(is_plain, "an element that was drawn as a strut is in tension, and has no `bars`")
    calc.applies_if(~with_a_tie(lambda bar: bar.As is None), "a tie has no `bars`; give them")


def _node(truss: Truss, name: str, sheet: Sheet) -> None:
    lines = truss.tie_lines(name, lambda bar: truss.N[bar.number] > 0)
    sigma_Rd = sheet.let("sigma_Rd", node_limit(sheet, truss.member, lines), "MPa")
    stresses = [
        sheet.shared(f"{bar.id}.sigma", np.maximum(0, -truss.N[bar.number]) / bar.area, "MPa")
        for bar in truss.at(name)
        if bar.area is not None
    ]
    if name in truss.plates:
        stresses.append(sheet.given("F", truss.on_plate(name), "kN") / _plate(truss, name, sheet))
    if stresses:
        sheet.verify(sheet.let("sigma", maximum(*stresses), "MPa"), at_most=sigma_Rd, what="a node is crushed")
    else:
        sheet.rank(1 / sigma_Rd)


def _plate(truss: Truss, name: str, sheet: Sheet) -> Value:
    return sheet.given("A_c0", truss.plate_areas[name], "cm**2")


def node(member: View, forces: Forces, calc: Calc) -> None:
    """Stress in the nodes."""
    truss = solved(member, calc)
    struts = truss.N < 0
    calc.only_if(struts.any(axis=(0, 1)) | bool(truss.plates))
    bare = [place for name, place in truss.nodes.items() if name not in truss.plates]
    is_pressed = ((truss.loads[bare] != 0) | (truss.reactions[bare] != 0)).any(axis=(0, 1, 2))
    calc.note("a load or a reaction acts where there is no plate, so its bearing is not checked", when=is_pressed)
    for name in truss.nodes:
        acts = struts[[bar.number for bar in truss.at(name)]].any(axis=0) | (name in truss.plates)
        truss.judge(name, acts, partial(_node, truss, name))
    calc.applies_if(~struts[[bar.number for bar in truss.bars if bar.area is None]].any(axis=(0, 1)), _UNSIZED)


def bearing(member: View, calc: Calc, most: float) -> None:
    """Local pressure under the plates. Spreading raises the strength by `most` at the most."""
    truss = solved(member, calc)
    calc.only_if(bool(truss.plates))

    def under_plate(name: str, sheet: Sheet) -> None:
        A_c0, A_c1 = _plate(truss, name, sheet), truss.plates[name].A_c1
        F_Rdu = A_c0 * member.fcd
        if A_c1 is not None:
            F_Rdu = F_Rdu * minimum(most, sqrt(sheet.given("A_c1", A_c1, "cm**2") / A_c0))
        F_Rdu = sheet.let("F_Rdu", F_Rdu, "kN")
        sheet.verify(sheet.given("F", truss.on_plate(name), "kN"), at_most=F_Rdu, what="a plate is too small")

    for name in truss.plates:
        truss.judge(name, np.ones(truss.shape, bool), partial(under_plate, name))


def _bottle(truss: Truss, bar: Bar, sheet: Sheet) -> None:
    if not can_spread(truss, bar):
        return
    N, H, a = _force(truss, bar, sheet), sheet.given("length", bar.length, "mm"), sheet.given("width", bar.width, "mm")
    sheet.let("b_ef", swollen_width(sheet, bar), "mm")
    T = N * (1 - 0.7 * a / (H / 2)) / 4
    if bar.record.spread is not None:
        b = sheet.given("spread", bar.record.spread, "mm")
        T = where(b <= H / 2, N * (b - a) / (4 * b), T)
    T = sheet.let("T", maximum(0, T), "kN")
    sheet.rank(mesh_req := sheet.let("mesh_req", T / (H * truss.member.fyd), "cm**2/m"))
    if truss.given.mesh is not None:
        (a_h, a_v), theta = truss.mesh(sheet), sheet.given("theta", bar.theta, "deg")
        across = sheet.let("mesh", a_h * sin(theta) ** 2 + a_v * cos(theta) ** 2, "cm**2/m")
        sheet.verify(mesh_req, at_most=across, what="the mesh cannot hold a bottle together")


def bursting(member: View, forces: Forces, calc: Calc) -> None:
    """Tension across the bottle-shaped struts."""
    truss = solved(member, calc)
    with_a_bottle = each(truss, -1, _bottle, [bar for bar in truss.bars if bar.strut == "bottle"])
    is_plane = truss.given.plane is not None and truss.given.thickness is not None
    calc.applies_if(is_plane, "bursting is covered in a `plane` model with a `thickness`; make the strut `cracked`")
    calc.applies_if(~with_a_bottle(lambda bar: bar.width is None), _UNSIZED)
    calc.needs(truss.given.mesh, NO_MESH)


# Gives l_bd from the member, a sheet, the bars' diameter, their stress, their c_d and the anchorage's record.
DesignLength = Callable[[View, Sheet, Value, Value, Value, Any], Value]


def anchorage(member: View, calc: Calc, design_length: DesignLength | None) -> None:
    """Anchorage of the ties. Without `design_length`, only continuous bars pass."""

    def is_open(bar: Bar) -> bool:
        return not isinstance(bar.record.anchorage, str)

    def has_no_diameter(bar: Bar) -> bool:
        return is_open(bar) and (bar.record.bars is None or bar.record.bars.diameter is None)

    def anchored(truss: Truss, bar: Bar, sheet: Sheet) -> None:
        N = _force(truss, bar, sheet)
        if design_length is None or not is_open(bar) or has_no_diameter(bar):
            return
        end, phi = bar.record.anchorage or TieAnchorage(), sheet.given("phi", bar.record.bars.diameter, "mm")
        stress = member.fyd if end.full_strength else N / sheet.given("As", bar.As, "cm**2")
        c_d = phi if end.c_d is None else sheet.given("c_d", end.c_d, "mm")
        l_bd = design_length(member, sheet, phi, sheet.let("sigma_sd", stress, "MPa"), c_d, end)
        if end.length is not None:
            sheet.verify(l_bd, at_most=sheet.given("l", end.length, "mm"), what="a tie's bars are too short")

    truss = solved(member, calc)
    with_a_tie = each(truss, 1, anchored, truss.bars)
    if design_length is None:
        calc.applies_if(~with_a_tie(is_open), "development lengths are not covered under this standard")
    calc.applies_if(~with_a_tie(has_no_diameter), "a tie has no `bars` with a `diameter`; give them")
    lacks = with_a_tie(lambda bar: is_open(bar) and getattr(bar.record.anchorage, "length", None) is None)
    calc.applies_if(~lacks, 'a tie has no `anchorage` with a `length`; give it, or "continuous"')


def least_mesh(member: View, calc: Calc, mesh_min: Value, spacing_max: Value = None) -> None:
    """Verifies the bars of each face and way."""
    truss = solved(member, calc)
    mesh_min = calc.let("mesh_min", mesh_min, "cm**2/m")
    calc.needs(truss.given.mesh, NO_MESH)
    sheet = Sheet(truss, "mesh", np.zeros(truss.shape[1], np.intp))
    calc.verify(minimum(*truss.mesh(sheet)), at_least=mesh_min, what="the mesh is too light")
    for name, bars in zip(("s_h", "s_v"), truss.given.mesh.ways(), strict=True):
        if bars is not None and spacing_max is not None:
            spacing = sheet.shared(name, bars.spacing, "mm")
            calc.verify(spacing, at_most=spacing_max, what="the bars of the mesh are too far apart")


def main_tie(member: View, calc: Calc, by_tie: Value = True) -> Value:
    """The area of a corbel's tie BC: that of its bars, or else what it needs."""
    truss = solved(member, calc)
    bar = next(bar for bar in truss.bars if bar.id == "BC")
    if bar.As is not None:
        return calc.named("BC.As", bar.As, "cm**2")
    calc.note("the tie has no `bars`, so the links go by the area that it needs", when=by_tie)
    return calc.named("BC.N", np.maximum(0, truss.N[bar.number]).max(axis=0), "kN") / member.fyd


def verify_links(member: View, calc: Calc, As_lnk: Value, by_tie: Value = True) -> None:
    """`by_tie` is where the links go by the tie's bars, which must then be known."""
    As_lnk = calc.let("As_lnk", As_lnk, "cm**2")
    links = calc.needs(area_of(member.links), "the corbel has no `links`; give them")
    calc.verify(As_lnk, at_most=links, what="the corbel has too few links")
    with calc.when(by_tie):
        calc.needs(getattr(member.arrays.sizes.get("BC"), "bars", None), "a tie has no `bars`; give them")
