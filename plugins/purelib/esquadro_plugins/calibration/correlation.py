"""Pairs measured modes with a model's, and scores their agreement."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.analysis.frame import Modes, SolverError

# Of a model mode whose largest nodal translation is 1. Below this, the sensors would read rounding noise.
_UNSEEN = 1e-3


@dataclass(frozen=True, eq=False)
class Agreement:
    """A model's modes beside the measured ones. Without sensors, `shapes` and `matrix` are None."""

    modes: Modes
    pairs: NDArray[np.intp]
    """For each measured mode, the index of the model's."""
    shapes: Floats | None
    """(model modes, sensors)."""
    matrix: Floats | None
    """(measured modes, model modes) of MAC."""

    @property
    def f(self) -> Floats:
        return self.modes.frequencies[self.pairs]

    @property
    def MAC(self) -> Floats:
        """Of each pair; empty without sensors."""
        return np.zeros(0) if self.matrix is None else self.matrix[np.arange(len(self.pairs)), self.pairs]


def assurance(measured: Floats, model: Floats) -> Floats:
    """The modal assurance criterion of each row of `measured` with each of `model`; 0 for an unseen mode."""
    sizes = np.outer((measured**2).sum(axis=1), (model**2).sum(axis=1))
    seen = np.abs(model).max(axis=1) >= _UNSEEN
    return np.asarray(np.divide((measured @ model.T) ** 2, sizes, out=np.zeros_like(sizes), where=seen))


@dataclass(frozen=True, eq=False)
class Survey:
    """What was measured. Each sensor reads one of the `nodes` along one of the `axes`."""

    f: Floats
    shapes: Floats
    nodes: list[int]
    axes: list[int]

    def compare(self, modes: Modes) -> Agreement:
        """Raises SolverError if the model has too few modes."""
        if len(modes.frequencies) < len(self.f):
            raise SolverError("the frame has fewer modes than were measured; give it more masses")
        if not self.nodes:
            return Agreement(modes, np.argsort(np.argsort(self.f, kind="stable")), None, None)
        from scipy.optimize import linear_sum_assignment

        shapes = modes.scaled().displacements[:, self.nodes, self.axes]
        matrix = assurance(self.shapes, shapes)
        # Few sensors may see two modes alike. The nearer frequency then decides, and not rounding.
        distance = np.abs(np.log(modes.frequencies / self.f[:, None]))
        return Agreement(modes, linear_sum_assignment(matrix - 1e-9 * distance, maximize=True)[1], shapes, matrix)
