"""Sections 17.3.5 and 19.3.3: the least and the most longitudinal steel."""

import numpy as np

from esquadro.analysis import section as core
from esquadro.model import RCBeam, RCColumn
from esquadro.rules import Calc, Forces, Value, View, exceeds, maximum, minimum, published, raw, where
from esquadro.units import cm, m, mm
from esquadro_plugins.concrete import detailing, geometry, laws
from esquadro_plugins.concrete.geometry import Face, by_face
from esquadro_plugins.concrete.shared import DETAILED, FLEXURAL, needs_bars
from esquadro_plugins.concrete.shear import has_a_wall, needs_a_wall
from esquadro_plugins.nbr6118.standard import nbr6118

_rule = detailing.rules_of(nbr6118)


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
    with calc.when(twists):
        needs_a_wall(member, calc)
        if np.any(raw(twists)) and has_a_wall(member):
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
    clause="17.3.5.2.3, 18.3.5",
    members=RCBeam,
    when=lambda beam: exceeds(beam.section.z_max - beam.section.z_min, 600 * mm),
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
