"""The analysis that reports a section's properties."""

from typing import Any, Literal

from esquadro.model import Analysis, Named, Profile, Shape, Tube
from esquadro.rules import Calc, Context
from esquadro.units import Density

_UNITS = {
    "A": "cm**2",
    **dict.fromkeys(("y_c", "z_c"), "mm"),
    **dict.fromkeys(("Iy", "Iz", "Iyz", "Iu", "Iv"), "cm**4"),
    "alpha": "deg",
    **dict.fromkeys(("i_y", "i_z"), "mm"),
    **dict.fromkeys(("W_el_y", "W_el_z", "W_pl_y", "W_pl_z"), "cm**3"),
    "J": "cm**4",
    "Cw": "cm**6",
    **dict.fromkeys(("y_0", "z_0"), "mm"),
}


class SectionPropertiesAnalysis(Analysis):
    """The area, torsion and warping properties of any section."""

    type: Literal["section_properties"] = "section_properties"
    section: Named[Shape]

    def run(self, context: Context, calc: Calc) -> Shape:
        shape: Any = self.section
        # A polygon has coordinates of its own.
        origin = {"y_c": (shape.y_min + shape.y_max) / 2, "z_c": (shape.z_min + shape.z_max) / 2}
        for name, unit in _UNITS.items():
            calc.let(name, float(getattr(shape, name) - origin.get(name, 0)), unit)
        if isinstance(shape, Tube):
            calc.let("W_t", float(shape.W_t), "cm**3")
        if isinstance(shape, Profile):
            calc.let("mass", float(shape.mass), "kg/m")
        elif (density := _density(shape)) is not None:
            calc.let("mass", float(shape.A * density), "kg/m")
        is_filled = isinstance(shape, Tube) and shape.concrete is not None
        calc.note("the properties are those of the steel tube alone", when=is_filled)
        return self.section


def _density(shape: Any) -> Density | None:
    other = getattr(shape, "concrete", None) or getattr(shape, "timber", None)
    if other is not None:
        return other.density  # type: ignore[no-any-return]
    return getattr(getattr(shape, "steel", None), "density", None) or Density(7850)
