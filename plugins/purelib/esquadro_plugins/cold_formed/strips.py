"""A profile's finite strip model, and the local and distortional modes that are read from its curve."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis.properties import Midline
from esquadro.analysis.strip import (
    Signature,
    StripMode,
    pure_distortional,
    reference_stress,
    signature_curve,
    strip_mode,
)
from esquadro.model import RHS, AngleSection, ColdFormed, ISection, USection

ThinWalled = ColdFormed | ISection | USection | AngleSection | RHS
_PER_FLAT, _PER_LIP, _PER_CORNER = 8, 4, 4


def strips_of(section: ThinWalled, *, sharp: bool = False) -> Midline:
    """The mid-line, cut into strips. A rolled shape has no fillets; `sharp` takes the bends off a cold-formed one."""
    if isinstance(section, ColdFormed):
        path = np.array(section.midline())[:, : 2 if sharp else 3]
        lips = [_PER_LIP] * section.is_lipped
        return Midline.from_path(path, section.t_core, divisions=lips + [_PER_FLAT] * 3 + lips, chords=_PER_CORNER)
    y, z = section.b / 2, section.h / 2
    if isinstance(section, RHS):
        y, z, radius = y - section.t / 2, z - section.t / 2, (section.r + section.r_out) / 2
        box = [(y, z, radius), (-y, z, radius), (-y, -z, radius), (y, -z, radius)]
        return Midline.from_path(box, section.t, divisions=_PER_FLAT, chords=_PER_CORNER, closed=True)
    if isinstance(section, AngleSection):
        heel = (section.t / 2 - y, section.t / 2 - z)
        return Midline.from_path([(heel[0], z), heel, (y, heel[1])], section.t, divisions=_PER_FLAT)
    z -= section.tf / 2
    web, tips = (0.0, (-y, y)) if isinstance(section, ISection) else (section.tw / 2 - y, (y,))
    top, bottom = ([((web, level), (tip, level), section.tf) for tip in tips] for level in (z, -z))
    return Midline.from_flats([*top, ((web, z), (web, -z), section.tw), *bottom], _PER_FLAT)


class SectionBuckling(NamedTuple):
    """A section's curve under some forces, and its modes. One that it does not have is None."""

    curve: Signature
    stress: NDArray[np.float64]
    """At each node, tension positive."""
    local: StripMode | None
    distortional: StripMode | None
    is_constrained: bool
    """Whether the distortional mode is read at the length of the pure mode, for want of a minimum."""


def buckling_of(
    section: ThinWalled, E: float, *, N: float = 0.0, My: float = 0.0, Mz: float = 0.0, restrained: bool = False
) -> SectionBuckling:
    """The signature curve under forces that are scaled together."""

    def loaded(*, sharp: bool) -> tuple[Midline, NDArray[np.float64]]:
        strips = strips_of(section, sharp=sharp)
        return strips, reference_stress(strips, N=N, My=My, Mz=Mz, restrained=restrained)

    strips, stress = loaded(sharp=False)
    curve = signature_curve(strips, stress, E=E)
    if curve.distortional is None and isinstance(section, ColdFormed) and section.is_lipped:
        lip_folds = [strips.folds[0], strips.folds[-1]]
        is_compressed = stress[lip_folds].min() < -1e-9 * np.abs(stress).max()
        if is_compressed and (pure := pure_distortional(*loaded(sharp=True), E=E)):
            return SectionBuckling(curve, stress, curve.local, strip_mode(strips, stress, pure[0], E=E), True)
    return SectionBuckling(curve, stress, curve.local, curve.distortional, False)


def local_factor(section: ColdFormed, found: SectionBuckling, E: float) -> float:
    """The local load factor that a check relies on.

    Flanges too narrow to hold the web straight leave the curve without a local minimum, yet the web still buckles.
    The curve is then read at the half-wave of the widest compressed flat.
    """
    if found.local is not None:
        return found.local.load_factor
    if found.distortional is not None and not section.is_lipped:
        return found.distortional.load_factor
    strips, half_wave = found.curve.section, 0.0
    ends = [0, *strips.folds, len(strips.nodes) - 1]
    for i, j in pairwise(ends):
        low, high = sorted(found.stress[[i, j]])
        if low < 0:
            compressed = np.hypot(*(strips.nodes[j] - strips.nodes[i])) * low / (low - max(high, 0))
            half_wave = max(half_wave, compressed * (2 if i == 0 or j == ends[-1] else 1))
    return strip_mode(strips, found.stress, half_wave, E=E).load_factor
