"""The mesher, conduction and thermal stress against closed forms, and their orders of convergence."""

import _thread
import pickle
import threading
from math import erf

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from esquadro._core import SolverError
from esquadro.analysis.heat import Face, Gas, heat_members, steady_temperatures, thermal_stress, transient_temperatures
from esquadro.analysis.mesh import Mesh, circle, triangulate

SIGMA = 5.670374419e-8


def rectangle(b, h, size):
    """Its sides are numbered bottom, right, top, left."""
    return triangulate([[[0, 0], [b, 0], [b, h], [0, h]]], size)


def order(errors):
    return np.log2(errors[0] / errors[-1]) / (len(errors) - 1)


@pytest.mark.parametrize("seed", range(12))
def test_a_mesh_fills_any_outline_either_way_round(seed):
    random = np.random.default_rng(seed)
    angles = (np.arange(11) + random.uniform(0, 0.9, 11)) * 2 * np.pi / 11
    ring = random.uniform(0.6, 2, (11, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    area = np.sum(ring[:, 0] * np.roll(ring[:, 1], -1) - ring[:, 1] * np.roll(ring[:, 0], -1)) / 2
    scale = 10.0 ** random.integers(-4, 4)
    mesh = triangulate([scale * ring[:: (-1) ** seed], circle(0.3 * scale)], 0.3 * scale)
    assert mesh.areas.sum() == pytest.approx((area - np.pi * 0.09) * scale**2, rel=1e-5)
    assert set(mesh.sides) == set(range(15))
    hole = mesh.nodes[mesh.edges[mesh.sides >= 11]]
    np.testing.assert_allclose(np.linalg.norm(hole, axis=-1), 0.3 * scale)
    np.testing.assert_allclose(mesh.interpolate(mesh.nodes.T, scale * ring).T, scale * ring, atol=1e-7 * scale)


def test_a_mesh_survives_pickling():
    mesh = rectangle(1, 2, 0.5)
    copy = pickle.loads(pickle.dumps(mesh))
    assert (copy.edges == mesh.edges).all()
    assert (copy.sides == mesh.sides).all()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: triangulate([[[0, 0], [1, 1], [1, 0], [0, 1]]], 0.3), "cross"),
        (lambda: triangulate([[[0, 0], [1, 0], [2, 0]]], 0.3), "cross|area"),
        (lambda: triangulate([[[0, 0], [1, 0], [np.nan, 1]]], 0.3), "finite"),
        (lambda: triangulate([], 0.3), "area"),
        (lambda: rectangle(1, 1, 1e-9), "larger elements"),
        (lambda: rectangle(1, 1, 0), "positive"),
        (lambda: rectangle(1, 1, 0.5).interpolate([], [[0.5, 0.5], [1.1, 0]]), "point 1 lies outside"),
        (lambda: Mesh([[0, 0], [1, 0], [0, 1]], [[0, 2, 1]]), "inside out"),
        (lambda: Mesh([[0, 0], [1, 0], [0, 1]], [[0, 1, -1]]), "does not exist"),
        (lambda: steady_temperatures(rectangle(1, 1, 0.5), [], conductivity=1), "held or exposed"),
        (lambda: steady_temperatures(rectangle(1, 1, 0.5), [Face([0], -5)], conductivity=1), "positive"),
        (lambda: steady_temperatures(rectangle(1, 1, 0.5), [Face([0], 5)] * 2, conductivity=1), "two faces"),
        (lambda: heat_members(100, Gas(900, 25), [1e9], capacity=4e6, initial=293), "shorten"),
        (lambda: heat_members(100, Gas(900, 25), [2, 1], capacity=4e6, initial=293), "rise"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(SolverError, match=message):
        make()


def test_a_hot_pipe_converges_to_the_closed_forms():
    """Timoshenko and Goodier, Theory of Elasticity: the long circular cylinder with a concentric hole."""
    a, b, nu = 0.3, 1.0, 0.3
    heat_errors, stress_errors = [], []
    for size in (0.12, 0.06, 0.03):
        mesh = triangulate([circle(b), circle(a)], size)
        found = steady_temperatures(mesh, [Face(mesh.sides < 4, 300), Face(mesh.sides >= 4, 301)], conductivity=1) - 300
        r, (cos, sin) = np.hypot(*mesh.nodes.T), mesh.nodes.T / np.hypot(*mesh.nodes.T)
        log = np.log(b / a)
        hoop = (1 - np.log(b / r) - a**2 / (b**2 - a**2) * (1 + b**2 / r**2) * log) / (2 * (1 - nu) * log)
        xx, yy, xy = thermal_stress(mesh, found, E=1, nu=nu)
        heat_errors.append(np.sqrt(mesh.mean((found - np.log(b / r) / log) ** 2)))
        stress_errors.append(np.sqrt(np.mean((xx * sin**2 + yy * cos**2 - 2 * xy * sin * cos - hoop) ** 2)))
    assert order(heat_errors) > 2.7
    assert order(stress_errors) > 1.8
    assert stress_errors[-1] < 1e-3


def test_a_linear_temperature_causes_no_stress_in_the_plane():
    mesh = rectangle(2, 1, 0.4)
    assert np.abs(thermal_stress(mesh, 1 + mesh.nodes @ [2, -3], E=1, nu=0.3)).max() < 1e-10


def test_a_radiating_wall_whose_conductivity_varies():
    """The integral of the conductivity is linear through the wall (Kirchhoff's transformation)."""
    mesh = rectangle(0.02, 0.1, 0.01)
    faces = [Face(mesh.sides == 0, 300), Face(mesh.sides == 2, Gas(1300, 25, 0.7))]
    found = steady_temperatures(mesh, faces, conductivity=[[300, 50], [1300, 20]])
    surface = brentq(
        lambda T: (50 * (T - 300) - 0.015 * (T - 300) ** 2) / 0.1 - 25 * (1300 - T) - 0.7 * SIGMA * (1300**4 - T**4),
        300,
        1300,
    )
    assert found.max() == pytest.approx(surface, abs=1e-3)


def test_a_sudden_temperature_converges_to_the_error_function():
    errors, depths = [], np.linspace(0.01, 0.5, 20)
    exact = [400 - 100 * erf(depth / (2 * np.sqrt(0.01))) for depth in depths]
    for size, tolerance in [(0.1, 0.04), (0.05, 0.0018), (0.025, 0.00008)]:
        mesh = rectangle(0.05, 0.8, size)
        start, found, _ = transient_temperatures(
            mesh,
            [Face(mesh.sides == 0, 400)],
            [0, 0.01, 0.011],
            conductivity=2,
            capacity=2,
            initial=300,
            tolerance=tolerance,
        )
        errors.append(np.abs(mesh.interpolate(found, [[0.03, depth] for depth in depths]) - exact).max())
        assert set(start) == {300}
    assert order(errors) > 2.5
    assert errors[-1] < 0.02


PEAKED = np.array([[300, 3.5e6], [980, 6e6], [1000, 4e7], [1020, 5e6]])
FLARE = np.array([[0, 300], [1000, 300], [1001, 1500], [1010, 1500], [1011, 300]])


@pytest.mark.parametrize("gas", [np.array([[0, 300], [300, 900], [1800, 1300]]), FLARE])
def test_a_thin_plate_heats_as_its_differential_equation(gas):
    def rate(time, T):
        around = np.interp(time, *gas.T)
        return 200 * (25 * (around - T) + 0.7 * SIGMA * (around**4 - T**4)) / np.interp(T, *PEAKED.T)

    times = np.linspace(0, 1800, 13)
    exact = solve_ivp(rate, (0, 1800), [300], t_eval=times, max_step=3, rtol=1e-6).y[0]
    mesh, fire = rectangle(0.01, 0.01, 0.01), Gas(gas, 25, 0.7)
    fields = transient_temperatures(
        mesh, [Face(mesh.sides % 2 == 0, fire)], times, conductivity=1e5, capacity=PEAKED, initial=300, tolerance=0.01
    )
    np.testing.assert_allclose(mesh.mean(fields), exact, atol=0.5)
    np.testing.assert_allclose(heat_members(200, fire, times, capacity=PEAKED, initial=300, step=0.1), exact, atol=0.5)


def test_light_insulation_gives_an_exponential_and_a_batch_equals_its_members():
    factors, times = np.array([50.0, 150, 400]), np.array([0, 600.5, 3600])
    given = {"capacity": 4e6, "initial": 300, "insulation_resistance": 0.1}
    found = heat_members(factors, Gas(1000, 25), times, **given)
    np.testing.assert_allclose(found, 1000 - 700 * np.exp(-np.outer(factors, times) / 4e5), atol=0.15)
    np.testing.assert_array_equal(found[1], heat_members(150, Gas(1000, 25), times, **given))


def test_a_foil_never_overshoots_the_gas():
    assert heat_members(1e6, Gas(1000, 25, 0.7), [1, 2, 50], capacity=4e6, initial=300) == pytest.approx(1000)


def test_ctrl_c_stops_a_long_solve():
    mesh = rectangle(1, 1, 0.02)
    faces = [Face(mesh.sides == 0, 1000)]
    threading.Timer(0.05, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        transient_temperatures(mesh, faces, [1], conductivity=1, capacity=1, initial=300, tolerance=1e-7)
