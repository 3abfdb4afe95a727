"""Section 9.4: the friction and the end bearing that layers of soil give a pile."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from esquadro.analysis import Floats
from esquadro.model import Record, refuse
from esquadro.rules import solver
from esquadro.units import Angle, Length, Measure, Ratio, UnitWeight, Within

_OF_SAND = ("delta", "Nq", "f_max", "q_max")
_POINTS = 96


class SoilStress(Measure, unit="Pa", usual="kPa"): ...


class Layer(Record):
    """A clay, by its undrained strength `su`, or a sand. `effective_weight` is its weight under water."""

    thickness: Annotated[Length, Within("50 mm", "1000 m")]
    effective_weight: Annotated[UnitWeight, Within("0.5 kN/m**3", "25 kN/m**3")]
    su: Annotated[SoilStress, Within("0.5 kPa", "2000 kPa")] | None = None
    delta: Annotated[Angle, Within("1 deg", "45 deg", or_zero=True)] | None = None
    Nq: Annotated[Ratio, Within(0, 200)] | None = None
    f_max: Annotated[SoilStress, Within("1 kPa", "1000 kPa", or_zero=True)] | None = None
    q_max: Annotated[SoilStress, Within("100 kPa", "100 MPa", or_zero=True)] | None = None
    K: Annotated[Ratio, Within(0.1, 3)] = Ratio(0.8)

    @model_validator(mode="after")
    def _is_clay_or_sand(self) -> Self:
        for field in (*_OF_SAND, "K"):
            if self.su is not None and field in self.model_fields_set:
                raise refuse(field, "is for a sand, and `su` for a clay; give one kind")
            if self.su is None and getattr(self, field) is None:
                raise refuse(field, "is missing; a sand needs `delta`, `Nq`, `f_max` and `q_max`, and a clay `su`")
        return self


def overburden(z: Floats, thickness: Floats, weight: Floats) -> Floats:
    """The effective vertical stress at depths (..., piles), under layers (layers, piles)."""
    tops = np.cumsum(thickness, axis=0) - thickness
    return np.asarray((np.clip(z[..., None, :] - tops, 0, thickness) * weight).sum(axis=-2))


def unit_friction(p: Floats, su: Floats, K: Floats, delta: Floats, f_max: Floats) -> Floats:
    """9.4.2 and 9.4.3. `su` is NaN in a sand."""
    alpha = np.minimum(1, 0.5 * (p / su) ** np.where(su <= p, 0.5, 0.25))
    return np.where(np.isnan(su), np.minimum(K * p * np.tan(delta), f_max), alpha * su)


@solver("kN/m")
def friction_by_layer(length: Floats, thickness: Floats, weight: Floats, *strengths: Floats) -> Floats:
    """The integral of the unit friction over the pile's part in each layer."""
    tops = np.cumsum(thickness, axis=0) - thickness
    inside = np.clip(length - tops, 0, thickness)
    points, weights = (values[:, None, None] for values in np.polynomial.legendre.leggauss(_POINTS))
    p = np.cumsum(thickness * weight, axis=0) - weight * (thickness - inside * (1 + points) / 2)
    return np.asarray((unit_friction(np.maximum(p, 0), *strengths) * weights).sum(axis=0) * inside / 2)


@solver("kPa")
def overburden_at(length: Floats, thickness: Floats, weight: Floats) -> Floats:
    return overburden(length, thickness, weight)


@solver("")
def holds_tip(length: Floats, thickness: Floats) -> Floats:
    """For each layer, whether the tip is in it. A tip on a boundary is in both."""
    bottoms = np.cumsum(thickness, axis=0)
    return np.asarray((bottoms - thickness <= length * (1 + 1e-9)) & (length * (1 - 1e-9) <= bottoms))
