"""The M-N-1/r curve that a concrete element follows."""

from typing import Any

from esquadro.model import Rectangle
from esquadro_plugins.concrete.laws import design_steel
from esquadro_plugins.frames.sections import MissingError, Standards
from esquadro_plugins.moment_curvature.analysis import MomentCurvature
from esquadro_plugins.moment_curvature.curve import Curve, Laws


def curve(section: Any, standards: Standards) -> object:
    """The solver's section, with the laws of the standard's deformation curve and no creep."""
    if (base := standards.view(section, "curve_concrete", MomentCurvature)) is None:
        raise MissingError("stiffness", "needs a concrete standard for the laws of its section; name one")
    above = None
    if topping := section.topping:
        alone = Rectangle(b=topping.b, h=topping.h, concrete=topping.concrete)
        above = standards.view(alone, "curve_concrete", MomentCurvature)
    laws = Laws(
        base.curve_concrete,
        above.curve_concrete if above else None,
        design_steel(base) if section.bars else None,
        base.curve_strand if section.strands else None,
    )
    return Curve(section, laws, "My", 0.0).handle
