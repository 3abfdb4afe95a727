"""What every cross-section has, and the properties that follow from an outline."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache, wraps
from typing import TYPE_CHECKING, Any

from esquadro._notebook import drawings
from esquadro.model._record import Record, derived
from esquadro.units import Angle, Area, Inertia, Length, LineMass, Measure, NonNegative, Positive, Volume, Warping

if TYPE_CHECKING:
    from esquadro._geometry import AreaProperties

# The corners of an outline, then those of each hole, as (y, z, radius).
Rings = tuple[tuple[tuple[float, float, float], ...], ...]


class SectionProperties(Record):
    """Values that replace computed ones, to match a maker's table."""

    A: Positive[Area] | None = None
    mass: Positive[LineMass] | None = None
    y_c: Length | None = None
    z_c: Length | None = None
    Iy: Positive[Inertia] | None = None
    Iz: Positive[Inertia] | None = None
    Iyz: Inertia | None = None
    Iu: Positive[Inertia] | None = None
    Iv: Positive[Inertia] | None = None
    alpha: Angle | None = None
    i_y: Positive[Length] | None = None
    i_z: Positive[Length] | None = None
    W_el_y: Positive[Volume] | None = None
    W_el_z: Positive[Volume] | None = None
    W_pl_y: Positive[Volume] | None = None
    W_pl_z: Positive[Volume] | None = None
    W_t: Positive[Volume] | None = None
    J: Positive[Inertia] | None = None
    Cw: NonNegative[Warping] | None = None
    y_0: Length | None = None
    z_0: Length | None = None


class Section(Record):
    """What every cross-section has."""

    tag_field = "shape"
    noun = "section"

    shape: str

    def _repr_svg_(self) -> Any:
        return drawings().section_svg(self)


def _stated(section: Any, name: str) -> Any:
    return None if section.properties is None else getattr(section.properties, name)


def replaceable(unit: str) -> Callable[[Callable[[Any], Any]], Any]:
    """As `derived`, for a property that a section's `properties` can replace."""

    def declare(function: Callable[[Any], Any]) -> Any:
        @wraps(function)
        def read(section: Any) -> Any:
            stated = _stated(section, function.__name__)
            return function(section) if stated is None else stated

        return derived(unit)(read)

    return declare


@lru_cache(maxsize=4096)
def _integrated(rings: Rings) -> "AreaProperties":
    from esquadro._geometry import area_properties

    return area_properties(rings[0], rings[1:])


@lru_cache(maxsize=256)
def _warped(rings: Rings) -> Mapping[str, float]:
    from esquadro._geometry import saint_venant

    found = saint_venant(rings[0], rings[1:])
    return {"J": found.J, "Cw": found.Cw, "y_0": found.y_0, "z_0": found.z_0}


def _computed(kind: type[Measure]) -> Callable[[Callable[[Any], float]], Any]:
    """A plain property of this kind, which a section's `properties` can replace."""

    def declare(function: Callable[[Any], float]) -> property:
        @wraps(function)
        def read(shape: Any) -> Measure:
            stated = getattr(shape.properties, function.__name__, None)
            return kind(function(shape) if stated is None else stated)

        return property(read)

    return declare


class Shape(Section):
    """A section with an outline. A new shape states its `rings`, and its `torsion` if that has a closed form.

    Second moments are about the centroid, and the shear centre `y_0`, `z_0` is measured from it. `W_el` is taken
    to the farther fibre. `alpha` turns y towards z onto the major principal axis u.
    """

    properties: SectionProperties | None = None

    def rings(self) -> Rings:
        """The outline and its holes, as corners (y, z, radius)."""
        raise NotImplementedError

    def torsion(self) -> Mapping[str, float]:
        """`J`, `Cw`, `y_0`, `z_0` and, for a tube, `W_t`; by default from Saint-Venant's warping problem."""
        return _warped(self.rings())

    @cached_property
    def outline_properties(self) -> "AreaProperties":
        """The integrals of the outline, whatever `properties` says."""
        return _integrated(self.rings())

    @cached_property
    def _torsion(self) -> Mapping[str, float]:
        return self.torsion()

    def _offset(self, value: float) -> float:
        """Rounding must not move a centre off an axis of symmetry."""
        return value if abs(value) > 1e-5 * math.sqrt(self.outline_properties.A) else 0

    @_computed(Area)
    def A(self) -> float:
        return self.outline_properties.A

    @_computed(Length)
    def y_c(self) -> float:
        return self._offset(self.outline_properties.y_c)

    @_computed(Length)
    def z_c(self) -> float:
        return self._offset(self.outline_properties.z_c)

    @_computed(Length)
    def y_min(self) -> float:
        return self.outline_properties.y_min

    @_computed(Length)
    def y_max(self) -> float:
        return self.outline_properties.y_max

    @_computed(Length)
    def z_min(self) -> float:
        return self.outline_properties.z_min

    @_computed(Length)
    def z_max(self) -> float:
        return self.outline_properties.z_max

    @_computed(Inertia)
    def Iy(self) -> float:
        return self.outline_properties.Iy

    @_computed(Inertia)
    def Iz(self) -> float:
        return self.outline_properties.Iz

    @_computed(Inertia)
    def Iyz(self) -> float:
        whole = self.outline_properties
        return whole.Iyz if abs(whole.Iyz) > 1e-7 * (whole.Iy + whole.Iz) else 0

    @_computed(Inertia)
    def Iu(self) -> float:
        return float(self.Iy + self.Iz) / 2 + math.hypot((self.Iy - self.Iz) / 2, self.Iyz)

    @_computed(Inertia)
    def Iv(self) -> float:
        return float(self.Iy + self.Iz) / 2 - math.hypot((self.Iy - self.Iz) / 2, self.Iyz)

    @_computed(Angle)
    def alpha(self) -> float:
        if not self.Iyz:
            return 0 if self.Iy >= self.Iz * (1 - 1e-7) else math.pi / 2
        return math.atan2(-2 * self.Iyz, self.Iy - self.Iz) / 2

    @_computed(Length)
    def i_y(self) -> float:
        return math.sqrt(self.Iy / self.A)

    @_computed(Length)
    def i_z(self) -> float:
        return math.sqrt(self.Iz / self.A)

    @_computed(Volume)
    def W_el_y(self) -> float:
        return self.outline_properties.W_el_y

    @_computed(Volume)
    def W_el_z(self) -> float:
        return self.outline_properties.W_el_z

    @_computed(Volume)
    def W_pl_y(self) -> float:
        return self.outline_properties.W_pl_y

    @_computed(Volume)
    def W_pl_z(self) -> float:
        return self.outline_properties.W_pl_z

    @_computed(Inertia)
    def J(self) -> float:
        return self._torsion["J"]

    @_computed(Warping)
    def Cw(self) -> float:
        return self._torsion["Cw"]

    @_computed(Length)
    def y_0(self) -> float:
        return self._offset(self._torsion["y_0"])

    @_computed(Length)
    def z_0(self) -> float:
        return self._offset(self._torsion["z_0"])


def rounded_box(b: float, h: float, r: float) -> tuple[tuple[float, float, float], ...]:
    """A ring centred on the origin. With `b = h = 2 r` it is a circle."""
    return tuple((sy * b / 2, sz * h / 2, r) for sy, sz in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
