"""Area, torsion and warping properties of cross-sections, in the plane (y, z).

An outline is a polygon whose rows are `(y, z)` or `(y, z, radius)`. A radius rounds that corner with a
true arc, tangent to both edges: a root fillet, a toe, a bend. A circle is a square rounded by half its
side. Outlines and holes may run either way round.
"""

from esquadro._geometry import (
    AreaProperties,
    Midline,
    MidlineProperties,
    Torsion,
    area_properties,
    outline_points,
    saint_venant,
)

__all__ = [
    "AreaProperties",
    "Midline",
    "MidlineProperties",
    "Torsion",
    "area_properties",
    "outline_points",
    "saint_venant",
]
