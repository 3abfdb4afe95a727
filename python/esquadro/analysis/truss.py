"""Statics of pin-jointed trusses, plane or spatial, that may be mechanisms and may be redundant.

Many instances of one topology are solved at once: the last axis of every array is the instances'.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis._arrays import Floats

__all__ = ["Statics"]


# The matrix holds direction cosines, so its singular values need no scaling.
_ZERO = 1e-9
_ENTRIES_A_BLOCK = 1 << 21


class Statics:
    """Nodal equilibrium, by the singular value decomposition. Tension is positive.

    `points` and `loads` have shape (nodes, axes, instances), `fixed` (nodes, axes), and `ends` (elements, 2).
    `forces` are those of least norm among those that come nearest to equilibrium: the answer if `redundancy` is zero.
    `is_shared` tells the elements whose force statics leaves open.
    """

    def __init__(self, points: Floats, ends: NDArray[np.intp], fixed: NDArray[np.bool_], loads: Floats) -> None:
        count, elements = loads.shape[-1], len(ends)
        if (points == points[..., :1]).all():
            points = points[..., :1]
        spans = points[ends[:, 1]] - points[ends[:, 0]]
        self.lengths: Floats = np.linalg.norm(spans, axis=1)
        self._cosines = spans / np.where(self.lengths > 0, self.lengths, np.inf)[:, None]
        self._incidence = np.zeros((len(fixed), elements))
        self._incidence[ends[:, 0], np.arange(elements)], self._incidence[ends[:, 1], np.arange(elements)] = 1, -1
        self._fixed, self._loads = fixed, loads

        nodes, axes = np.nonzero(~fixed)
        free = loads[nodes, axes].T
        step = count if points.shape[-1] == 1 else max(1, _ENTRIES_A_BLOCK // max(len(nodes), elements) ** 2)
        blocks = []
        for start in range(0, count, step):
            cosines = self._cosines[:, axes, start : start + step].T
            blocks.append(_decomposed(self._incidence[nodes] * cosines, free[start : start + step]))
        forces, ranks, bases = zip(*blocks, strict=True)
        rank, widest = np.concatenate(ranks), max(basis.shape[1] for basis in bases)
        self.forces: Floats = np.concatenate(forces).T
        self.mechanisms = np.broadcast_to(len(nodes) - rank, count)
        self.redundancy = np.broadcast_to(elements - rank, count)
        # The states of self-stress, (instances or 1, states, elements), padded with zeros.
        self._states = np.concatenate([np.pad(b, ((0, 0), (widest - b.shape[1], 0), (0, 0))) for b in bases])
        self.is_shared = np.broadcast_to((abs(self._states) > 1e-7).any(axis=1).T, self.forces.shape)

    def _imbalance(self, forces: Floats) -> Floats:
        return self._loads + np.tensordot(self._incidence, self._cosines * forces[:, None], 1)

    def reactions(self, forces: Floats) -> Floats:
        """What the supports exert on the nodes."""
        return np.where(self._fixed[..., None], -self._imbalance(forces), 0)

    def residuals(self) -> Floats:
        """The force that is left over at each node, as a share of the norm of the loads that the truss must carry."""
        free = ~self._fixed[..., None]
        scale = np.sqrt(((self._loads * free) ** 2).sum(axis=(0, 1)))
        left: Floats = np.linalg.norm(self._imbalance(self.forces) * free, axis=1)
        return left / np.where(scale > 0, scale, 1)

    def elastic(self, EA: Floats) -> Floats:
        """The forces of least strain energy on rigid supports: those of the stiffness method."""
        states: Any = self._states
        if not states.shape[1]:
            return self.forces
        flexibility = (self.lengths / EA).T
        if (flexibility == flexibility[:1]).all():
            flexibility = flexibility[:1]
        weighted = states * (flexibility / flexibility.max(axis=1, keepdims=True))[:, None]
        padding = np.eye(states.shape[1]) * ~states.any(axis=2)[..., None]
        share = np.linalg.solve(weighted @ states.swapaxes(1, 2) + padding, weighted)
        amounts = share @ self.forces.T[..., None]
        relief: Floats = (states.swapaxes(1, 2) @ amounts)[..., 0].T
        return self.forces - relief

    def plastic(self, tension: Floats, compression: Floats) -> Floats:
        """The forces that leave the shared elements the greatest load factor, given the magnitudes that they resist.

        An instance for which no distribution respects the zero resistances gets NaN.
        """
        forces = self.forces.copy()
        for index in np.flatnonzero(self.redundancy).tolist():
            shared, states = self.is_shared[:, index], self._states[min(index, len(self._states) - 1)]
            table = np.vstack([forces[:, index], tension[:, index], compression[:, index], states])[:, shared]
            forces[shared, index] = _least_utilised(table.tobytes(), int(shared.sum()))
        return forces


def _decomposed(matrices: Floats, loads: Floats) -> tuple[Floats, NDArray[np.intp], Floats]:
    """Least-squares forces, ranks and states of self-stress, for one matrix or for one to each row of `loads`."""
    count, equations, elements = matrices.shape
    if not equations:
        return np.zeros((len(loads), elements)), np.zeros(count, np.intp), np.tile(np.eye(elements), (count, 1, 1))
    left, values, right = np.linalg.svd(matrices)
    kept, size = values > _ZERO, values.shape[1]
    inverse = right[:, :size].swapaxes(1, 2) / np.where(kept, values, np.inf)[:, None] @ left[..., :size].swapaxes(1, 2)
    forces = -loads @ inverse[0].T if count == 1 else -(inverse @ loads[..., None])[..., 0]
    rank = kept.sum(axis=1)
    states = right * (np.arange(elements) >= rank[:, None])[..., None]
    return forces, rank, states[:, rank.min() :]


@lru_cache(maxsize=1024)
def _least_utilised(table: bytes, elements: int) -> Floats:
    """Minimises t, with -t compression <= forces + states x <= t tension. Each rule of a member asks again."""
    from scipy.optimize import linprog

    rows = np.frombuffer(table).reshape(-1, elements)
    forces: Floats = rows[0]
    resistances, states = rows[1:3], rows[3:].T
    scale, strongest = abs(forces).max(), resistances.max()
    if scale == 0:
        return forces
    limits = np.column_stack([np.vstack([states, -states]), -resistances.ravel() / (strongest or 1)])
    cost = np.append(np.zeros(states.shape[1]), 1)
    found = linprog(cost, limits, np.concatenate([-forces, forces]) / scale, bounds=(None, None))
    return forces + scale * states @ found.x[:-1] if found.success else np.full(elements, np.nan)
