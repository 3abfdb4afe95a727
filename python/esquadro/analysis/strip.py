"""Elastic buckling of thin-walled members by finite strips: one half-wave between simply supported ends.

Stresses are given at the nodes of a `Midline`, tension positive. Eight strips to a flat, and four to a lip
or a corner, are enough.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from esquadro import _core
from esquadro.analysis.properties import Midline

__all__ = ["Signature", "StripMode", "pure_distortional", "reference_stress", "signature_curve", "strip_mode"]


@dataclass(frozen=True, eq=False)
class StripMode:
    """The lowest buckling mode at one half-wavelength."""

    half_wavelength: float
    load_factor: float
    """Infinite if the stresses cause no buckling."""
    shape: NDArray[np.float64]
    """For each node: its translations along y and z (the largest is 1), its warping, and its rotation."""


@dataclass(frozen=True, eq=False)
class Signature:
    """The lowest load factor against the half-wavelength."""

    section: Midline
    half_wavelengths: NDArray[np.float64]
    load_factors: NDArray[np.float64]
    shapes: NDArray[np.float64]
    """The `StripMode.shape` at each half-wavelength."""
    minima: tuple[StripMode, ...]
    """Each minimum between the first and the last half-wavelength, refined."""

    @property
    def local(self) -> StripMode | None:
        """The lowest minimum at which the folds move less than half as far as the walls."""
        return self._lowest(folds_move=False)

    @property
    def distortional(self) -> StripMode | None:
        """The lowest minimum at which a fold moves at least half as far as any wall."""
        return self._lowest(folds_move=True)

    def _lowest(self, *, folds_move: bool) -> StripMode | None:
        folds = list(self.section.folds)
        kind = [m for m in self.minima if (np.hypot(*m.shape[folds, :2].T).max(initial=0) >= 0.5) == folds_move]
        return min(kind, key=lambda mode: mode.load_factor, default=None)


def reference_stress(
    section: Midline, *, N: float = 0.0, My: float = 0.0, Mz: float = 0.0, restrained: bool = False
) -> NDArray[np.float64]:
    """The stress at each node, on the mid-line's own area and second moments.

    A positive My stretches z < 0 and a positive Mz stretches y > 0. `restrained` drops the product of
    inertia, as for a zed that sheeting holds sideways.
    """
    p = section.properties()
    Iyz = 0.0 if restrained else p.Iyz
    slopes = np.linalg.lstsq([[p.Iz, Iyz], [Iyz, p.Iy]], [Mz, -My], rcond=1e-12)[0]
    stress: NDArray[np.float64] = N / p.A + (section.nodes - (p.y_c, p.z_c)) @ slopes
    return stress


def _sweep(section: Midline, half_wavelengths: ArrayLike | None) -> NDArray[np.float64]:
    if half_wavelengths is not None:
        return np.asarray(half_wavelengths, dtype=np.float64).ravel()
    size = float(np.ptp(section.nodes, axis=0).max())
    # The distortional half-wave grows as the root of the slenderness; a very thin wall needs a longer sweep.
    longest = max(40.0, 3 * math.sqrt(size / section.t.min()))
    return size * np.geomspace(0.05, longest, 72, dtype=np.float64)


def _compression(stress: ArrayLike) -> NDArray[np.float64]:
    return -np.asarray(stress, dtype=np.float64).ravel()


def signature_curve(
    section: Midline, stress: ArrayLike, *, E: float, nu: float = 0.3, half_wavelengths: ArrayLike | None = None
) -> Signature:
    """The curve and its minima, by default from 0.05 to at least 40 times the section's size."""
    arrays = section.nodes, section.walls, section.t
    curve, minima = _core.strip_signature(arrays, E, nu, _compression(stress), _sweep(section, half_wavelengths))
    shapes = (-1, len(section.nodes), 4)
    modes = map(StripMode, minima[0].tolist(), minima[1].tolist(), minima[2].reshape(shapes))
    return Signature(section, curve[0], curve[1], curve[2].reshape(shapes), tuple(modes))


def strip_mode(section: Midline, stress: ArrayLike, half_wavelength: float, *, E: float, nu: float = 0.3) -> StripMode:
    """The curve at one half-wavelength."""
    curve = signature_curve(section, stress, E=E, nu=nu, half_wavelengths=[half_wavelength])
    return StripMode(half_wavelength, float(curve.load_factors[0]), curve.shapes[0])


def pure_distortional(section: Midline, stress: ArrayLike, *, E: float, nu: float = 0.3) -> tuple[float, float] | None:
    """The critical half-wavelength and load factor of the pure distortional mode, if the section has one.

    The section is open and unbranched, with sharp corners. The constraints stiffen it, so use the length to
    read the ordinary curve where that has no distortional minimum (Li and Schafer 2010).
    """
    arrays = section.nodes, section.walls, section.t
    return _core.strip_pure_distortional(arrays, E, nu, _compression(stress), _sweep(section, None))
