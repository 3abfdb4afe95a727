"""The elastic methods of the frame solver, against closed forms and against themselves."""

import _thread
import threading
from dataclasses import replace
from math import cos, cosh, pi, sin, sqrt, tan, tanh

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from esquadro.analysis import section
from esquadro.analysis.frame import Frame, Loads, SolverError, Stations, buckling, modal, statics, sway_moments

EA, EI, L = 2e9, 2e7, 4.0
FREE, PIN, CLAMP = [0] * 6, [1, 1, 1, 0, 0, 0], [1] * 6
ROLLER, GUIDE = [0, 1, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0]
EULER = pi**2 * EI / L**2


def bar(tip, start, end, **options):
    return Frame([[0, 0, 0], tip], [[0, 1]], **({"EA": EA, "EIy": EI, "fixed": [start, end], "plane": True} | options))


def beam(start, end, **options):
    return bar([L, 0, 0], start, end, **options)


def post(start=CLAMP, end=FREE, **options):
    return bar([0, 0, L], start, end, node_names="AB", element_names=["post"], **options)


def bending(start, end):
    return [[[np.inf, start, np.inf], [np.inf, end, np.inf]]]


def test_a_point_load_on_a_clamped_beam_jumps_in_shear():
    frame, a, b = beam(CLAMP, CLAMP), 0.3 * L, 0.7 * L
    loads = Loads().at_points(0, 0, [0, 0, -1e3], 0.3)
    found = statics(frame, loads, stations=Stations.even(frame, 2, loads))
    peak = 2e3 * a**2 * b**2 / L**3
    assert found.forces[0, :, 4] == approx([-1e3 * a * b**2 / L**2, peak, peak, -1e3 * a**2 * b / L**2])
    assert found.forces[0, 1, 2] - found.forces[0, 2, 2] == approx(1e3)
    assert found.translations[0, 1, 2] == approx(-1e3 * a**3 * b**3 / (3 * EI * L**3))


def test_a_triangular_load_on_a_simple_span():
    loads = Loads().along(0, 0, [0, 0, 0], [0, 0, -6e3])
    found = statics(beam(PIN, ROLLER), loads)
    assert found.reactions[0, :, 2] == approx([4e3, 8e3])
    assert loads.lumped(beam(PIN, ROLLER))[0, :, 2] == approx([-4e3, -8e3])
    assert found.forces[0, 1, 4] == approx(6e3 * L**2 / 16)
    assert found.translations[0, 1, 2] == approx(-5 * 6e3 * L**4 / (768 * EI))


def test_free_strains_move_a_free_bar_and_stress_a_held_one():
    loads = Loads().strain(0, 0, 1e-4, 2e-3, 3e-3)
    space = {"plane": False, "EIz": EI / 2, "GJ": 1e6}
    assert statics(beam(CLAMP, FREE, **space), loads).displacements[0, 1, :3] == approx([4e-4, -0.024, 0.016])
    held = statics(beam(CLAMP, CLAMP, **space), loads).forces[0, 1]
    assert held == approx([-1e-4 * EA, 0, 0, 0, -2e-3 * EI, -1.5e-3 * EI])


@pytest.mark.parametrize("ratio", [0.02, 0.3, 0.9, 0.99, -2, -200])
def test_second_order_cantilever(ratio):
    P = ratio * EULER / 4
    k = sqrt(abs(P) / EI)
    found = statics(post(), Loads().at_nodes(0, 1, Fx=1e3, Fz=-P), second_order=True)
    assert found.reactions[0, 0, 4] == approx(-1e3 * (tan if P > 0 else tanh)(k * L) / k, rel=1e-3)
    assert found.first_order[0, 1, 0] == approx(1e3 * L**3 / (3 * EI))


