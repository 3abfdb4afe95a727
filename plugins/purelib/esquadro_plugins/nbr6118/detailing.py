"""Sections 7.4, 13.2, 17.3.5, 18 and 20: cover, least dimensions, and the limits on bars and stirrups."""

from collections.abc import Callable
from typing import Any

import numpy as np

from esquadro.analysis import section as core
from esquadro.model import RCBeam, RCColumn, RCSlab
from esquadro.rules import Calc, Forces, Value, View, maximum, minimum, published, raw, sin, where
from esquadro.units import MPa, cm, m, mm
from esquadro_plugins.concrete import arrangement, detailing, geometry, laws
from esquadro_plugins.concrete.geometry import Face, by_face
from esquadro_plugins.concrete.shared import DETAILED, FLEXURAL, NO_ULS, Rule, is_strip, needs_bars
from esquadro_plugins.concrete.shear import Web, needs_a_wall, stirrup_angle, web_of
from esquadro_plugins.nbr6118.service import exposure_class
from esquadro_plugins.nbr6118.shear import model_of, struts
from esquadro_plugins.nbr6118.standard import BASTOS, nbr6118


def _rule(**details: Any) -> Callable[[Rule], Rule]:
    return nbr6118.rule(**{"over": "member", "when": is_strip, "detailing": True, **details})


@by_face(None)
def M_d_min(member: View, face: Face) -> Value:
    return 0.8 * geometry.W(member, face) * 1.3 * member.fctm


@by_face("cm**2")
def As_for_M_d_min(member: View, face: Face) -> Value:
    """The area that, alone at the effective depth, resists the minimum moment."""
    section, M, d = member.section, raw(M_d_min(member, face)), raw(geometry.d(member, face))
    z = raw(section.z_max) - d if face == "bottom" else raw(section.z_min) + d
    concrete, steel = laws.concrete_part(section, laws.ultimate_concrete(member)), laws.design_steel(member)
    area = M / (raw(member.fyd) * d)
    for _ in range(30):  # the lever arm hardly changes with the area, so each round gains more than a digit
        lone = core.sections(concrete, core.Bars(raw(section.y_c)[None], z[None], area[None], steel))
        lack = M / abs(core.resistance(lone, 0, 0 if face == "bottom" else np.pi).My)
        is_open = (abs(lack - 1) > 1e-7) & (area < raw(section.A))
        if not is_open.any():
            break
        area = np.where(is_open, area * lack, area)
    return np.where(abs(lack - 1) > 1e-7, np.inf, area * lack)


@nbr6118.formula("", clause="17.4.1.1.1")
def rho_sw_min(member: View) -> Value:
    return 0.2 * member.fctm / minimum(member.fywk, 500 * MPa)


@_rule(clause="17.3.5.2.1, 19.3.3.2", members=FLEXURAL, over="row", evidence=published("table 17.3 of the standard"))
def min_reinforcement(member: View, forces: Forces, calc: Calc) -> None:
    """Least tensile steel, and least longitudinal steel for torsion."""
    twists = (forces.T != 0) & (member.type == "rc_beam")
    calc.only_if((forces.My != 0) | twists)
    calc.fails_if(not member.section.bars, "the section has no bars")
    with calc.when(forces.My != 0):
        side = geometry.Side(member, forces.My > 0)
        As = calc.let("As", side.of(geometry.As), "cm**2")
        calc.fails_if(As == 0, "no bars lie on the stretched side")
        calc.let("M_d_min", side.of(M_d_min), "kN*m")
        As_min = maximum(calc.let("As_M_d_min", side.of(As_for_M_d_min), "cm**2"), 0.0015 * member.section.A)
        if member.type == "rc_slab" and member.two_way:
            As_min = where(side.positive, 0.67 * As_min, As_min)
        calc.verify(As, at_least=calc.let("As_min", As_min, "cm**2"), what="too little tensile steel")
    if np.any(raw(twists)):
        with calc.when(twists):
            needs_a_wall(member, calc)
            Asl_min = calc.let("Asl_min", member.rho_sw_min * member.t_ef * member.u_k, "cm**2", clause="17.5.1.2")
            calc.verify(member.As_tot, at_least=Asl_min, what="too little longitudinal steel for torsion")


@_rule(clause="17.3.5.3.1", members=RCColumn, name="min_reinforcement")
def min_reinforcement_of_column(member: View, forces: Forces, calc: Calc) -> None:
    """Least longitudinal steel of a column."""
    calc.fails_if(not member.section.bars, "the section has no bars")
    As_min = calc.let("As_min", maximum(0.15 * -forces.least("N") / member.fyd, 0.004 * member.section.A), "cm**2")
    calc.verify(member.As_tot, at_least=As_min, what="too little longitudinal steel")


