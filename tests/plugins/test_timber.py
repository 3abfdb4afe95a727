"""Timber against closed forms and the frame solver, and the inputs that could pass wrongly."""

import pytest

from esquadro import InputError, Model, check
from esquadro.model import Rectangle
from esquadro.testing import assert_traces
from esquadro_plugins.timber import TimberBeam, TimberMember

JOIST = Rectangle(b="120 mm", h="220 mm", timber="C18")
EI, EA = 9e9 * JOIST.Iy, 9e9 * JOIST.A
LOADS = [{"case": "G", "qz": "-1 kN/m"}, {"case": "Q", "qz": "-1.8 kN/m"}]
BEAM = TimberBeam(id="B", section=JOIST, length="5 m", service_class=1, L_cr_z="0 m", L_b="0 m", loads=LOADS)
ROD = {"area": "113 mm**2", "E": "200 GPa", "fyd": "435 MPa", "points": [["0 m", "-0.2 m"], ["5 m", "-0.2 m"]]}
PLATE = {"b": "120 mm", "t": "4 mm", "E": "210 GPa", "fyd": "275 MPa"}
POST = TimberMember(id="P", section=JOIST, length="3 m", service_class=1)


def checked(*members, **model):
    return check(Model(standards=["en1995-1-1:2004", "lima:2018"], members=members, **model))


def test_a_straight_rod_takes_the_force_of_a_tied_beam():
    found = checked(BEAM.replace(tendon=ROD | {"force": "10 kN"}))["B"]
    added = 0.2 * (350 + 2700) * 25 / 12 / EI / (1 / 22.6e6 + 1 / EA + 0.04 / EI)
    lasting = max(10e3, found["prestress"]["P_inf"].m_as("N"))
    assert found["steel_stress"]["P_Ed"].m_as("N") == pytest.approx(lasting + added)
    assert found["prestress"]["camber"].m_as("m") == pytest.approx(10e3 * 0.2 * 25 / 8 / EI)


def test_an_unjacked_plate_gives_the_transformed_section():
    found = checked(BEAM.replace(loads=LOADS[1:], plate=PLATE | {"jack_force": "0 kN"}))["B"]
    whole = EI + 0.112**2 / (1 / EA + 1 / (210e9 * 480e-6))
    assert found["deflection_instantaneous"]["w_inst"].m_as("m") == pytest.approx(5 * 1800 * 5**4 / 384 / whole)


def test_unlike_beams_in_one_batch_keep_their_answers_and_a_mirror_image_its_own():
    def beam(id, x, points):
        tendon = ROD | {"force": "8 kN", "points": [[f"{x} m", f"{z} m"] for x, z in points]}
        return BEAM.replace(id=id, tendon=tendon, loads=[*LOADS, {"case": "Q", "x": f"{x} m", "Fz": "-3 kN"}])

    left = beam("left", 1, [(0.3, 0), (1.5, -0.3), (4.1, 0.05)])
    right = beam("right", 4, [(0.9, 0.05), (3.5, -0.3), (4.7, 0)])
    together = checked(left, BEAM, BEAM.replace(id="C", plate=PLATE), BEAM.replace(id="D", tendon=ROD), right)
    assert_traces(together)
    alone = [check.utilisation for check in checked(left)["left"].checks]
    for id in ("left", "right"):
        assert [check.utilisation for check in together[id].checks] == pytest.approx(alone)
    for id in "CD":
        assert (together[id]["prestress"].status, together[id].status) == ("pass", "fail")
        assert together[id]["prestress"].utilisation == pytest.approx(1)


def test_uplift_is_not_relieved_by_a_factored_weight():
    bending = checked(BEAM.replace(loads=[LOADS[0], {"case": "Q", "qz": "3 kN/m"}]))["B"]["bending_axial"]
    assert (bending.case, bending["My"].m_as("kN*m")) == ("G+Q, G favourable", pytest.approx(-3.5 * 25 / 8))


def test_a_tendon_goes_slack_and_a_pressed_plate_is_not_checked():
    lifted = BEAM.replace(loads=[{"case": "Q", "qz": "1 kN/m"}])
    slack = checked(lifted.replace(tendon=ROD | {"force": "0.1 kN"}))["B"]
    assert slack["deflection_instantaneous"]["w_inst"].m_as("m") == pytest.approx(-5 * 1000 * 5**4 / 384 / EI)
    assert checked(lifted.replace(plate=PLATE | {"jack_force": "0 kN"}))["B"]["steel_stress"].status == "not_checked"