@pytest.mark.parametrize("ratio", [0.002, 0.02, 0.5, 0.95, -3])
def test_second_order_beam_column(ratio):
    P, x = ratio * EULER, np.linspace(0, L, 8)
    k, wave = sqrt(abs(P) / EI), np.vectorize(cos if P > 0 else cosh)
    loads = Loads().at_nodes(0, 1, Fx=-P).along(0, 0, [0, 0, -1e3])
    found = statics(beam(PIN, ROLLER), loads, second_order=True, stations=8)
    exact = 1e3 * EI / P * (wave(k * (x - L / 2)) / wave(k * L / 2) - 1)
    assert found.forces[0, :, 4] == approx(exact, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [(PIN, GUIDE, [1, 4, 9]), (CLAMP, FREE, [0.25, 2.25, 6.25]), (CLAMP, [1, 1, 0, 1, 1, 1], [4, 8.183, 16])],
)
def test_euler_loads(start, end, expected):
    [found] = buckling(post(start, end), Loads().at_nodes(0, 1, Fz=-EULER), modes=3)
    assert found.factors == approx(expected, rel=1e-3)


def test_buckling_under_loads_along_the_element():
    loads = Loads().along(0, 0, [0, 0, -EI / L**3]).at_points(1, 0, [0, 0, -EULER], 0.37)
    heavy, partial = buckling(post(), loads)
    assert [*heavy.factors, *partial.factors] == approx([7.8373, 0.25 / 0.37**2], rel=1e-3)


def test_a_rigid_arm_on_a_spring_buckles():
    frame = post(PIN, springs=[[0, 0, 0, 0, 1e4, 0], FREE], offsets=[1.5, 1.5], EIy=1e12, EA=1e12)
    assert buckling(frame, Loads().at_nodes(0, 1, Fz=-1))[0].factors == approx([1e4 / L], rel=1e-4)


def test_nothing_buckles_without_compression():
    loads = Loads().at_nodes(0, 1, Fx=3e3, Fz=4e3).at_nodes(1, 1, Fx=-4e3, Fz=3e3).along(2, 0, [3e3, 0, 4e3])
    assert [len(found.factors) for found in buckling(bar([3, 0, 4], CLAMP, FREE), loads)] == [0, 0, 0]


def test_modes_of_a_simple_span():
    found = modal(beam(PIN, PIN, mass=50, EA=1e13), 5)
    assert found.frequencies == approx(np.arange(1, 6) ** 2 * pi / 2 * sqrt(EI / 50 / L**4), rel=1e-3)
    assert found.mass_ratios[:3, 2] == approx([8 / pi**2, 0, 8 / (3 * pi) ** 2], abs=1e-3)
    assert found.mass == approx(200)


def test_a_carried_weight_is_a_mass_and_gives_two_modes():
    loads = Loads().at_nodes(0, 1, Fz=-9806.65)
    found = modal(post(), 6, loads=loads, mass_from=[2.0])
    assert 2 * pi * found.frequencies == approx([sqrt(3 * EI / L**3 / 2e3), sqrt(EA / L / 2e3)])


def test_an_asymmetric_connection_yields():
    frame = beam(CLAMP, CLAMP, connections=bending(1e6, 1e6), connections_negative=bending(1e7, 1e7))
    loads, factors = Loads().along(0, 0, [0, 0, -12e3]), [[1], [-1]]
    elastic = [-16e3 / (1 + 2 * EI / (1e7 * L)), 16e3 / (1 + 2 * EI / (1e6 * L))]
    assert statics(frame, loads, factors).forces[:, 0, 4] == approx(elastic)
    yielded = statics(replace(frame, yield_negative=bending(5e3, 5e3)), loads, factors)
    assert yielded.forces[:, 0, 4] == approx([-5e3, elastic[1]])
    assert yielded.rotations[0, 0, 0, 1] == approx(-12e3 * L**3 / (24 * EI) + 5e3 * L / (2 * EI))


def test_a_yielding_connection_that_makes_a_mechanism_is_an_error():
    frame = post(connections=bending(1e7, np.inf), yield_negative=bending(3e3, np.inf))
    with pytest.raises(SolverError, match=r"no equilibrium.*node B in ux"):
        statics(frame, Loads().at_nodes(0, 1, Fx=1e3))


