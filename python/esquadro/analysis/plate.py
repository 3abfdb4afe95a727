"""Elastic buckling of a simply supported rectangular plate with longitudinal stiffeners, by Rayleigh-Ritz."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from esquadro import _core

__all__ = ["BeamStiffener", "PlateMode", "plate_buckling"]


@dataclass(frozen=True, slots=True)
class BeamStiffener:
    """A stiffener as a beam at `position` from the top edge. It bends and twists with the plate, and cannot trip."""

    position: float
    A: float
    I: float
    J: float = 0.0

    @classmethod
    def flat(cls, position: float, h: float, t: float, *, plate_t: float, plate_width: float | None = None) -> Self:
        """A flat on one side, which bends with a strip of plate: by default 15 thicknesses to each side."""
        width = 30 * plate_t + t if plate_width is None else plate_width
        flat, strip = h * t, width * plate_t
        I = (flat * h**2 + strip * plate_t**2) / 12 + flat * strip / (flat + strip) * ((h + plate_t) / 2) ** 2
        return cls(position, flat, I, h * t**3 / 3)


@dataclass(frozen=True, eq=False)
class PlateMode:
    """The lowest mode, be it a subpanel's or the whole plate's."""

    load_factor: float
    amplitudes: NDArray[np.float64]
    """Row m - 1 and column n - 1 multiply sin(m π x/a) sin(n π y/b), with y down from the top edge."""

    def deflection(self, along: int = 121, across: int = 61) -> NDArray[np.float64]:
        """The mode on a grid, the top edge in the first row, scaled to a largest value of 1."""
        m, n = (np.arange(1, terms + 1) for terms in self.amplitudes.shape)
        x, y = np.linspace(0, np.pi, along), np.linspace(0, np.pi, across)
        w: NDArray[np.float64] = np.sin(np.outer(y, n)) @ self.amplitudes.T @ np.sin(np.outer(m, x))
        return w / float(w.flat[np.abs(w).argmax()])


def plate_buckling(
    a: float,
    b: float,
    t: float,
    *,
    E: float,
    nu: float = 0.3,
    sigma_top: float = 0.0,
    sigma_bottom: float = 0.0,
    tau: float = 0.0,
    stiffeners: Sequence[BeamStiffener] = (),
) -> PlateMode | None:
    """Buckle a plate of length `a` and width `b`; None if the stresses, tension positive, cannot.

    The sides may differ by a factor of 50, and there may be 50 stiffeners.
    """
    beams = [(s.position, s.A, s.I, s.J) for s in stiffeners]
    found = _core.plate_buckling((a, b, t), E, nu, beams, (-sigma_top, -sigma_bottom), tau)
    return None if found is None else PlateMode(found[0], found[2].reshape(found[1]))
