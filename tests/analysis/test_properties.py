from math import pi, sqrt, tanh

import numpy as np
import pytest

from esquadro._core import SolverError
from esquadro.analysis.properties import Midline, area_properties, outline_points, saint_venant


def rectangle(b, h, r=0.0):
    return np.array([(-b / 2, -h / 2, r), (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r)])


def channel(h, b, t):
    """Sharp corners, by the sizes of the mid-line."""
    upper = [(-t / 2, (h + t) / 2), (b, (h + t) / 2), (b, (h - t) / 2), (t / 2, (h - t) / 2)]
    return upper + [(y, -z) for y, z in reversed(upper)]


def moved(ring, angle, shift=(0, 0)):
    ring = np.array(ring, dtype=float)
    ring[:, :2] = ring[:, :2] @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]] + shift
    return ring


ANGLE = [(0, 0, 0), (90, 0, 0), (90, 10, 6), (10, 10, 12), (10, 150, 6), (0, 150, 0)]


@pytest.mark.parametrize("angle", [0, 0.3, 2.5])
def test_a_tube_is_exact_however_it_is_drawn(angle):
    p = area_properties(moved(rectangle(8, 8, 4), angle, (1e4, -3)), [moved(rectangle(6, 6, 3), -angle, (1e4, -3))])
    assert (p.A, p.perimeter, p.y_c, p.z_c) == pytest.approx((pi * 7, pi * 14, 1e4, -3), rel=1e-9)
    assert (p.Iy, p.Iz, p.W_el_y) == pytest.approx((pi * 175 / 4, pi * 175 / 4, pi * 175 / 16), rel=1e-9)
    assert (p.W_pl_y, p.W_pl_z, p.alpha) == pytest.approx((4 * 37 / 3, 4 * 37 / 3, 0), rel=1e-9)


def test_a_triangle():
    p = area_properties([(-3, 0), (0, 9), (3, 0)])
    assert (p.A, p.z_c, p.Iy, p.z_pl) == pytest.approx((27, 3, 6 * 9**3 / 36, 9 * (1 - 1 / sqrt(2))))
    assert p.W_pl_y == pytest.approx(6 * 81 * (2 - sqrt(2)) / 6)
    assert p.wagner_z == pytest.approx(6 * 9**4 / 270 - 6**3 * 9**2 / 360)


def test_an_unequal_angle_meets_finite_elements():
    """Values from sectionproperties 3.10.2."""
    p, torsion = area_properties(ANGLE), saint_venant(ANGLE)
    assert (p.Iyz, p.Iu, p.Iv, np.degrees(p.alpha)) == pytest.approx((-160.2e4, 590.6e4, 88.22e4, 19.821), rel=2e-3)
    assert (torsion.J, torsion.y_0, torsion.z_0) == pytest.approx((8.177e4, -15.11, -43.11), rel=0.01)


def test_arcs_agree_with_many_chords_at_any_angle():
    for angle in np.random.default_rng(1).uniform(0, 7, 20):
        ring = moved([(0, 0, 30), (90, 0, 10), (70, 60, 15), (40, 40, 8), (0, 70, 5)], angle)
        exact, chords = area_properties(ring), area_properties(outline_points(ring, 250)[::-1])
        for name in ("A", "Iy", "Iz", "W_pl_y", "W_pl_z", "W_el_y", "W_el_z"):
            assert getattr(exact, name) == pytest.approx(getattr(chords, name), rel=5e-5)


@pytest.mark.parametrize("h", [1, 2.5, 30, 500])
def test_torsion_of_a_rectangle(h):
    series = sum(tanh(n * pi * h / 2) / n**5 for n in range(1, 99, 2))
    assert pytest.approx(h / 3 - 64 / pi**5 * series, rel=1e-3) == saint_venant(moved(rectangle(1, h), 0.4)).J