def test_an_element_follows_its_curve_to_the_end():
    outline = section.Polygon(
        [-0.2, 0.2, 0.2, -0.2], [-0.2, -0.2, 0.2, 0.2], section.ParabolaRectangle(25e6, 2e-3, 3.5e-3, 2)
    )
    bars = section.Bars([0, 0], [-0.16, 0.16], [1e-3, 1e-3], section.Bilinear(210e9, 435e6))
    handle = section.sections(outline, bars)
    frame, N = post(EIy=6e7, curves={0: np.ravel(handle)[0]}), -8e5
    found = statics(frame, Loads().at_nodes(0, 1, Fz=N, My=-2e5))
    assert found.displacements[0, 1, 4] == approx(-L * section.plane_bending(handle, N, 2e5)[1], rel=1e-6)
    with pytest.raises(SolverError, match="element post are beyond the end"):
        statics(frame, Loads().at_nodes(0, 1, Fz=N, My=-1.002 * section.resisting_moment(handle, N, 1, 0)))


def test_sway_moments():
    frame, loads = post(), Loads().at_nodes(0, 1, Fx=-1e4, Fz=-75e4).at_nodes(1, 1, Fz=-1e3)
    moments = sway_moments(frame, loads.lumped(frame), statics(frame, loads).first_order)
    assert np.array(moments) == approx(np.array([[4e4, 0], [8e3, 0]]))


@pytest.mark.parametrize("area", [1, 1e6])
@pytest.mark.parametrize("lean", [0, 0.3, 1.1])
def test_a_mechanism_is_named_and_a_stiff_frame_is_not_one(lean, area):
    top = [L * sin(lean), 0, L * cos(lean)]
    nodes, loads = [[0, 0, 0], top, np.add(top, [6, 0, 0]), [6, 0, 0]], Loads().at_nodes(0, 1, Fx=1e3)
    frame = Frame(nodes, [[0, 1], [1, 2], [3, 2]], EA=EA * area, EIy=EI, fixed=[PIN, FREE, FREE, PIN], plane=True)
    assert statics(frame, loads).reactions[0, :, 0].sum() == approx(-1e3, rel=1e-4)
    with pytest.raises(SolverError, match=r"mechanism.*node [12] in u[xz]"):
        statics(replace(frame, connections=bending(np.inf, 0)), loads)


def test_a_load_beyond_critical_is_named():
    with pytest.raises(SolverError, match=r"combination ULS: .*critical.*node B in ux"):
        statics(post(), Loads().at_nodes(0, 1, Fz=-0.26 * EULER), second_order=True, names=["ULS"])
    with pytest.raises(SolverError, match=r"critical.*element post"):
        statics(post(CLAMP, [1, 1, 0, 1, 1, 1]), Loads().at_nodes(0, 1, Fz=-4.01 * EULER), second_order=True)


