"""Sections 7.4, 13.2, 18 and 20: the spacing of bars, cover, and least dimensions."""

from esquadro.model import RCBeam, RCColumn, RCSlab
from esquadro.rules import Calc, Forces, Value, View, exceeds, maximum, minimum, where
from esquadro.units import MPa, cm, mm
from esquadro_plugins.concrete import arrangement, detailing
from esquadro_plugins.concrete.shared import DETAILED, needs_bars
from esquadro_plugins.nbr6118.service import exposure_class
from esquadro_plugins.nbr6118.standard import nbr6118

_rule = detailing.rules_of(nbr6118)


def _worst_pair(member: View) -> tuple[Value, Value]:
    clear, phi, is_layered = arrangement.pairs(member)
    factor = 1.2 if member.type == "rc_column" else where(is_layered, 0.5, 1.2)
    return detailing.worst_pair(clear, maximum(20 * mm, phi, factor * member.aggregate_size))


nbr6118.formula("mm", name="clear_spacing")(lambda member: _worst_pair(member)[0])
nbr6118.formula("mm", name="clear_spacing_min")(lambda member: _worst_pair(member)[1])


@_rule(clause="18.3.2.2, 18.3.4, 18.4.2.2, 20.1", members=DETAILED)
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
    is_column = ~exceeds(maximum(member.depth_y, member.depth_z), 5 * member.b_min)
    calc.applies_if(
        is_column, "with sides in a ratio above 5 this is a wall, whose local effects (15.9) are not covered"
    )
