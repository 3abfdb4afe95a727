"""Waves, tubes, joints and piles against closed forms, and with forces from a frame."""

from math import pi, sinh, sqrt, tanh

import numpy as np
import pytest

from esquadro import InputError, Model, check
from esquadro.model import CHS
from esquadro.testing import assert_traces
from esquadro_plugins.api_rp2a.kinematics import Tubes, airy, stream_function

LEG, BRACE = CHS(d="800 mm", t="25 mm", steel="A36"), CHS(d="400 mm", t="12 mm", steel="A36")
SEA = {"id": "sea", "type": "wave", "theory": "airy", "height": "4 m", "period": "8 s", "depth": "15 m"}
FIXED = ["ux", "uy", "uz", "rx", "ry", "rz"]


def run(members=(), analyses=()):
    return check(Model(standards=["api-rp2a-wsd:2014"], members=members, analyses=analyses))


@pytest.mark.parametrize("depth", [8.0, 3000.0])
def test_a_low_stream_function_wave_is_the_linear_one(depth):
    low, linear = stream_function(0.02, 7, depth), airy(0.02, 7, depth)
    assert low.L == pytest.approx(linear.L, rel=1e-4)
    assert np.allclose(low.motion(0.7, -3.0), linear.motion(0.7, -3.0), rtol=5e-3)


def test_accelerations_are_the_velocities_rates():
    sea, step = stream_function(5.9, 9, 16), 1e-6
    before, after = (np.array(sea.motion(0.5 - sea.omega * t, 1.0)[:2]) for t in (-step, step))
    assert np.allclose((after - before) / (2 * step), sea.motion(0.5, 1.0)[2:], rtol=1e-6)


def test_morison_on_a_pile_in_a_linear_wave():
    sea = airy(4, 8, 15)
    tubes = Tubes(sea, np.array([[0, 0, 9.0]]), np.array([[0, 0, -20.0]]), np.array([0.8]), 1.0, 2.0, 1.0)
    kd, weight = sea.k * 15, 1025 * 9.81
    drag, inertia = weight * 0.8 * 16 / 16 * (1 + 2 * kd / sinh(2 * kd)), 2 * weight * pi * 0.16 * 2 * tanh(kd)
    assert tubes.loads(0.0).force == pytest.approx(drag * tubes.heading, rel=1e-3)
    assert tubes.loads(-pi / 2).force == pytest.approx(inertia * tubes.heading, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"height": "12 m"}, "error"),
        ({"height": "4 m", "period": "4 s"}, "error"),
        ({"cylinder": {"d": "20 m", "Cd": 1, "Cm": 2}}, "not_checked"),
    ],
)
def test_a_wave_outside_the_theory_does_not_pass(changes, status):
    assert run(analyses=[SEA | changes]).status == status


def test_a_dolphin_takes_its_wave_through_rigid_arms_too():
    frame = {
        "id": "F",
        "type": "frame",
        "nodes": {"A": ["0 m", "0 m", "-15 m"], "B": ["0 m", "0 m", "4 m"]},
        "supports": {"A": FIXED},
        "elements": [{"id": "e", "nodes": ["A", "B"], "section": LEG, "offsets": {"start": "2 m", "end": "4.7 m"}}],
        "loads": [
            {"case": "W", "wave": "sea", "Cd": 1, "Cm": 2, "direction": "90 deg", "marine_growth": "50 mm"},
            {"case": "G", "node": "B", "Fz": "-300 kN"},
        ],
        "combinations": {"C": {"W": 1, "G": 1}, "lift": {"G": -0.5}},
    }
    pile = {"id": "P", "type": "pile", "analysis": "F", "node": "A", "Q_c": "900 kN", "Q_t": "600 kN"}
    result = run([pile], [SEA | {"cylinder": {"d": "900 mm", "Cd": 1, "Cm": 2}}, frame])
    assert -result["F"]["C.A.Fy"].magnitude == pytest.approx(result["sea"]["F_max"].magnitude, rel=1e-6)
    assert (result["P"]["pile_axial"].case, result["P"]["pile_axial"]["FS"]) == ("C", pytest.approx(3))


