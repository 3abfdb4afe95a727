"""The gross stiffness, mass and thermal properties that a section gives to an element."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from esquadro.analysis.properties import area_properties
from esquadro.model import Item, Named, Section
from esquadro.rules import Context, View, raw

# For each material: the field and the standard's formula of its modulus, E/G, its density and its expansion.
_MATERIALS = {
    "steel": ("E", "E", 2.6, 7850.0, 1.2e-5),
    "concrete": ("Ec", "Ec_frame", 2.4, 2500.0, 1e-5),
    "timber": ("E0_mean", "E_frame", 16.0, None, None),
}


class MissingError(Exception):
    """A property that neither the section nor a standard gives: its field on the element, and the mend."""


class _Second(NamedTuple):
    """A topping, or the filling of a tube: its modulus over the first material's, and its own properties."""

    ratio: float = 0.0
    density: float = 0.0
    A: float = 0.0
    z: float = 0.0
    Iy: float = 0.0
    Iz: float = 0.0


class Specimen(Item):
    """A section alone, for the formulas of a standard to read."""

    type: str = "section"
    section: Named[Section]


class Standards:
    """The standards of a frame, as the source of what its materials leave out."""

    def __init__(self, context: Context, frame: Item) -> None:
        self._context, self._standards = context, context.model.standards_of(frame)

    def view(self, section: Any, formula: str, kind: type[Item] = Specimen) -> View | None:
        """An item of this kind that has only the section, under the first standard that has the formula."""
        fields: dict[str, Any] = {"id": "section", "section": section, "standards": self._standards}
        specimen = kind.model_construct(**fields)
        standard = self._context.standard_for(specimen, formula)
        return None if standard is None else self._context.view(specimen, standard)

    def value(self, section: Any, formula: str) -> float | None:
        view = self.view(section, formula)
        return None if view is None else float(np.ravel(raw(getattr(view, formula)))[0])


class Gross:
    """A section's properties, each worked out when first read. Two materials are transformed into the first."""

    def __init__(self, section: Any, standards: Standards, concrete_modulus: str) -> None:
        self.section, self._standards, self._concrete_modulus = section, standards, concrete_modulus
        self.kind = next((kind for kind in _MATERIALS if getattr(section, kind, None) is not None), None)

    def _material(self, field: str) -> Any:
        if self.kind is None:
            raise MissingError(field, "is missing, and the section has no material; give one of them")
        return getattr(self.section, self.kind)

    def _modulus(self, section: Any, kind: str) -> float:
        field, formula, *_ = _MATERIALS[kind]
        given = getattr(getattr(section, kind), field, None)
        found = given or self._standards.value(section, self._concrete_modulus if kind == "concrete" else formula)
        if found is None:
            raise MissingError("section", f"no standard gives its {kind} a modulus; name one, or give `{field}`")
        return float(found)

    @cached_property
    def E(self) -> float:
        return self._modulus(self.section, self._material("E").type)

    def G(self, E: float) -> float:
        material = self._material("G")
        stated = getattr(material, "G", None) or self._standards.value(self.section, "G_frame")
        return float(stated or E / _MATERIALS[material.type][2])

    @cached_property
    def density(self) -> float:
        if self.kind is None:
            return 0.0
        found = self._material("density").density or _MATERIALS[self.kind][3]
        if (found := found or self._standards.value(self.section, "density_frame")) is None:
            raise MissingError("density", "is missing, and the section's material has none; give one of them")
        return float(found)

    @property
    def alpha(self) -> float | None:
        return None if self.kind is None else _MATERIALS[self.kind][4]

    @property
    def h(self) -> float:
        topping = getattr(self.section, "topping", None)
        return float(self.section.z_max - self.section.z_min + (topping.h if topping else 0))

    @cached_property
    def _second(self) -> _Second:
        section = self.section
        if topping := getattr(section, "topping", None):
            b, h, concrete = topping.b, topping.h, topping.concrete
            sizes = b * h, section.z_max + h / 2, b * h**3 / 12, h * b**3 / 12
        elif self.kind == "steel" and (concrete := getattr(section, "concrete", None)):
            core = area_properties(section.rings()[1])
            sizes = core.A, core.z_c, core.Iy, core.Iz
        else:
            return _Second()
        E = self._modulus(section.model_copy(update={"concrete": concrete}), "concrete")
        return _Second(E / self.E, float(concrete.density or _MATERIALS["concrete"][3] or 0), *sizes)

    @cached_property
    def A(self) -> float:
        return float(self.section.A + self._second.ratio * self._second.A)

    @cached_property
    def Iy(self) -> float:
        second, section = self._second, self.section
        return float(
            section.Iy + second.ratio * (second.Iy + second.A * section.A / self.A * (second.z - section.z_c) ** 2)
        )

    @cached_property
    def Iz(self) -> float:
        return float(self.section.Iz + self._second.ratio * self._second.Iz)

    @cached_property
    def J(self) -> float:
        return float(self.section.J)

    def mass(self, density: float | None) -> float:
        """Per length; a `density` replaces the materials'."""
        if density is not None:
            return float(density * (self.section.A + self._second.A))
        return float(self.density * self.section.A + self._second.density * self._second.A)

    @property
    def is_skew(self) -> bool:
        """Whether y and z are not its principal axes."""
        return bool(abs(self.section.Iyz) > 0.01 * np.sqrt(self.section.Iy * self.section.Iz))
