"""What all work on plain arrays shares."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def bisect(
    holds: Callable[[Floats], ArrayLike], low: ArrayLike, high: ArrayLike, halvings: int
) -> tuple[Floats, Floats]:
    """Narrows many brackets at once to where `holds` turns from true, on the side of `low`, to false.

    Neither end is tried. The count of halvings is fixed, so that a row's answer does not depend on the other rows.
    """
    start, end = np.asarray(low, np.float64), np.asarray(high, np.float64)
    for _ in range(halvings):
        middle = (start + end) / 2
        held = holds(middle)
        start, end = np.where(held, middle, start), np.where(held, end, middle)
    return start, end
