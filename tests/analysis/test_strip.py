from math import pi

import numpy as np
import pytest

from esquadro._core import SolverError
from esquadro.analysis.properties import Midline
from esquadro.analysis.strip import pure_distortional, reference_stress, signature_curve, strip_mode

E = 200e3


def lipped(h, b, c, t, r=0.0):
    """By the sizes of the mid-line; a negative lip turns outwards."""
    path = [(b, h - c, 0), (b, h, r), (0, h, r), (0, 0, r), (b, 0, r), (b, c, 0)]
    return Midline.from_path(path, t, divisions=[4, 8, 8, 8, 4], chords=4)


def test_the_walls_of_a_square_tube_buckle_with_k_4():
    tube = Midline.from_path([(0, 0), (100, 0), (100, 100), (0, 100)], 0.5, divisions=6, closed=True)
    curve = signature_curve(tube, np.full(24, -1.0), E=E, half_wavelengths=np.geomspace(20, 500, 12))
    assert curve.local.load_factor == pytest.approx(4 * pi**2 * E / 10.92 / 200**2, rel=1e-3)
    assert curve.local.half_wavelength == pytest.approx(100, rel=2e-3)
    assert curve.distortional is None


@pytest.mark.parametrize("length", [6e3, 20e3])
def test_a_long_member_meets_euler_and_the_lateral_torsional_moment(length):
    section = lipped(100, 40, 15, 2, 3)
    p = section.properties()
    euler = pi**2 * E * p.Iz / length**2
    moment = np.sqrt(euler * (E / 2.6 * p.J + pi**2 * E * p.Cw / length**2))
    assert strip_mode(section, reference_stress(section, N=-1), length, E=E).load_factor == pytest.approx(
        euler, rel=3e-3
    )
    assert strip_mode(section, reference_stress(section, My=1), length, E=E).load_factor == pytest.approx(
        moment, rel=0.01
    )


def test_minima_are_named_by_their_modes():
    """Values from cufsm-rs-py 0.1.1."""
    section = lipped(148, 58, 19, 2, 3)
    curve = signature_curve(section, np.full(len(section.nodes), -1.0), E=E)
    assert (curve.local.load_factor, curve.distortional.load_factor) == pytest.approx((185.3, 321.0), rel=2e-3)
    assert (curve.local.half_wavelength, curve.distortional.half_wavelength) == pytest.approx((114.6, 557.1), rel=0.01)
    assert np.hypot(*curve.local.shape[:, :2].T).max() == pytest.approx(1)


def test_the_pure_distortional_mode_of_a_hat():
    """Values from cufsm-rs-py 0.1.1."""
    hat = lipped(80, 50, -15, 1.5)
    assert pure_distortional(hat, np.full(33, -1.0), E=E)[0] == pytest.approx(478.4, rel=0.01)
    hat = lipped(100, 50, -10, 1.5)
    stress = reference_stress(hat, Mz=-1)
    assert pure_distortional(hat, stress / -stress.min(), E=E)[1] == pytest.approx(468, rel=0.01)
    plain = Midline.from_path([(50, 100), (0, 100), (0, 0), (50, 0)], 2, divisions=4)
    assert pure_distortional(plain, np.full(13, -1.0), E=E) is None


def test_the_curve_does_not_depend_on_units_axes_or_the_lengths_before():
    rng = np.random.default_rng(3)
    for _ in range(6):
        section = lipped(*rng.uniform((80, 40, 10, 1, 1), (250, 90, 25, 3, 4)))
        stress = reference_stress(section, N=rng.normal() * 1e4, My=rng.normal() * 2e6, Mz=rng.normal() * 1e6)
        curve = signature_curve(section, stress, E=E)
        turned = Midline(section.nodes @ [[0.6, 0.8], [-0.8, 0.6]] / 1e3, section.walls, section.t / 1e3)
        for i in range(0, 72, 7):
            alone = strip_mode(turned, stress * 1e6, curve.half_wavelengths[i] / 1e3, E=E * 1e6)
            assert alone.load_factor == pytest.approx(curve.load_factors[i], rel=1e-5)


def test_reference_stresses_of_a_zed_balance_the_forces():
    zed = Midline.from_path([(60, 100), (0, 100), (0, -100), (-60, -100)], 2, divisions=200)
    stress = reference_stress(zed, N=-3e3, My=2e6, Mz=5e5)[zed.walls].mean(axis=1)
    force = stress * 2 * np.hypot(*np.diff(zed.nodes, axis=0).T)
    y, z = zed.nodes[zed.walls].mean(axis=1).T
    assert (force.sum(), -force @ z, force @ y) == pytest.approx((-3e3, 2e6, 5e5), rel=1e-3)


def test_tension_does_not_buckle():
    curve = signature_curve(lipped(100, 40, 15, 2), np.ones(33), E=E)
    assert np.isinf(curve.load_factors).all()
    assert curve.minima == ()


@pytest.mark.parametrize(
    ("stress", "lengths", "message"),
    [([-1] * 5, [9], "each node"), ([-1] * 33, [9, 8], "rising"), ([-1] * 33, [1e8], "too long")],
)
def test_bad_input_is_refused(stress, lengths, message):
    with pytest.raises(SolverError, match=message):
        signature_curve(lipped(100, 40, 15, 2), stress, E=E, half_wavelengths=lengths)
