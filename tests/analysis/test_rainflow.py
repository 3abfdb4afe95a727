"""Rainflow counting against ASTM E1049's example and a peer; moving loads against brute force."""

import numpy as np
import pytest
import rainflow

from esquadro._core import SolverError
from esquadro.analysis.rainflow import count_cycles, crossing, moving_load_extremes


def totals(cycles):
    return {size: cycles.counts[cycles.ranges == size].sum() for size in np.unique(cycles.ranges)}


def test_the_example_of_astm_e1049():
    record = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
    assert totals(count_cycles(record)) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert totals(count_cycles(record, repeating=True)) == {3: 1, 4: 1, 7: 1, 9: 1}


@pytest.mark.parametrize("levels", [3, 12, 10**9])
def test_every_cycle_equals_the_rainflow_package(levels):
    record = np.random.default_rng(levels).integers(levels, size=5000).astype(float)
    cycles = count_cycles(record)
    expected = np.array(list(rainflow.extract_cycles(record)))[:, :3]
    np.testing.assert_array_equal(np.column_stack([cycles.ranges, cycles.means, cycles.counts]), expected)


@pytest.mark.parametrize("seed", range(5))
def test_a_repeating_record_has_the_same_whole_cycles_from_any_start(seed):
    record = np.random.default_rng(seed).integers(9, size=60).astype(float)
    cycles = count_cycles(record, repeating=True)
    assert set(cycles.counts) == {1}
    assert all(totals(count_cycles(np.roll(record, k), repeating=True)) == totals(cycles) for k in range(60))
    twice, thrice = (totals(count_cycles(np.tile(record, n))) for n in (2, 3))
    assert {size: n - twice[size] for size, n in thrice.items() if n != twice[size]} == totals(cycles)


@pytest.mark.parametrize("repeating", [False, True])
@pytest.mark.parametrize("record", [[], [1], [2, 2, 2]])
def test_a_record_that_never_changes_has_no_cycles(record, repeating):
    cycles = count_cycles(record, repeating=repeating)
    assert (cycles.counts.size, cycles.equivalent_range(3)) == (0, 0)


def test_bad_input_is_named():
    with pytest.raises(SolverError, match="point 2"):
        count_cycles([0, 1, np.nan])
    with pytest.raises(SolverError, match="one series"):
        count_cycles([[0, 1], [1, 0]])
    with pytest.raises(SolverError, match="in order"):
        crossing([[1, 0], [0, 1]], [[0, 1]])


def test_a_crossing_is_the_sum_of_loads_times_ordinates():
    random = np.random.default_rng(1)
    line = np.column_stack([np.sort(random.uniform(0, 30, 9)), random.normal(size=9)])
    axles = np.column_stack([random.uniform(0, 80, 25), random.uniform(50, 250, 25)])
    record = crossing(line, axles)
    fronts = random.uniform(-5, 120, 2000)
    direct = np.interp(fronts[:, None] - axles[:, 0], *line.T, left=0, right=0) @ axles[:, 1]
    np.testing.assert_allclose(np.interp(fronts, *record.T), direct, atol=1e-8)


def test_one_axle_leaving_as_another_enters_makes_no_spike():
    record = crossing([[0, 1], [0.3, 1]], [[0.1 * 3 * i, 10] for i in range(30)])
    assert totals(count_cycles(record[:, 1], repeating=True)) == {10: 1}


def test_a_jump_in_the_line_is_counted_in_full():
    shear = [[0, 0], [4, -0.4], [4, 0.6], [10, 0]]
    assert count_cycles(crossing(shear, [[0, 100]])[:, 1], repeating=True).ranges == pytest.approx([100])
    assert moving_load_extremes(shear, [[0, 100], [1, 100]]) == pytest.approx((-70, 110))


@pytest.mark.parametrize("seed", range(3))
def test_extremes_agree_with_a_fine_search(seed):
    random = np.random.default_rng(seed)
    line = np.column_stack([np.arange(6) * 3.0, [0, *random.normal(size=4), 0]])
    behind = np.arange(4) * 1.6
    fronts, x = np.arange(-2, 22, 0.01), np.arange(0.005, 15, 0.01)
    loaded = (x > fronts[:, None] + 0.8) | (x < fronts[:, None] - 5.6)
    expected = []
    for sign in (-1, 1):
        on_axles = np.maximum(sign * np.interp(fronts[:, None] - behind, *line.T), 0).sum(axis=1)
        spread = loaded @ np.maximum(sign * np.interp(x, *line.T), 0) * 0.01
        expected.append(sign * (250 * on_axles + 80 * spread).max())
    found = moving_load_extremes(line, [[at, 250] for at in behind], q=80, clearance=0.8)
    assert found == pytest.approx(expected, rel=1e-3)