def test_an_idle_rotation_is_held_unless_a_moment_turns_it():
    frame = bar([2, 3, 1], PIN, PIN, plane=False, EIz=EI, GJ=1e6, connections=0)
    assert statics(frame, Loads().along(0, 0, [0, 0, -1e3])).forces[0, 1, 4] == approx(1e3 * sqrt(13 * 14) / 8)
    with pytest.raises(SolverError, match="node 1 in ry"):
        statics(frame, Loads().at_nodes(0, 1, My=1))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"EIy": 0}, "E Iy must be positive"),
        ({"EA": np.nan}, "must be finite"),
        ({"offsets": [2, 2]}, "no flexible length"),
        ({"nodes": [[0, 0, 0], [0, 1, 4]]}, "leaves the plane"),
        ({"nodes": [[0, 0, 0], [0, 0, 0]]}, "same place"),
        ({"elements": [[0, -1]]}, "does not exist"),
        ({"springs": -1}, "not negative"),
        ({"mass": [1, 2]}, "`mass` does not fit"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(SolverError, match=message):
        statics(replace(post(), **change), Loads().at_nodes(0, 1, Fx=1))


def skew_frame(seed, turn=0.0, split=False):
    """A leaning space frame with everything that an element can have; its last element may be split in two."""
    rng = np.random.default_rng(seed)
    plan = np.array([[0, 0, 0], [5, 0, 0], [5, 4, 0], [0, 4, 0]])
    spin = np.array([[cos(turn), sin(turn), 0], [-sin(turn), cos(turn), 0], [0, 0, 1]])
    nodes = (np.vstack([plan, plan + np.array([0, 0, 4])]) + rng.uniform(-0.5, 0.5, (8, 3))) @ spin
    ends = [[0, 5], [0, 4], [1, 5], [2, 6], [3, 7], [4, 5], [5, 6], [6, 7], [7, 4]]
    offsets, connections, roll = np.zeros((9, 2)), np.full((9, 2, 3), np.inf), rng.uniform(0, 3, 9)
    offsets[1:8], connections[5:8] = rng.uniform(0, 0.4, (7, 2)), rng.choice([0, 1e6, np.inf], (3, 2, 3))
    q = rng.uniform(-2e4, 2e4, (9, 3)) @ spin
    loads = Loads().along(0, range(8), q[:8], q[1:], start=0.1, end=0.8).at_points(0, [2, 6], q[:2], 0.4)
    loads.at_nodes(0, [4, 5, 6, 7], Fz=-6e5).strain(0, 3, 1e-4, 1e-3).along(0, [8, 9] if split else 8, q[8])
    if split:
        nodes, ends = np.vstack([nodes, 0.3 * nodes[7] + 0.7 * nodes[4]]), [*ends[:8], [7, 8], [8, 4]]
        offsets, connections, roll = (np.concatenate([each, each[-1:]]) for each in (offsets, connections, roll))
    fixed, truss = (np.arange(len(nodes)) < 4)[:, None], np.arange(len(ends)) == 0
    sizes = {"EA": EA, "EIy": EI, "EIz": EI / 3, "GJ": 2e6, "mass": 80, "torsional_mass": 1}
    return Frame(
        nodes, ends, fixed=fixed, truss=truss, offsets=offsets, connections=connections, roll=roll, **sizes
    ), loads


@pytest.mark.parametrize("seed", range(4))
def test_reactions_balance_the_loads(seed):
    frame, loads = skew_frame(seed)
    reactions = statics(frame, loads).reactions[0]
    forces = loads.lumped(frame)[0] + reactions[:, :3]
    assert forces.sum(axis=0) == approx(0, abs=1e-5)
    assert (np.cross(frame.coordinates, forces) + reactions[:, 3:]).sum(axis=0) == approx(0, abs=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_turning_the_frame_and_splitting_an_element_change_nothing(seed):
    def results(frame, loads):
        found = statics(frame, loads, second_order=True, stations=6)
        return found.forces[0, :48], buckling(frame, loads, modes=3)[0].factors, modal(frame, 6).frequencies

    (forces, *roots), (other_forces, *other_roots) = results(*skew_frame(seed)), results(*skew_frame(seed, 0.7, True))
    assert other_forces == approx(forces, rel=1e-3, abs=5e-4 * np.abs(forces[:, 4:]).max())
    assert np.concatenate(other_roots) == approx(np.concatenate(roots), rel=1e-3)


def test_hinged_ends_carry_no_moment_in_second_order():
    frame, loads = skew_frame(1)
    moments = statics(frame, loads, second_order=True, stations=2).forces[0, :, 3:].reshape(-1, 2, 3)
    assert moments[frame.connections == 0] == approx(0, abs=10)


def test_ctrl_c_stops_a_long_solve():
    frame, loads = skew_frame(0)
    threading.Timer(0.05, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        buckling(frame, loads, np.ones((20_000, 1)), modes=20, stations=0)
