import numpy as np
import pytest

from esquadro.analysis import bisect


@pytest.mark.parametrize(("low", "high", "side"), [(0, 4, 1), (4, 0, -1)])
def test_bisection_brackets_square_roots_from_either_side(low, high, side):
    squares = np.array([0.5, 2, 9])
    held, failed = bisect(lambda x: side * (squares - x**2) > 0, low, high, 30)
    assert (side * (np.sqrt(squares) - held) > 0).all()
    assert failed - held == pytest.approx(side * 4 / 2**30)
    assert held == pytest.approx(np.sqrt(squares), abs=4 / 2**30)
