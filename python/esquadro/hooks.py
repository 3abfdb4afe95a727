"""What a plugin can add. A plugin is a module with functions marked `@hookimpl` and an entry point."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from esquadro.io import TableLayout
    from esquadro.model import FireCurve, Item, Record
    from esquadro.rules import Context, Figure, ItemResult, Standard

hookimpl = pluggy.HookimplMarker("esquadro")
_hookspec = pluggy.HookspecMarker("esquadro")


@_hookspec
def esquadro_standards() -> "Iterable[Standard] | None":
    """Standards and published methods, with their rules, formulas and parameters."""


@_hookspec
def esquadro_types() -> "Iterable[type[Record]] | None":
    """New kinds of material, section, member, analysis and design."""


@_hookspec
def esquadro_grades(material: str) -> Mapping[str, Mapping[str, Any]] | None:
    """The built-in grades of one type of material: each name with the fields that it stands for."""


@_hookspec
def esquadro_catalogue(name: str) -> Mapping[str, Any] | None:
    """The `shape` and dimensions of the catalogue profile `name`, as a user typed it."""


@_hookspec
def esquadro_catalogue_series() -> Mapping[str, Iterable[str]] | None:
    """The names of the catalogue's profiles, by series."""


@_hookspec
def esquadro_fire_curves() -> "Mapping[str, FireCurve] | None":
    """The fire curves that a model can name."""


@_hookspec
def esquadro_figures(item: "Item", result: "ItemResult", context: "Context") -> "Iterable[Figure] | None":
    """The drawings that a report shows for a member, an analysis or a design."""


@_hookspec
def esquadro_table_layouts() -> "Iterable[TableLayout] | None":
    """The layouts in which other programs export their forces."""


@_hookspec
def esquadro_table_file(name: str, content: bytes) -> Any:
    """The data frame in a file of a format that the package does not read; None if it is not this plugin's."""


@_hookspec
def esquadro_translations(language: str) -> Mapping[str, str] | None:
    """English texts with their translations into "pt-BR" or "pt-PT", beyond those of the plugin's own data file."""


@_hookspec
def esquadro_starters() -> Mapping[str, str] | None:
    """The commented models that `esquadro init` writes, by the id of their standard."""