def test_the_deflection_fails_away_from_the_middle():
    found = checked(BEAM.replace(loads=[{"case": "Q", "x": "0.5 m", "Fz": "-20.5 kN"}]))["B"][
        "deflection_instantaneous"
    ]
    greatest = 20.5e3 * 0.5 * (25 - 0.25) ** 1.5 / (9 * 3**0.5 * 5 * EI)
    assert found["w_inst"].m_as("m") < 5 / 300
    assert (found.status, found.utilisation) == ("fail", pytest.approx(greatest / (5 / 300), rel=1e-3))


def test_loading_before_creep_can_fail_the_beam():
    beam = BEAM.replace(L_cr_y="0 m", L_cr_z="3 m", service_class=3, tendon=ROD | {"force": "20 kN"}, loads=LOADS[:1])
    factors = {"en1995-1-1:2004": {"gamma_G": 2.2}}
    first = checked(beam, parameters=factors)["B"]["buckling"]
    assert first["ratio_before_creep"] > first.utilisation
    assert any("before creep" in note for note in first.notes)
    factors["en1995-1-1:2004"]["gamma_M"] = 1.3 * 1.001 / float(first["ratio_before_creep"])
    second = checked(beam, parameters=factors)["B"]["buckling"]
    assert (second.status, second.case) == ("fail", "G, before creep")


def test_each_row_keeps_its_duration_without_a_name_of_its_own():
    rows = [{"My": "7 kN*m"}, {"My": "8 kN*m", "load_duration": "short_term"}]
    bending = checked(POST.replace(forces=rows).replace(L_b="0 m"))["P"]["bending_axial"]
    assert (bending["k_mod"], bending.utilisation) == (0.6, pytest.approx(7e3 / 968e-6 / (0.6 * 18e6 / 1.3)))


@pytest.mark.parametrize(("durations", "k_mod"), [({}, 0.6), ({"*": "long_term", "G+W": "short_term"}, 0.9)])
def test_a_frame_gives_the_forces_and_a_name_the_duration(durations, k_mod):
    frame = {
        "id": "F",
        "type": "frame",
        "method": "linear",
        "plane": "XZ",
        "nodes": {"A": ["0 m", "0 m", "0 m"], "B": ["2 m", "0 m", "0 m"]},
        "supports": {"A": ["ux", "uz", "ry"]},
        "elements": [{"id": "P", "nodes": ["A", "B"], "section": JOIST}],
        "loads": [{"case": "W", "node": "B", "Fz": "-1 kN"}],
        "combinations": {"G+W": {"W": 1.5}},
    }
    result = checked(POST.replace(length=None, analysis="F", load_durations=durations), analyses=[frame])
    assert result["F"]["G+W.B.uz"].m_as("m") == pytest.approx(-1500 * 8 / 3 / EI, rel=1e-3)
    assert result["P"]["bending_axial"]["k_mod"] == k_mod


def test_a_slender_section_on_its_side_is_not_passed():
    flat = POST.replace(section=JOIST.replace(b="300 mm", h="40 mm"), forces=[{"Mz": "3 kN*m"}])
    assert [checked(member)["P"].status for member in (flat, flat.replace(L_b="0 m"))] == ["not_checked", "pass"]


def test_a_design_strength_has_one_value_where_cases_of_two_durations_govern():
    rows = [{"case": "G", "N": "-60 kN"}, {"case": "W", "load_duration": "short_term", "My": "6 kN*m"}]
    found = checked(POST.replace(forces=rows))["P"]
    assert (found["bending_axial"].case, found["buckling"].case) == ("W", "G")
    strengths = [check["fc0d"].m_as("MPa") for check in found.checks if "fc0d" in check.values]
    assert strengths == [pytest.approx(0.9 * 18 / 1.3)]


def test_a_beam_without_loads_is_not_passed():
    assert checked(BEAM.replace(loads=None))["B"].status == "not_checked"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tendon": ROD, "plate": PLATE}, "one strengthening"),
        ({"tendon": ROD, "length": "4 m"}, "beyond the length"),
        ({"tendon": ROD | {"points": ROD["points"][::-1]}}, "must grow"),
        ({"loads": [{"case": "Q", "Fz": "-1 kN"}]}, "`x` and `Fz`"),
        ({"section": JOIST.replace(timber=None, concrete="C30")}, "section.timber"),
    ],
)
def test_a_faulty_beam_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        BEAM.replace(**changes)