@pytest.mark.parametrize(("turn", "reverse", "roll"), [(0, False, 0), (0.7, True, 35), (2.5, False, -100)])
def test_a_joint_resolves_a_frames_forces_into_its_plane(turn, reverse, roll):
    """A post with an arm whose tip is loaded: the post's lower half is compressed on the arm's side."""
    c, s = np.cos(turn), np.sin(turn)

    def element(id, nodes, section):
        return {"id": id, "nodes": list(nodes[::-1] if reverse else nodes), "section": section, "roll": f"{roll} deg"}

    frame = {
        "id": "F",
        "type": "frame",
        "nodes": {name: ["0 m", "0 m", f"{3 * level} m"] for level, name in enumerate("ABC")}
        | {"D": [f"{2 * c:.9f} m", f"{2 * s:.9f} m", "3 m"]},
        "supports": {"A": FIXED},
        "elements": [element("low", "AB", LEG), element("high", "BC", LEG), element("arm", "BD", BRACE)],
        "loads": [
            {"case": "G", "node": "C", "Fz": "-3000 kN"},
            {
                "case": "G",
                "node": "D",
                "Fz": "-80 kN",
                "Fx": f"{200 * c - 9 * s:.9f} kN",
                "Fy": f"{200 * s + 9 * c:.9f} kN",
            },
        ],
        "combinations": {"half": {"G": 0.5}, "C": {"G": 1}},
    }
    joint = {"type": "tubular_joint", "joint": "K", "gap": "80 mm", "chord": LEG, "brace": BRACE, "angle": "90 deg"}
    linked = joint | {"id": "J", "analysis": "F", "brace_element": "arm", "chord_elements": ["low", "high"]}
    typed = joint | {"id": "T", "chord_forces": {"N": "-3040 kN", "My": "80 kN*m"}}
    result = run([linked, typed | {"forces": [{"N": "200 kN", "My": "160 kN*m", "Mz": "18 kN*m"}]}], [frame])
    assert result["J"].utilisation == pytest.approx(result["T"].utilisation, rel=1e-6)
    assert_traces(result)
    with pytest.raises(InputError, match="meet at 90"):
        run([linked | {"angle": "45 deg"}], [frame])


def test_an_x_joint_of_equal_tubes():
    joint = {"id": "X", "type": "tubular_joint", "joint": "X", "chord": LEG, "brace": LEG, "angle": "90 deg"}
    p = -1.2 * 3e6 / (LEG.A * 250e6)
    for N, Qu in (("1 kN", 20.7 + 0.1 * (17 * 16 - 220)), ("-1 kN", 16.4 * 0.3 / 0.167)):
        result = run([joint | {"storm": True, "chord_forces": {"N": "-3000 kN"}, "forces": [{"N": N}]}])
        P_a = Qu * (1 - 0.2 * p - 0.2 * p**2) * 250 * 25**2 / 1.2
        assert result["X"]["joint_strength"]["P_a"].m_as("N") == pytest.approx(P_a)
        assert_traces(result)


def test_a_tube_beyond_its_euler_stress_fails():
    member = {"id": "M", "type": "steel_member", "section": BRACE, "length": "30 m", "forces": [{"N": "-400 kN"}]}
    assert (run([member])["M"].status, run([member])["M"].utilisation) == ("fail", None)


def test_a_pile_in_clay():
    clay = {"thickness": "20 m", "effective_weight": "8 kN/m**3", "su": "40 kPa"}
    sand = {"thickness": "9 m", "effective_weight": "10 kN/m**3", "delta": "30 deg", "Nq": 40}
    soil = [clay, sand | {"f_max": "96 kPa", "q_max": "9.6 MPa"}]
    result = run(
        [{"id": "P", "type": "pile", "section": LEG, "length": "20 m", "soil": soil, "forces": [{"N": "1 kN"}]}]
    )
    # p reaches su at 5 m, and alpha reaches 1 at 20 m.
    friction = 0.5 * 40 * 5 / 1.25 + 0.5 * sqrt(40 * 8) * (20**1.5 - 5**1.5) / 1.5
    found = result["P"]["pile_axial"]
    assert found["Q_t"].m_as("kN") == pytest.approx(pi * 0.8 * friction, rel=2e-4)
    assert found["Q_p"].m_as("kN") == pytest.approx(9 * 40 * pi * 0.16)
    assert_traces(result)


@pytest.mark.parametrize(("closed_end", "status"), [(False, "not_checked"), (True, "pass")])
def test_a_short_open_pile_cannot_count_on_its_plug(closed_end, status):
    sand = {"thickness": "9 m", "effective_weight": "10 kN/m**3", "delta": "30 deg", "Nq": 40}
    pile = {"id": "P", "type": "pile", "section": LEG, "length": "6 m", "closed_end": closed_end}
    soil = [sand | {"f_max": "96 kPa", "q_max": "9.6 MPa"}]
    assert run([pile | {"soil": soil, "forces": [{"N": "-600 kN"}]}]).status == status
