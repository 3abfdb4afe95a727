"""The dimensions that rules speak of: widths, depths, and the steel on the stretched side."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from esquadro.rules import Calc, Value, View, any_of, largest, minimum, named, raw, smallest, solver, total, where
from esquadro.units import mm
from esquadro_plugins.concrete import outline
from esquadro_plugins.concrete.shared import formulas

Axis = Literal["y", "z"]
Face = Literal["bottom", "top", "right", "left"]
# The faces that a positive and a negative moment about an axis stretch.
FACES: dict[Axis, tuple[Face, Face]] = {"y": ("bottom", "top"), "z": ("right", "left")}
_ON_THE_AXIS = 1e-3 * mm


@formulas.formula(None)
def depth_y(member: View) -> Value:
    """The depth in the plane of My."""
    section = member.section
    size = {"rectangle": "h", "tee": "h", "circle": "d"}.get(section.shape)
    return getattr(section, size) if size else section.z_max - section.z_min


@formulas.formula(None)
def depth_z(member: View) -> Value:
    section = member.section
    size = {"rectangle": "b", "tee": "bf", "circle": "d"}.get(section.shape)
    return getattr(section, size) if size else section.y_max - section.y_min


@formulas.formula("mm")
def bw(member: View) -> Value:
    section = member.section
    return section.b if section.shape == "rectangle" else section.bw if section.shape == "tee" else None


@formulas.formula("mm")
def b_min(member: View) -> Value:
    """A column's smaller side: for other shapes than a rectangle or a circle, its thinnest wall."""
    if member.section.shape in ("rectangle", "circle"):
        return minimum(member.depth_y, member.depth_z)
    return outline.least_thickness(outline.rings_of(member.section))


@formulas.formula("cm**2", step=False)
def bar_areas(member: View) -> Value:
    return member.section.bars.area * member.section.bars.count


@formulas.formula("cm**2")
def As_tot(member: View) -> Value:
    return total(member.bar_areas)


@formulas.formula("mm")
def phi_max(member: View) -> Value:
    return largest(member.section.bars.diameter)


@formulas.formula("mm")
def phi_min(member: View) -> Value:
    return smallest(member.section.bars.diameter)


@formulas.formula("mm", step=False)
def phi_t(member: View) -> Value:
    stirrups = member.section.stirrups
    return 0 * mm if stirrups is None else stirrups.diameter


@formulas.formula("cm**2/m")
def Asw_s(member: View) -> Value:
    stirrups = member.section.stirrups
    return stirrups.legs * stirrups.leg_area / stirrups.spacing


@formulas.formula("mm", step=False)
def axis_distances(member: View) -> Value:
    """From each bar's axis to the nearest face. The sides of a slab's strip are cuts, and no faces."""
    section, bars = member.section, member.section.bars
    if member.type == "rc_slab":
        return section.h / 2 - abs(bars.z)
    if section.shape == "rectangle":
        return minimum(section.b / 2 - abs(bars.y), section.h / 2 - abs(bars.z))
    if section.shape == "circle":
        return section.d / 2 - np.hypot(bars.y, bars.z)
    edges = [edge for ring in outline.rings_of(section) for edge in ring.edges()]
    distance_to_outline = solver("mm")(lambda y, z: np.min([edge.distance(y, z) for edge in edges], axis=0))
    return distance_to_outline(bars.y, bars.z)


@formulas.formula("mm")
def bar_cover(member: View) -> Value:
    return smallest(member.axis_distances - member.section.bars.diameter / 2)


@formulas.formula("mm")
def cover(member: View) -> Value:
    return member.bar_cover - member.phi_t


FaceFormula = Callable[[View, Face], Value]


def by_face(unit: str | None) -> Callable[[FaceFormula], FaceFormula]:
    """Registers a formula, such as `W_top`, for each face that can be stretched, and returns a way to read it."""

    def register(function: FaceFormula) -> FaceFormula:
        for face in (*FACES["y"], *FACES["z"]):
            name = f"{function.__name__}_{face}"
            formulas.formula(unit, name=name, step=False)(lambda member, face=face: function(member, face))
        return lambda member, face: getattr(member, f"{function.__name__}_{face}")

    return register


