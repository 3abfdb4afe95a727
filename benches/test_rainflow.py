"""Rainflow counting beside the `rainflow` and `fatpack` packages."""

import fatpack
import numpy as np
import rainflow

from esquadro.analysis.rainflow import count_cycles

LEVELS = 4096


def test_rainflow(speed):
    # fatpack sorts a record into classes. With whole numbers, one to a class, all three count the same cycles.
    record = np.random.default_rng(0).integers(LEVELS + 1, size=1_000_000).astype(float)
    listed = record.tolist()

    def by_rainflow():
        return list(rainflow.extract_cycles(listed))

    def by_fatpack():
        return fatpack.find_rainflow_ranges(record, k=LEVELS)

    once = count_cycles(record)
    expected = np.array(by_rainflow())[:, :3]
    np.testing.assert_array_equal(np.column_stack([once.ranges, once.means, once.counts]), expected)
    np.testing.assert_array_equal(np.sort(count_cycles(record, repeating=True).ranges), np.sort(by_fatpack()))

    ours = speed.ours(lambda: count_cycles(record))
    peers = {"rainflow": speed.time(by_rainflow, rounds=2), "fatpack": speed.time(by_fatpack, rounds=2)}
    speed.record("rainflow, 1,000,000 points", ours, peers, target=10)
