"""The geometry of a chain of blocks. Points are (x, z) from the left springing of the intrados."""

from typing import NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.model import refuse

# Straight pieces along a curved extrados, for the weight of the fill.
_PIECES = 720


class Profile(NamedTuple):
    """The ends of each joint, and each block's area and centroid. `back` is the extrados, in as many pieces a block."""

    inner: Floats
    outer: Floats
    areas: Floats
    centroids: Floats
    back: Floats
    soffit: Floats
    rise: float

    @property
    def depths(self) -> Floats:
        return np.asarray(np.hypot(*(self.outer - self.inner).T))

    @property
    def faces_up(self) -> bool:
        """Whether the extrados nowhere overhangs."""
        return bool((np.diff(self.back[:, 0]) >= -1e-9).all())

    def point(self, eccentricities: Floats) -> Floats:
        """On each joint, at a distance from its middle towards the extrados."""
        return (self.inner + self.outer) / 2 + (self.outer - self.inner) * (eccentricities / self.depths)[:, None]


def circular(R: float, alpha: float, t: float, blocks: int) -> Profile:
    """Equal voussoirs with radial joints, on a centre line of radius `R`."""
    r_i, delta, pieces = R - t / 2, alpha / blocks, -(-_PIECES // blocks)

    def arc(radius: float, angles: Floats) -> Floats:
        return np.column_stack(
            [radius * np.sin(angles) + r_i * np.sin(alpha), radius * np.cos(angles) - r_i * np.cos(alpha)]
        )

    fine = np.linspace(-alpha, alpha, blocks * pieces + 1)
    back, soffit = arc(R + t / 2, fine), arc(r_i, fine)
    centroids = arc((R + t**2 / (12 * R)) * np.sin(delta) / delta, fine[:-1:pieces] + delta)
    areas = np.full(blocks, 2 * delta * R * t)
    return Profile(soffit[::pieces], back[::pieces], areas, centroids, back, soffit, r_i * (1 - np.cos(alpha)))


def cross(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def surveyed(inner: Floats, outer: Floats) -> Profile:
    """Blocks with straight sides."""
    if len(inner) != len(outer):
        raise refuse("extrados", f"has {len(outer)} points and `intrados` {len(inner)}; give both ends of each joint")
    if inner[0].any() or inner[-1, 0] <= 0:
        raise refuse("intrados", "must start at the left springing, x = 0 and z = 0, and end to the right of it")
    corners = np.stack([inner[:-1], inner[1:], outer[1:], outer[:-1]])
    following = np.roll(corners, -1, axis=0)
    sides = following - corners
    if len(bad := np.flatnonzero((cross(sides, np.roll(sides, -1, axis=0)) <= 0).any(axis=0))):
        message = f"block {bad[0] + 1} is not convex, or is inside out; list the joints from the left"
        raise refuse("extrados", message)
    twice = cross(corners, following)
    areas = twice.sum(axis=0) / 2
    centroids = ((corners + following) * twice[..., None]).sum(axis=0) / (6 * areas[:, None])
    above_chord = inner[:, 1] - inner[-1, 1] * inner[:, 0] / inner[-1, 0]
    return Profile(inner, outer, areas, centroids, outer, inner, float(above_chord.max()))
