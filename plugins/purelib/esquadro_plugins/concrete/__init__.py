"""What the concrete standards share: grades, geometry and mechanics.

A standard `uses` these `formulas`, and states its own `fcd`, `sigma_cd`, `fctm`, `fctd`, `fyd`, `Es`, `Ec_frame` and
`eps_su`, with a parameter `stress_block`.
"""

from collections.abc import Mapping
from typing import Any

from esquadro.rules import hookimpl
from esquadro_plugins.concrete import arrangement, geometry, laws
from esquadro_plugins.concrete.grades import GRADES
from esquadro_plugins.concrete.shared import formulas

__all__ = ["arrangement", "formulas", "geometry", "laws"]


@hookimpl
def esquadro_grades(material: str) -> Mapping[str, Mapping[str, Any]] | None:
    return GRADES.get(material)
