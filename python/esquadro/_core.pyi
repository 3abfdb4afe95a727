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
