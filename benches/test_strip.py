"""The signature curve of a lipped channel of 37 nodes at 100 half-wavelengths, against cufsm-rs-py."""

import os

import cufsm_rs
import numpy as np
import pytest

from esquadro.analysis.properties import Midline
from esquadro.analysis.strip import signature_curve


@pytest.fixture
def _one_core(request):
    """The peer starts a thread for each core that it may use."""
    if request.config.getoption("--all-cores") or not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    yield
    os.sched_setaffinity(0, cores)


@pytest.mark.usefixtures("_one_core")
def test_signature_curve(speed):
    model = cufsm_rs.stress(cufsm_rs.lipped_c(200, 76, 15, 1.9, ri=3), P=1000.0)
    section = Midline(model.node[:, 1:3].copy(), model.elem[:, 1:3].astype(np.int64) - 1, model.elem[:, 3].copy())
    lengths = np.geomspace(20, 8000, 100)
    assert len(section.nodes) == 37

    def ours():
        return signature_curve(section, -model.node[:, 7], E=model.prop[0, 1], half_wavelengths=lengths)

    def peer():
        return cufsm_rs.signature(model, lengths)

    curve, expected = ours(), peer()
    assert curve.load_factors == pytest.approx(expected.curve, rel=1e-6)
    assert [mode.load_factor for mode in curve.minima] == pytest.approx(expected.minima[:, 1], rel=1e-4)
    # The peer interpolates between its lengths, and a minimum is flat.
    assert [mode.half_wavelength for mode in curve.minima] == pytest.approx(expected.minima[:, 0], rel=0.01)
    speed.record("signature curve, 37 nodes, 100 lengths", speed.ours(ours), {"cufsm-rs-py": speed.time(peer)}, 10)
