"""The M-N-1/r curve that a concrete element follows."""

from typing import Any

import numpy as np

from esquadro.analysis.section import ParabolaRectangle
from esquadro_plugins.concrete import laws
from esquadro_plugins.frames.sections import MissingError, Standards

_PEAK = 1.10


def curve(section: Any, standards: Standards) -> object:
    """The section with the laws of its deformation curve: no creep, and the forces undivided."""
    if (view := standards.view(section, "fcd")) is None:
        raise MissingError("stiffness", "needs a concrete standard for the laws of its section; name one")
    if section.strands or section.topping:
        raise MissingError("stiffness", "takes no strands or topping; give a `stiffness_factor`")
    concrete = laws.law(ParabolaRectangle, _PEAK * view.fcd, view.eps_c2, view.eps_cu, view.n_parabola)
    return np.ravel(laws.section_with(view, concrete, laws.design_steel(view)))[0]
