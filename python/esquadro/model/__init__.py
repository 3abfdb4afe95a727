"""Materials, sections, members and forces: frozen, validated, and in SI units inside."""

from esquadro._errors import unknown
from esquadro.model._concrete_members import Anchorage, Punching, RCBeam, RCColumn, RCSection, RCSlab, Studs
from esquadro.model._forces import LIMIT_STATES, ForceRow, ForceTable, LimitState
from esquadro.model._items import (
    Analysis,
    BucklingLength,
    Design,
    Item,
    LineMember,
    LoadedMember,
    Member,
    PointMember,
    Span,
)
from esquadro.model._layout import BarLayout
from esquadro.model._materials import Concrete, Material, Rebar, Steel, Strand, Timber
from esquadro.model._model import LoadCase, Model
from esquadro.model._names import Named
from esquadro.model._paths import FilePath
from esquadro.model._polygon import Polygon
from esquadro.model._record import Count, Name, Record, derived, refuse
from esquadro.model._reinforcement import Bar, Stirrups, Tendon, Topping
from esquadro.model._sections import Section, Solid
from esquadro.model._solid_shapes import Circle, Rectangle, Tee

__all__ = [
    "LIMIT_STATES",
    "Analysis",
    "Anchorage",
    "Bar",
    "BarLayout",
    "BucklingLength",
    "Circle",
    "Concrete",
    "Count",
    "Design",
    "FilePath",
    "ForceRow",
    "ForceTable",
    "Item",
    "LimitState",
    "LineMember",
    "LoadCase",
    "LoadedMember",
    "Material",
    "Member",
    "Model",
    "Name",
    "Named",
    "PointMember",
    "Polygon",
    "Punching",
    "RCBeam",
    "RCColumn",
    "RCSection",
    "RCSlab",
    "Rebar",
    "Record",
    "Rectangle",
    "Section",
    "Solid",
    "Span",
    "Steel",
    "Stirrups",
    "Strand",
    "Studs",
    "Tee",
    "Tendon",
    "Timber",
    "Topping",
    "derived",
    "refuse",
    "unknown",
]
