"""Materials, sections, members and forces: frozen, validated, and in SI units inside."""

from esquadro._errors import unknown
from esquadro.model._cold_formed import Channel, ColdFormed, ColdFormedMember, Hat, LippedChannel, Zed
from esquadro.model._composite_members import (
    CompositeBeam,
    CompositeColumn,
    CompositeSlab,
    Connectors,
    Deck,
    ServiceLoads,
)
from esquadro.model._concrete_members import Anchorage, Punching, RCBeam, RCColumn, RCSection, RCSlab, Studs
from esquadro.model._fire import Exposure, Fire, FireCurve, Protection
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
from esquadro.model._materials import Concrete, Material, Rebar, Steel, Strand, ThickPlate, Timber
from esquadro.model._model import LoadCase, Model
from esquadro.model._names import Named, find_kind
from esquadro.model._paths import FilePath
from esquadro.model._polygon import Polygon
from esquadro.model._profiles import CHS, RHS, AngleSection, ISection, Profile, Tube, USection
from esquadro.model._record import Count, Name, Names, PathName, Record, derived, refuse
from esquadro.model._reinforcement import Bar, Stirrups, Tendon, Topping
from esquadro.model._sections import Solid
from esquadro.model._shapes import Rings, Section, SectionProperties, Shape
from esquadro.model._solid_shapes import Circle, Rectangle, Tee
from esquadro.model._steel_members import BoltedLeg, ConcentratedForce, ProfileMember, SteelLineMember, SteelMember

__all__ = [
    "CHS",
    "LIMIT_STATES",
    "RHS",
    "Analysis",
    "Anchorage",
    "AngleSection",
    "Bar",
    "BarLayout",
    "BoltedLeg",
    "BucklingLength",
    "Channel",
    "Circle",
    "ColdFormed",
    "ColdFormedMember",
    "CompositeBeam",
    "CompositeColumn",
    "CompositeSlab",
    "ConcentratedForce",
    "Concrete",
    "Connectors",
    "Count",
    "Deck",
    "Design",
    "Exposure",
    "FilePath",
    "Fire",
    "FireCurve",
    "ForceRow",
    "ForceTable",
    "Hat",
    "ISection",
    "Item",
    "LimitState",
    "LineMember",
    "LippedChannel",
    "LoadCase",
    "LoadedMember",
    "Material",
    "Member",
    "Model",
    "Name",
    "Named",
    "Names",
    "PathName",
    "PointMember",
    "Polygon",
    "Profile",
    "ProfileMember",
    "Protection",
    "Punching",
    "RCBeam",
    "RCColumn",
    "RCSection",
    "RCSlab",
    "Rebar",
    "Record",
    "Rectangle",
    "Rings",
    "Section",
    "SectionProperties",
    "ServiceLoads",
    "Shape",
    "Solid",
    "Span",
    "Steel",
    "SteelLineMember",
    "SteelMember",
    "Stirrups",
    "Strand",
    "Studs",
    "Tee",
    "Tendon",
    "ThickPlate",
    "Timber",
    "Topping",
    "Tube",
    "USection",
    "Zed",
    "derived",
    "find_kind",
    "refuse",
    "unknown",
]
