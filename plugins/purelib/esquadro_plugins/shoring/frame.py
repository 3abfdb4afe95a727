"""The tower as a plane frame, and the three analyses of it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.analysis.frame import Frame, Loads, SolverError, Statics, buckling, statics
from esquadro.model import CHS
from esquadro.units import GPa
from esquadro_plugins.shoring.tower import ShoringTower

DEFAULT_E = 200 * GPa
STATIONS = 5


class Bar(NamedTuple):
    role: str
    start: int
    end: int
    section: CHS


def modulus(tube: CHS) -> float:
    return float((tube.steel and tube.steel.E) or DEFAULT_E)


@dataclass(frozen=True, eq=False)
class TowerFrame:
    """Nodes are numbered level by level from the base. `H` is the whole horizontal force on each head."""

    tower: ShoringTower
    H: float
    k_head: float

    @cached_property
    def nodes(self) -> Floats:
        x = list(accumulate(self.tower.bays, initial=0.0))
        return np.array([(at, 0, level * self.tower.lift_height) for level in range(self.tower.lifts + 1) for at in x])

    @cached_property
    def posts(self) -> int:
        return len(self.tower.bays) + 1

    @cached_property
    def heads(self) -> NDArray[np.intp]:
        return np.arange(len(self.nodes) - self.posts, len(self.nodes))

    @cached_property
    def bars(self) -> list[Bar]:
        tower, n, count = self.tower, self.posts, len(self.nodes)
        bars = [Bar("post", node, node + n, tower.post) for node in range(count - n)]
        bars += (Bar("ledger", node, node + 1, tower.ledger or tower.post) for node in range(count) if (node + 1) % n)
        if tower.diagonal is not None:
            for lift in range(tower.lifts):
                for left in (lift * n + bay for bay in tower.braced_bays):
                    bars.append(Bar("diagonal", left + lift % 2, left + n + 1 - lift % 2, tower.diagonal))
        return bars

    def are(self, role: str) -> NDArray[np.bool_]:
        return np.array([bar.role == role for bar in self.bars])

    def _frame(self, k_top: float | None) -> Frame:
        """With the top on a spring of this total stiffness, or fixed."""
        fixed, springs = np.zeros((len(self.nodes), 6), bool), np.zeros((len(self.nodes), 6))
        fixed[: self.posts, [0, 2]] = True
        fixed[self.heads, 0] = k_top is None
        springs[self.heads, 0], springs[self.heads, 4] = (k_top or 0) / self.posts, self.k_head
        connections = np.full((len(self.bars), 2, 3), np.inf)
        if self.tower.joint_stiffness is not None:
            connections[self.are("ledger"), :, 1] = self.tower.joint_stiffness
        E, A, I = np.array([(modulus(bar.section), bar.section.A, bar.section.Iy) for bar in self.bars]).T
        ends = [(bar.start, bar.end) for bar in self.bars]
        return Frame(
            self.nodes, ends, EA=E * A, EIy=E * I, fixed=fixed, springs=springs, connections=connections,
            truss=self.are("diagonal"), plane=True,
        )  # fmt: skip

    @cached_property
    def frame(self) -> Frame:
        return self._frame(self.k_top)

    @cached_property
    def _loads(self) -> Loads:
        return Loads().at_nodes(0, self.heads, Fz=-self.tower.P).at_nodes(1, self.heads, Fx=1.0)

    @cached_property
    def k_tower(self) -> float:
        """Zero for a tower that is a mechanism with its top free."""
        try:
            sway = statics(self._frame(0), self._loads, [0, 1], stations=2).displacements[0, self.heads, 0]
        except SolverError as error:
            _unless(error, "mechanism")
            return 0.0
        return float(self.posts / sway.mean())

    @property
    def k_top(self) -> float | None:
        """None for a fixed top."""
        top = self.tower.top
        if top == "partial":
            return self.k_tower
        return None if top == "fixed" else 0.0 if top == "free" else float(top)

    @cached_property
    def alpha_cr(self) -> float:
        try:
            return float(buckling(self.frame, self._loads, [1, 0], stations=2)[0].factors[0])
        except SolverError as error:
            _unless(error, "mechanism")
            return 0.0

    @cached_property
    def swayed(self) -> Statics | None:
        """In second order, pushed to the right and to the left; None if that is unstable."""
        try:
            return statics(self.frame, self._loads, [[1, self.H], [1, -self.H]], second_order=True, stations=STATIONS)
        except SolverError as error:
            _unless(error, "mechanism", "critical")
            return None

    def forces(self, role: str) -> tuple[Floats, Floats]:
        """The axial force and the larger end moment of each bar of a kind, in both senses of the push."""
        assert self.swayed is not None
        ends = self.swayed.forces.reshape(2, -1, STATIONS, 6)[:, self.are(role)][:, :, [0, -1]]
        return ends[..., 0, 0].ravel(), abs(ends[..., 4]).max(axis=-1).ravel()

    def lengths(self, role: str) -> Floats:
        """In the order of `forces`."""
        return np.tile(self.frame.lengths[self.are(role)], 2)


def _unless(error: SolverError, *words: str) -> None:
    """Raises an error again if it does not say that the structure cannot stand."""
    if not any(word in str(error) for word in words):
        raise error
