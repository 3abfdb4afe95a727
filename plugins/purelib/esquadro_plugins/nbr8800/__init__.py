"""ABNT NBR 8800:2008, steel and composite members. The standard's x axis is our y, and its y our z."""

from esquadro.rules import Standard, hookimpl
from esquadro_plugins.nbr8800 import axial, bending, combined, concentrated, gaps, shear
from esquadro_plugins.nbr8800.standard import nbr8800

__all__ = ["axial", "bending", "combined", "concentrated", "gaps", "nbr8800", "shear"]


@hookimpl
def esquadro_standards() -> list[Standard]:
    return [nbr8800]