def axis_of(face: Face) -> Axis:
    return "y" if face in FACES["y"] else "z"


def depth(member: View, axis: Axis) -> Value:
    return getattr(member, f"depth_{axis}")


def _from_face(section: View, face: Face, y: Value, z: Value) -> Value:
    match face:
        case "bottom":
            return z - section.z_min
        case "top":
            return section.z_max - z
        case "left":
            return y - section.y_min
        case "right":
            return section.y_max - y


@by_face("mm")
def y_t(member: View, face: Face) -> Value:
    """From the gross centroid to the face."""
    return _from_face(member.section, face, member.section.y_c, member.section.z_c)


@by_face("cm**3")
def W(member: View, face: Face) -> Value:
    return getattr(member.section, f"I{axis_of(face)}") / y_t(member, face)


@by_face("mm")
def bar_levels(member: View, face: Face) -> Value:
    """From each bar's axis to the face."""
    return _from_face(member.section, face, member.section.bars.y, member.section.bars.z)


@by_face("")
def is_tensile(member: View, face: Face) -> Value:
    """The bars on the face's side of the gross centroid; if there are none, those on the centroid's level."""
    offset = y_t(member, face) - bar_levels(member, face)
    return offset > where(any_of(offset > _ON_THE_AXIS), _ON_THE_AXIS, -_ON_THE_AXIS)


@by_face("")
def is_outer(member: View, face: Face) -> Value:
    """The tensile bars of the layer nearest to the face."""
    levels = bar_levels(member, face)
    return is_tensile(member, face) & (levels < smallest(levels) + largest(member.section.bars.diameter))


@by_face(None)
def As(member: View, face: Face) -> Value:
    return total(member.bar_areas, is_tensile(member, face))


@by_face(None)
def d(member: View, face: Face) -> Value:
    """The effective depth; NaN without tensile bars."""
    if axis_of(face) == "y" and (given := getattr(member, "d", None)) is not None:
        return given
    moment = total(member.bar_areas * bar_levels(member, face), is_tensile(member, face))
    return depth(member, axis_of(face)) - moment / named("As", As(member, face), "cm**2")


@by_face("mm")
def outer_spacing(member: View, face: Face) -> Value:
    """The largest spacing in the outer layer. In a slab's strip, or of lumped bars, at least the width for each."""
    bars, outer = member.section.bars, raw(is_outer(member, face))
    gap = outline.widest_gap(raw(bars.y), outer)
    width = member.section.bw if member.section.shape == "tee" and face == "bottom" else member.depth_z
    count = np.sum(raw(bars.count), axis=0, where=outer)
    is_spread = (member.type == "rc_slab") | ((outer.sum(axis=0) == 1) & (count > 1))
    return np.where(outer.any(axis=0), np.where(is_spread, np.maximum(gap, raw(width) / count), gap), 0)


class Side(NamedTuple):
    """The stretched side of each row: that of a positive moment about `axis`, or the other."""

    member: View
    positive: Value
    axis: Axis = "y"

    def of(self, formula: FaceFormula) -> Value:
        """The value of a formula `by_face` on this side."""
        first, second = FACES[self.axis]
        return where(self.positive, formula(self.member, first), formula(self.member, second))

    def steel(self, calc: Calc) -> tuple[Value, Value]:
        """`As` and `d`. Without bars on this side the row is `not_checked`."""
        area = calc.let("As", self.of(As), "cm**2")
        has_depth = self.axis == "y" and self.member.d is not None
        calc.applies_if((area > 0) | has_depth, "no bars lie on the stretched side, so there is no effective depth")
        return area, calc.let("d", self.of(d), "mm")


def stretched_side(member: View, moment: Value, axis: Axis = "y") -> Side:
    """The side that a moment stretches. Without one it is the bottom, unless only the top has bars."""
    first, _ = FACES[axis]
    return Side(member, named(f"stretches_{first}", (moment > 0) | ((moment == 0) & (As(member, first) > 0))), axis)
