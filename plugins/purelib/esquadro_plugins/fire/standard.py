"""The standard and its partial factor."""

from esquadro.rules import Standard
from esquadro_plugins.fire import heating

en1993_1_2 = Standard(
    heating.STANDARD,
    "EN 1993-1-2:2005, steel structures in fire",
    source="Implemented from secondary sources: Neves, Camargo and Azevedo (2021) and independent programs.",
    uses=[heating.formulas],
)
