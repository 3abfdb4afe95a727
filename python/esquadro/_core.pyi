from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class SolverError(ValueError): ...

_Midline = tuple[NDArray[np.float64], NDArray[np.int64], NDArray[np.float64]]

def area_properties(rings: Sequence[NDArray[np.float64]]) -> list[float]: ...
def saint_venant(rings: Sequence[NDArray[np.float64]]) -> list[float]: ...
def round_path(path: NDArray[np.float64], closed: bool, chords: int) -> list[list[list[float]]]: ...
def midline_properties(section: _Midline) -> tuple[list[float], NDArray[np.float64]]: ...
def strip_signature(
    section: _Midline, modulus: float, poisson: float, compression: NDArray[np.float64], lengths: NDArray[np.float64]
) -> tuple[list[NDArray[np.float64]], list[NDArray[np.float64]]]: ...
def strip_pure_distortional(
    section: _Midline, modulus: float, poisson: float, compression: NDArray[np.float64], lengths: NDArray[np.float64]
) -> tuple[float, float] | None: ...
def plate_buckling(
    sizes: Sequence[float],
    modulus: float,
    poisson: float,
    stiffeners: Sequence[Sequence[float]],
    compression: Sequence[float],
    shear: float,
) -> tuple[float, list[int], NDArray[np.float64]] | None: ...
def rainflow_count(record: NDArray[np.float64], repeating: bool) -> list[NDArray[np.float64]]: ...
def train_crossing(line: list[list[float]], axles: list[list[float]]) -> NDArray[np.float64]: ...

class PlaneMesh:
    def __new__(cls, nodes: NDArray[np.float64], cells: NDArray[np.uintp], width: int) -> PlaneMesh: ...
    def arrays(self) -> tuple[NDArray[np.float64], NDArray[np.uintp], int, NDArray[np.uintp]]: ...
    def quadrature(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
    def locate(self, points: NDArray[np.float64]) -> tuple[NDArray[np.uintp], NDArray[np.float64]]: ...
    def conduct(
        self,
        conductivity: NDArray[np.float64],
        faces: list[tuple[NDArray[np.uintp], tuple[NDArray[np.float64], tuple[float, float] | None]]],
        transient: tuple[NDArray[np.float64], float, list[float], float] | None,
    ) -> NDArray[np.float64]: ...
    def thermal_stress(
        self, moduli: NDArray[np.float64], poisson: float, expansions: NDArray[np.float64]
    ) -> NDArray[np.float64]: ...
    def bend(
        self,
        material: tuple[NDArray[np.float64], float],
        supports: tuple[NDArray[np.float64], NDArray[np.bool_]],
        pressures: NDArray[np.float64],
        vibration: tuple[NDArray[np.float64], int],
    ) -> list[NDArray[np.float64]]: ...

def triangulate(rings: list[list[list[float]]], size: float) -> tuple[PlaneMesh, NDArray[np.uintp]]: ...
def heat_lumped(
    members: NDArray[np.float64],
    surroundings: tuple[NDArray[np.float64], tuple[float, float]],
    capacity: NDArray[np.float64],
    initial: float,
    times: list[float],
    step: float,

class Section:
    @property
    def fault(self) -> str | None: ...

def build_sections(
    count: int, parts: list[tuple[str, str, NDArray[np.float64], list[NDArray[np.float64]]]]
) -> NDArray[np.object_]: ...
def solve_sections(
    name: str, rows: int, handles: NDArray[np.object_], inputs: list[NDArray[np.float64]], points: int
) -> NDArray[np.float64]: ...
