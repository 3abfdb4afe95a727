"""An arch as blocks and their loads, with the states that the rules and the figures ask for."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.units import gravity
from esquadro_plugins.masonry.arch import ArchLoad, MasonryArch
from esquadro_plugins.masonry.profile import cross
from esquadro_plugins.masonry.statics import Chain, State, Unbounded


class Bearing(NamedTuple):
    """What a springing puts on its pier, and where: outwards and upwards from the intrados."""

    H: float
    V: float
    x_s: float
    z_s: float


def _downwards(weights: Floats, moments: Floats) -> Floats:
    return np.column_stack([0 * weights, -weights, -moments])


class Ring:
    """A `case` of None is the permanent state."""

    def __init__(self, arch: MasonryArch) -> None:
        self.arch, self.profile = arch, arch.profile
        self.cases = tuple(dict.fromkeys(load.case for load in arch.loads))
        self._weights = arch.masonry.density * gravity * arch.width * self.profile.areas
        self._permanent = _downwards(self._weights, self._weights * self.profile.centroids[:, 0]) + self._fill()
        self.weight = float(-self._permanent[:, 1].sum())

    def _fill(self) -> Floats:
        """Columns with straight feet, cut where the extrados rises through the level."""
        fill, blocks = self.arch.fill, len(self._weights)
        if fill is None:
            return np.zeros((blocks, 3))
        x, depth = self.profile.back[:, 0], fill.level - self.profile.back[:, 1]
        d0, d1 = depth[:-1], depth[1:]
        cut = x[:-1] + np.diff(x) * np.divide(d0, d0 - d1, out=np.zeros_like(d0), where=d0 != d1)
        x0, x1 = np.where(d0 < 0, cut, x[:-1]), np.where(d1 < 0, cut, x[1:])
        d0, d1 = np.maximum(d0, 0), np.maximum(d1, 0)
        parts = (x1 - x0) * np.array([(d0 + d1) / 2, (d0 * (2 * x0 + x1) + d1 * (x0 + 2 * x1)) / 6])
        return _downwards(*(fill.density * gravity * self.arch.width * parts.reshape(2, blocks, -1).sum(axis=-1)))

    def _on_blocks(self, load: ArchLoad) -> Floats:
        edges = self.profile.outer[:, 0]
        if load.ax is not None:
            pushes = load.ax * self._weights
            return np.column_stack([pushes, 0 * pushes, -pushes * self.profile.centroids[:, 1]])
        if load.qz is not None:
            x = np.clip(
                edges, edges[0] if load.from_ is None else load.from_, edges[-1] if load.to is None else load.to
            )
            return _downwards(-load.qz * np.diff(x), -load.qz * np.diff(x**2) / 2)
        assert load.x is not None
        assert load.Fz is not None
        slack = 1e-6 * (edges[-1] - edges[0])
        under = (edges[:-1] - slack <= load.x) & (load.x <= edges[1:] + slack)
        shares = -load.Fz * under / under.sum()
        return _downwards(shares, shares * load.x)

    def chain(self, case: str | None = None) -> Chain:
        masonry = self.arch.masonry
        live = sum((self._on_blocks(load) for load in self.arch.loads if load.case == case), 0 * self._permanent)
        return Chain(self.profile, self._permanent, live, masonry.fc and masonry.fc * self.arch.width, masonry.friction)

    @cached_property
    def least_thrust(self) -> State | None:
        return self.chain().thrust(1)

    @cached_property
    def greatest_thrust(self) -> State | None:
        """None also where a straight strut fits, and nothing crushes it."""
        try:
            return self.chain().thrust(-1)
        except Unbounded:
            return None

    @cached_property
    def least_share(self) -> tuple[float, str | None]:
        """The share of the thickness that the worst case needs, and that case."""
        return max(((self.chain(case).thinnest()[0], case) for case in (None, *self.cases)), key=lambda pair: pair[0])

    def collapse(self, case: str) -> State | None:
        """None if no multiple of the case's loads brings the arch down. The permanent state must be admissible."""
        try:
            state = self.chain(case).collapse()
        except Unbounded:
            return None
        assert state is not None
        return state

    @cached_property
    def first_collapse(self) -> tuple[State, str] | None:
        found = [(state, case) for case in self.cases if (state := self.collapse(case))]
        return min(found, key=lambda pair: pair[0].factor, default=None)

    def hinges(self, state: State) -> NDArray[np.intp]:
        """The joints at the limit of their moment."""
        return np.flatnonzero(self.chain().margins(state) < 3e-6)

    @property
    def angles(self) -> Floats:
        """Of each joint to the vertical, positive to the right of the crown."""
        return np.asarray(np.arctan2(*(self.profile.outer - self.profile.inner).T))

    def bearings(self, case: str | None) -> list[Bearing] | None:
        """On each pier at the least thrust; None if the arch does not stand."""
        chain, pier, found = self.chain(case), self.arch.abutment, []
        least = self.least_thrust if case is None else chain.thrust(1)
        if least is None or pier is None:
            return None
        for joint, outwards in ((0, -1), (-1, 1)):
            state, corner = least, self.profile.inner[joint]
            if chain.slides(least):  # friction then fixes the thrust but not its place, so take the worst one
                toe = corner + np.array([outwards * pier.thickness, -pier.height])
                arm = (corner + self.profile.outer[joint]) / 2 - toe
                state = chain.optimum(cross(arm, chain.force[joint]) - chain.M[joint], H_most=least.H) or least
            x, z = self.profile.point(state.eccentricities)[joint] - corner
            found.append(Bearing(state.force[joint, 0], -outwards * state.force[joint, 1], outwards * x, z))
        return found
