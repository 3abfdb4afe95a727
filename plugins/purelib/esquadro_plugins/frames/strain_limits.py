"""The strain limits of the Continuous Strength Method, as Rojahn and Almeida (2021) apply them to frames."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis import frame as solver
from esquadro.analysis.properties import Midline
from esquadro.analysis.strip import signature_curve
from esquadro.rules import Value, minimum, where
from esquadro_plugins.frames.elements import Element

# The stress in one flange over that in the more compressed one.
_RATIOS = np.linspace(-1, 1, 21)
_STEPS_IN_A_WINDOW = 8


class Steel(NamedTuple):
    """The quad-linear law of Yun and Gardner (2017), for hot-rolled steel."""

    E: float
    fy: float
    fu: float

    @property
    def eps_u(self) -> float:
        return max(0.6 * (1 - self.fy / self.fu), 0.06)

    @property
    def eps_sh(self) -> float:
        return min(max(0.1 * self.fy / self.fu - 0.055, 0.015), 0.03)

    @property
    def eps_1(self) -> float:
        return self.eps_sh + 0.25 * (self.eps_u - self.eps_sh)

    def law(self, hardens: bool) -> solver.Plastic:
        E, fy, fu = self
        if not hardens:
            return solver.Plastic([fy / E], [fy])
        E_sh = 2.5 * (fu - fy) / (self.eps_u - self.eps_sh)
        return solver.Plastic(
            [fy / E, self.eps_sh, self.eps_1, self.eps_u], [fy, fy, fy + E_sh * (self.eps_1 - self.eps_sh), fu]
        )


def base_curve(lambda_p: Value, most: Value) -> Value:
    """The limiting strain over the yield strain. `most` is `eps_1` over the yield strain."""
    return where(
        lambda_p <= 0.68, minimum(0.25 / lambda_p**3.6, 15, most), (1 - 0.222 / lambda_p**1.05) / lambda_p**1.05
    )


@lru_cache(maxsize=256)
def _local_buckling(h: float, b: float, tw: float, tf: float) -> Floats:
    """For each of `_RATIOS`: the modulus over the critical stress, and the half-wavelength, by finite strips."""
    z = (h - tf) / 2
    halves = [((0.0, level), (side * b / 2, level), tf) for level in (-z, z) for side in (-1, 1)]
    midline = Midline.from_flats([*halves, ((0.0, -z), (0.0, 0.0), tw), ((0.0, 0.0), (0.0, z), tw)], divisions=4)
    lengths, share = np.geomspace(0.25 * min(h, b), 4 * max(h, b), 14), (z - midline.nodes[:, 1]) / (2 * z)
    found = []
    for ratio in _RATIOS:
        curve = signature_curve(midline, share * (1 - ratio) - 1, E=1.0, half_wavelengths=lengths)
        # Stocky plates show no minimum before the member buckles as a whole; the curve at the depth is then safe.
        at = int(np.searchsorted(lengths, 2 * max(h, b)))
        lowest = int(curve.load_factors[: at + 1].argmin())
        mode = curve.local
        found.append(
            (1 / mode.load_factor, mode.half_wavelength) if mode else (1 / curve.load_factors[lowest], lengths[lowest])
        )
    return np.array(found).T


class Windows(NamedTuple):
    """The stretches of one element, as fractions of its length, with the critical stress of each."""

    starts: Floats
    ends: Floats
    sigma_cr_cs: Floats
    L_b_cs: float


def windows(element: Element, steel: Steel, length: float, at: Floats, forces: Floats, noise: float) -> Windows:
    """From the first-order `forces` at the fractions `at`. Below `noise`, a stress is rounding."""
    section: Any = element.section
    bending = np.abs(forces[:, 4]) * (section.h - section.tf) / 2 / section.Iy
    squeezed, other = (sense * bending - forces[:, 0] / section.A for sense in (1, -1))
    # A section with no stress may come to be squeezed all over, and one in tension to be bent.
    ratio = np.where(squeezed > noise, other / np.maximum(squeezed, noise), np.where(other < -noise, -1, 1))
    if element.sigma_cr_cs and element.L_b_cs:
        sigma_cr_cs, L_b_cs = np.full(len(at), float(element.sigma_cr_cs)), float(element.L_b_cs)
    else:
        # The inverse of the critical stress is convex in the ratio, so straight lines between its values are safe.
        inverses, half_waves = _local_buckling(*map(float, (section.h, section.b, section.tw, section.tf)))
        sigma_cr_cs = steel.E / np.interp(ratio, _RATIOS, inverses)
        L_b_cs = float(np.interp(ratio[squeezed.argmax()], _RATIOS, half_waves))
    width = min(L_b_cs / length, 1.0)
    starts = np.linspace(0, 1 - width, min(int(_STEPS_IN_A_WINDOW * (1 - width) / width) + 2, 2000))
    within = starts[:, None] + np.linspace(0, width, _STEPS_IN_A_WINDOW + 1)
    governing = within[np.arange(len(starts)), np.interp(within, at, squeezed).argmax(axis=1)]
    return Windows(starts, np.minimum(starts + width, 1.0), np.interp(governing, at, sigma_cr_cs), L_b_cs)