@_rule(clause="17.3.5.2.4, 17.3.5.3.2", members=DETAILED)
def max_reinforcement(member: View, forces: Forces, calc: Calc) -> None:
    """Most longitudinal steel, with room for laps."""
    ratio = 0.08 if member.type == "rc_column" and not member.lapped else 0.04
    calc.verify(member.As_tot, at_most=calc.let("As_max", ratio * member.section.A, "cm**2"), what="too much steel")


@_rule(
    clause="17.3.5.2.3",
    members=RCBeam,
    when=lambda beam: beam.section.z_max - beam.section.z_min > 0.6 + 1e-9,
    unconfirmed="the spacing of d/3",
    ours="bars within a tenth of the depth of the outer layers are main bars, and do not count",
)
def skin_reinforcement(member: View, forces: Forces, calc: Calc) -> None:
    """Bars on the side faces of a beam deeper than 600 mm."""
    needs_bars(member, calc)
    calc.applies_if(member.section.shape in ("rectangle", "tee"), "skin bars are covered for rectangles and tees only")
    h = member.section.h
    As_min = calc.let("As_skin_min", minimum(0.001 * member.bw * h, 5 * cm**2 / m * h), "cm**2")
    calc.verify(member.As_skin, at_least=As_min, what="too little steel on a side face")
    _, d = geometry.stretched_side(member, forces.greatest("My") + forces.least("My")).steel(calc)
    s_max = calc.let("s_max", minimum(200 * mm, d / 3), "mm")
    calc.verify(member.skin_spacing, at_most=s_max, what="the bars on a side face lie too far apart")


def _verify_web_stirrups(member: View, calc: Calc, web: Web, V_Rd_max: Value, suffix: str = "") -> None:
    """The least amount and the largest spacing of stirrups that carry shear."""
    Asw_s_min = member.rho_sw_min * web.bw * sin(stirrup_angle(member, calc))
    calc.verify(member.Asw_s, at_least=calc.let("Asw_s_min", Asw_s_min, "cm**2/m"), what="too few stirrups")
    s_max = where(0.67 * V_Rd_max < web.V, minimum(0.3 * web.d, 200 * mm), minimum(0.6 * web.d, 300 * mm))
    s_max = calc.let(f"s_max{suffix}", s_max, "mm", clause="18.3.3.2")
    calc.verify(member.section.stirrups.spacing, at_most=s_max, what="the stirrups lie too far apart")


@_rule(
    clause="17.4.1.1.1, 18.3.3.2",
    members=FLEXURAL,
    over="row",
    when=detailing.has_stirrups_rule,
    missing=NO_ULS,
    evidence=BASTOS,
    unconfirmed="a stirrup's diameter of at most bw/10",
)
def stirrups(member: View, forces: Forces, calc: Calc) -> None:
    """Amount, size and spacing of a beam's stirrups."""
    calc.fails_if(member.section.stirrups is None, "a beam needs stirrups")
    web, diameter = web_of(member, forces, calc), member.section.stirrups.diameter
    _, V_Rd_max = struts(member, calc, web)
    _verify_web_stirrups(member, calc, web, V_Rd_max)
    calc.verify(diameter, at_least=5 * mm, what="the stirrups are too thin")
    calc.verify(diameter, at_most=web.bw / 10, what="the stirrups are too thick for the web")
    s_t_max = where(0.2 * V_Rd_max < web.V, minimum(0.6 * web.d, 350 * mm), minimum(web.d, 800 * mm))
    s_t_max = calc.let("s_t_max", s_t_max, "mm")
    calc.verify(detailing.leg_spacing(member, calc), at_most=s_t_max, what="the stirrups' legs lie too far apart")


@_rule(clause="18.4.3, 18.2.4", members=RCColumn, name="stirrups", ours=detailing.CROSS_TIES)
def ties(member: View, forces: Forces, calc: Calc) -> None:
    """Size and spacing of a column's ties, and the bars that they hold."""
    stirrups = member.section.stirrups
    calc.fails_if(stirrups is None, "a column needs stirrups")
    needs_bars(member, calc)
    s_max = calc.let("s_max", minimum(200 * mm, member.b_min, 12 * member.phi_min), "mm")
    calc.verify(stirrups.spacing, at_most=s_max, what="the ties lie too far apart")
    calc.verify(stirrups.diameter, at_least=maximum(5 * mm, member.phi_max / 4), what="the ties are too thin")
    with calc.when(~detailing.has_cross_ties(member, calc)):
        calc.verify(
            member.corner_distance, at_most=20 * stirrups.diameter, what="a bar far from a corner needs a cross-tie"
        )
        calc.fails_if(member.bars_by_corner > 2, "a corner holds more than two bars on one side; add cross-ties")