def test_torsion_of_an_equilateral_triangle_and_an_ellipse():
    triangle = saint_venant([(0, 0), (1, 0), (0.5, sqrt(3) / 2)])
    assert (triangle.J, triangle.Cw) == pytest.approx((sqrt(3) / 80, sqrt(3) / 40320), rel=2e-3)
    theta = np.linspace(0, 2 * pi, 120, endpoint=False)
    ellipse = saint_venant(np.column_stack([2 * np.cos(theta), np.sin(theta)]))
    assert (ellipse.J, ellipse.Cw) == pytest.approx((8 * pi / 5, (3 / 5) ** 2 * pi * 8 / 24), rel=3e-3)


def test_torsion_with_holes():
    assert pytest.approx(pi * 175 / 2, rel=1e-3) == saint_venant(rectangle(8, 8, 4), [rectangle(6, 6, 3)]).J
    box = saint_venant(rectangle(201, 101), [rectangle(199, 99)])
    assert pytest.approx(4 * (200 * 100) ** 2 / 600, rel=0.01) == box.J


@pytest.mark.parametrize("t", [2, 0.5])
def test_boundary_elements_and_the_midline_meet_the_thin_channel(t):
    h, b = 200, 80
    J, Cw = (h + 2 * b) * t**3 / 3, t * b**3 * h**2 * (3 * b + 2 * h) / (12 * (6 * b + h))
    y_0 = -3 * b**2 / (6 * b + h) - b**2 / (2 * b + h)
    thin = Midline.from_path([(b, h / 2), (0, h / 2), (0, -h / 2), (b, -h / 2)], t, divisions=3).properties()
    assert (thin.J, thin.Cw, thin.y_0, thin.z_0) == pytest.approx((J, Cw, y_0, 0), abs=1e-8, rel=1e-9)
    solid = saint_venant(channel(h, b, t))
    assert (solid.J, solid.Cw, solid.y_0) == pytest.approx((J, Cw, y_0), rel=5e-3)


def test_midlines_that_branch_close_or_are_flat():
    flats = [((y, 100), (0, 100), 2) for y in (-40, 40)] + [((y, 0), (0, 0), 2) for y in (-20, 20)]
    p = Midline.from_flats([*flats, ((0, 0), (0, 100), 1)], 3).properties()
    top, bottom = 2 * 80**3 / 12, 2 * 40**3 / 12
    assert (p.z_c + p.z_0, p.Cw) == pytest.approx((100 * top / (top + bottom), 100**2 * top * bottom / (top + bottom)))
    box = Midline.from_path(rectangle(20, 10), 0.1, closed=True).properties()
    assert pytest.approx(4 * 200**2 * 0.1 / 60 + 60 * 0.1**3 / 3) == box.J
    ring = Midline.from_path(rectangle(2, 2, 1), 0.01, closed=True, chords=64).properties()
    assert pytest.approx(2 * pi * 0.01, rel=1e-3) == ring.J
    flat = Midline.from_path([(1, 1), (4, 5)], 0.1).properties()
    assert (flat.A, flat.Cw, flat.y_0, flat.z_0) == pytest.approx((0.5, 0, 0, 0))


@pytest.mark.parametrize(
    ("rings", "message"),
    [
        ([[(0, 0), (1, 1), (2, 2)]], "no area"),
        ([np.zeros((0, 2))], "no area"),
        ([[(0, 0), (1, 0), (0, np.nan)]], "not finite"),
        ([rectangle(2, 4, 1.1)], "do not fit"),
        ([[(0, 0), (4, 0), (0, 1), (1, 1)]], "crosses"),
        ([rectangle(4, 4), moved(rectangle(1, 1), 0, (9, 0))], "outside"),
        ([outline_points(rectangle(2, 2, 0.9), 255), outline_points(rectangle(1, 1, 0.4), 255)], "intricate"),
        ([[1, 2, 3]], "each point"),
    ],
)
def test_bad_outlines_are_refused(rings, message):
    with pytest.raises(SolverError, match=message):
        saint_venant(rings[0], rings[1:])


def test_a_midline_in_two_parts_is_refused():
    with pytest.raises(SolverError, match="separate parts"):
        Midline.from_flats([((0, 0), (1, 0), 0.1), ((0, 1), (1, 1), 0.1)]).properties()
