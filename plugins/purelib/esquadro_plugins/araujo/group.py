"""The geometry of a group of piles, and the depth of the node. Piles lie along the first axis, caps along the last."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.rules import solver

# Piles this near a line stand on it.
ALIGNED = 1.0001e-3


def _principal(y: Floats, z: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """The group's principal directions (2, 2, caps), the piles' offsets along them, and whether there are any."""
    y, z = y - y.mean(axis=0), z - z.mean(axis=0)
    turn = np.arctan2(2 * (y * z).sum(axis=0), (y * y - z * z).sum(axis=0)) / 2
    directions = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    offsets = directions[:, :1] * y + directions[:, 1:] * z
    return directions, offsets, np.ptp(offsets, axis=1) > ALIGNED


def stand_in_line(y: Floats, z: Floats) -> NDArray[np.bool_]:
    return ~_principal(y, z)[2].all(axis=0)  # type: ignore[return-value]


def shares(y: Floats, z: Floats) -> Floats:
    """Each pile's reaction under a unit of ΣR, of ΣRy and of ΣRz, for a rigid cap; zero for what a line cannot take."""
    directions, offsets, has_arm = _principal(y, z)
    by_direction = offsets / np.where(has_arm, (offsets**2).sum(axis=1), np.inf)[:, None]
    of_y, of_z = (directions[:, :, None] * by_direction[:, None]).sum(axis=0)
    return np.array([1 / len(y) - y.mean(axis=0) * of_y - z.mean(axis=0) * of_z, of_y, of_z])


@solver("cm**2")
def convex_hull(y: Floats, z: Floats, side: Floats) -> Floats:
    """The area of the convex hull of squares centred on the piles."""
    from scipy.spatial import ConvexHull

    layouts, which = np.unique(np.vstack([y, z, side]), axis=1, return_inverse=True)
    corners = np.array([[-1, -1], [-1, 1], [1, 1], [1, -1]]) / 2
    points = (layout[:-1].reshape(2, -1).T[:, None] + layout[-1] * corners for layout in layouts.T)
    return np.array([ConvexHull(some.reshape(-1, 2)).volume for some in points])[which.ravel()]


def rows_of(across: Floats) -> Floats:
    """For each pile, the number of the first pile of its row: those with the same coordinate `across` the bars."""
    return (abs(across[:, None] - across) <= ALIGNED).argmax(axis=0) + 0.0  # type: ignore[no-any-return]


def is_alone(row: Floats) -> NDArray[np.bool_]:
    return (row[:, None] == row).sum(axis=0) == 1  # type: ignore[no-any-return]


@solver("kN*m")
def by_row(moments: Floats, row: Floats) -> Floats:
    """For each pile, the sum over its row."""
    sums = np.zeros(moments.shape)
    for number in np.unique(row):
        sums += np.where(row == number, (moments * (row == number)).sum(axis=0), 0)
    return sums


def side_arms(y: Floats, z: Floats, reach_y: Floats, reach_z: Floats) -> Floats:
    """Three struts' plan lengths, each resolved along the two sides that meet at its pile."""
    sides = [(y - np.roll(y, shift, 0), z - np.roll(z, shift, 0)) for shift in (1, 2)]
    (a_y, a_z), (b_y, b_z) = ((dy / np.hypot(dy, dz), dz / np.hypot(dy, dz)) for dy, dz in sides)
    return np.array([reach_y * b_z - reach_z * b_y, a_y * reach_z - a_z * reach_y]) / (a_y * b_z - a_z * b_y)


def carried(xi: Any, eta: Floats, tan_theta_0: Floats) -> tuple[Floats, Floats]:
    """The nu at which the node is `xi` deep, and the slope of its logarithm, which only falls as xi grows."""
    cos_squared = 1 / (1 + (tan_theta_0 * (1 - xi / 2)) ** 2)
    area = 1 + (eta - 1) * xi
    return 0.85 * (1 - cos_squared) * area, (eta - 1) / area - cos_squared / (1 - xi / 2)


@solver("")
@np.errstate(all="ignore")
def smallest_root(nu: Floats, eta: Floats, tan_theta_0: Floats) -> Floats:
    """The limit of the substitution from xi = 0; infinite if it passes 1.

    The logarithm of `carried` is concave, so Newton's steps rise to the same root, also where substitution crawls.
    """
    xi = np.zeros(np.broadcast(nu, eta, tan_theta_0).shape)
    for _ in range(100):
        held, slope = carried(xi, eta, tan_theta_0)
        short = np.where(np.isfinite(xi), np.log(nu / held), 0)
        if not (rises := short > 1e-13).any():
            break
        xi = np.where(rises, np.where(slope > 0, xi + short / slope, np.inf), xi)
        xi[xi > 1] = np.inf
    return xi