@_rule(
    clause="18.4.3",
    members=RCColumn,
    over="row",
    when=lambda column: column.section.stirrups is not None and column.section.bars,
    ours="the limits hold where Vz exceeds what the concrete alone resists",
)
def shear_stirrups(member: View, forces: Forces, calc: Calc) -> None:
    """A beam's limits on stirrups, in a column whose ties carry shear."""
    calc.only_if((forces.Vz != 0) & (member.bw is not None))
    web = web_of(member, forces, calc)
    model = model_of(member, forces, calc, web)
    calc.only_if(model.V_Rd_c < web.V)
    _verify_web_stirrups(member, calc, web, model.V_Rd_max, "_shear")


def _worst_pair(member: View) -> tuple[Value, Value]:
    clear, phi, is_layered = arrangement.pairs(member)
    factor = 1.2 if member.type == "rc_column" else where(is_layered, 0.5, 1.2)
    return detailing.worst_pair(clear, maximum(20 * mm, phi, factor * member.aggregate_size))


nbr6118.formula("mm", name="clear_spacing")(lambda member: _worst_pair(member)[0])
nbr6118.formula("mm", name="clear_spacing_min")(lambda member: _worst_pair(member)[1])


@_rule(clause="18.3.2.2, 18.4.2.2, 20.1", members=DETAILED, unconfirmed=detailing.TORSION_SPACING)
def bar_spacing(member: View, forces: Forces, calc: Calc) -> None:
    """Least and largest spacing of the bars."""
    detailing.verify_clear_spacing(member, calc)
    if member.type == "rc_slab":
        detailing.verify_slab_spacing(member, forces, calc, minimum(2 * member.section.h, 200 * mm))
        return
    if member.type == "rc_column":
        s_max = calc.let("s_max", minimum(2 * member.b_min, 400 * mm), "mm")
        calc.verify(member.face_spacing, at_most=s_max, what="the bars lie too far apart")
    detailing.verify_torsion_spacing(member, forces, calc)


# Tables 7.1 and 7.2, for the classes I to IV.
_FCK_MIN = (20, 25, 30, 40)
_C_NOM = {"rc_slab": (20, 25, 35, 45), "rc_beam": (25, 30, 40, 50), "rc_column": (25, 30, 40, 50)}


@_rule(clause="7.4", members=DETAILED)
def cover(member: View, forces: Forces, calc: Calc) -> None:
    """Cover and grade of concrete for the exposure."""
    needs_bars(member, calc)
    cover, exposure = member.cover, exposure_class(member, calc)
    c_nom = calc.let("c_nom", maximum(_C_NOM[member.type][exposure] * mm, member.phi_max - member.phi_t), "mm")
    calc.verify(cover, at_least=c_nom, what="the cover is too thin")
    fck_min = calc.let("fck_min", _FCK_MIN[exposure] * MPa, "MPa")
    calc.verify(member.fck, at_least=fck_min, what="the concrete is too weak for its exposure")
    calc.verify(member.aggregate_size, at_most=1.2 * cover, what="the aggregate is too coarse for the cover")


@_rule(clause="13.2.2", members=RCBeam, name="dimensions")
def dimensions_of_beam(member: View, forces: Forces, calc: Calc) -> None:
    """Least width of a beam."""
    calc.verify(member.b_min if member.bw is None else member.bw, at_least=120 * mm, what="the web is too thin")


@_rule(clause="13.2.4.1, 20.1", members=RCSlab, name="dimensions", when=None)
def dimensions_of_slab(member: View, forces: Forces, calc: Calc) -> None:
    """Least depth of a slab, and its largest bar."""
    h_min = calc.let("h_min", (160 if member.punching is not None else 100 if member.cantilever else 80) * mm, "mm")
    calc.verify(member.section.h, at_least=h_min, what="the slab is too thin")
    if member.section.bars:
        calc.verify(member.phi_max, at_most=member.section.h / 8, what="the bars are too thick for the slab")


@_rule(clause="13.2.3, 18.4.2", members=RCColumn, name="dimensions")
def dimensions_of_column(member: View, forces: Forces, calc: Calc) -> None:
    """Least size of a column, and the size and number of its bars."""
    calc.verify(member.b_min, at_least=140 * mm, what="the column is too thin")
    calc.verify(member.section.A, at_least=360 * cm**2, what="the column's area is too small")
    needs_bars(member, calc)
    calc.verify(member.phi_min, at_least=10 * mm, what="the bars are too thin")
    calc.verify(member.phi_max, at_most=member.b_min / 8, what="the bars are too thick for the column")
    arrangement.needs_single_bars(member, calc)
    detailing.verify_corners(member, calc, in_circle=6)
    is_column = maximum(member.depth_y, member.depth_z) <= 5 * member.b_min * (1 + 1e-9)
    calc.applies_if(
        is_column, "with sides in a ratio above 5 this is a wall, whose local effects (15.9) are not covered"
    )
