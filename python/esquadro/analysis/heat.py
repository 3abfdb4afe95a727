"""Heat in sections and members, and the stress that it causes. Temperatures are in kelvin.

A property, or the temperature of a face or a gas, is a number or a table: rows of (temperature,
value) or of (time, temperature), straight between rows and constant beyond them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from esquadro import _core
from esquadro.analysis.mesh import Mesh

__all__ = ["Face", "Gas", "heat_members", "steady_temperatures", "thermal_stress", "transient_temperatures"]

_STEFAN_BOLTZMANN = 5.670374419e-8


@dataclass(frozen=True, eq=False)
class Gas:
    """Surroundings that exchange heat with a surface by convection and radiation."""

    temperature: ArrayLike
    convection: float
    emissivity: float = 0.0


@dataclass(frozen=True, eq=False)
class Face:
    """Some of a mesh's `edges`, by mask or by number, held at a temperature or exposed to a gas."""

    edges: ArrayLike
    condition: Gas | ArrayLike


def steady_temperatures(mesh: Mesh, faces: Sequence[Face], *, conductivity: ArrayLike) -> NDArray[np.float64]:
    """The temperature of each node in the steady state. Edges of no face are adiabatic."""
    return _conduct(mesh, faces, conductivity, None)


def transient_temperatures(
    mesh: Mesh,
    faces: Sequence[Face],
    times: ArrayLike,
    *,
    conductivity: ArrayLike,
    capacity: ArrayLike,
    initial: float,
    tolerance: float = 0.1,
) -> NDArray[np.float64]:
    """The temperatures, shaped (times, nodes), from a uniform start. Edges of no face are adiabatic.

    `capacity` is density times specific heat. The solver chooses its own steps, each with an error
    below `tolerance` kelvin, so asking for more `times` costs next to nothing.
    """
    transient = (_table(capacity), initial, _flat(times).tolist(), tolerance)
    return _conduct(mesh, faces, conductivity, transient).reshape(-1, len(mesh.nodes))


def thermal_stress(mesh: Mesh, expansion: ArrayLike, *, E: ArrayLike, nu: float) -> NDArray[np.float64]:
    """The elastic stresses (xx, yy, xy), shaped (3, nodes), in plane strain and free within the plane.

    `expansion` is the free thermal strain of each node; `E` is one modulus, or one for each node.
    """
    moduli = np.full(len(mesh.nodes), E, dtype=np.float64)
    return mesh._solver.thermal_stress(moduli, nu, _flat(expansion)).reshape(-1, 3).T


def heat_members(
    section_factor: ArrayLike,
    gas: Gas,
    times: ArrayLike,
    *,
    capacity: ArrayLike,
    initial: float,
    insulation_resistance: ArrayLike = 0.0,
    insulation_capacity: ArrayLike = 0.0,
    step: float = 1.0,
) -> NDArray[np.float64]:
    """The uniform temperature of many members at once; the last axis runs over `times`.

    `section_factor` is heated surface over volume. A member's insulation has a resistance (thickness
    over conductivity; zero if it is bare) and a heat capacity per unit of surface. Its outer face is
    at the gas's temperature.
    """
    columns = np.broadcast_arrays(section_factor, insulation_resistance, insulation_capacity)
    members, instants = _flat(np.stack(columns, axis=-1)), _flat(times).tolist()
    histories = _core.heat_lumped(members, _exchange(gas), _table(capacity), initial, instants, step)
    return histories.reshape(*columns[0].shape, len(instants))


def _conduct(
    mesh: Mesh,
    faces: Sequence[Face],
    conductivity: ArrayLike,
    transient: tuple[NDArray[np.float64], float, list[float], float] | None,
) -> NDArray[np.float64]:
    given: list[tuple[NDArray[np.uintp], tuple[NDArray[np.float64], tuple[float, float] | None]]] = []
    for face in faces:
        try:
            edges = mesh.edges[np.asarray(face.edges)].astype(np.uintp).ravel()
        except IndexError:
            raise _core.SolverError(f"a face is a mask or numbers of the mesh's {len(mesh.edges)} edges") from None
        given.append(
            (edges, _exchange(face.condition) if isinstance(face.condition, Gas) else (_table(face.condition), None))
        )
    return mesh._solver.conduct(_table(conductivity), given, transient)


def _exchange(gas: Gas) -> tuple[NDArray[np.float64], tuple[float, float]]:
    return _table(gas.temperature), (gas.convection, gas.emissivity * _STEFAN_BOLTZMANN)


def _flat(values: ArrayLike) -> NDArray[np.float64]:
    return np.asarray(values, dtype=np.float64).ravel()


def _table(values: ArrayLike) -> NDArray[np.float64]:
    table = np.asarray(values, dtype=np.float64)
    if table.ndim == 0:
        return np.array([0.0, table])
    if table.ndim != 2 or table.shape[1] != 2:
        raise _core.SolverError(f"a number or rows of two values are needed, not an array of shape {table.shape}")
    return table.ravel()
