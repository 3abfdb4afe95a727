"""What the composite standards share: the mechanics of filled tubes and of beams with a slab.

A standard `uses` these `formulas`, and states its own `E`, `Es`, `Ec` and `fyd`, with the parameters `gamma_c` and
`gamma_s`; for columns `alpha_c`; for beams `stud_resistance` and `eta_min`.
"""

from collections.abc import Iterator

from esquadro.model import CompositeBeam, CompositeColumn, Item
from esquadro.rules import Context, Figure, ItemResult
from esquadro_plugins.composite import beams, columns  # noqa: F401 (they register themselves)
from esquadro_plugins.composite.shared import formulas

__all__ = ["figures_under", "formulas"]


def figures_under(standard: str, item: Item, result: ItemResult, context: Context) -> Iterator[Figure]:
    """The figures of a composite member that one standard has checked."""
    if isinstance(item, CompositeColumn | CompositeBeam):
        from esquadro_plugins.composite.figures import figures

        yield from figures(standard, item, result, context)
