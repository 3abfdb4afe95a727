"""Arches against closed forms and against each other."""

import numpy as np
import pytest

from esquadro import InputError, Model, check
from esquadro.testing import assert_traces
from esquadro_plugins.masonry import MasonryArch

STONE = {"density": "2000 kg/m**3"}
ARCH = MasonryArch(id="A", masonry=STONE, span="8 m", rise="2 m", thickness="0.45 m", voussoirs=24)
FILL = {"level": "1.9 m", "density": "1800 kg/m**3"}
PIER = {"thickness": "2 m", "height": "3 m"}


def checked(arch, standard="heyman:1995"):
    return check(Model(standards=[standard], members=[arch]))["A"]


def surveyed(inner, outer, **fields):
    intrados, extrados = ([[f"{x:.9f} m", f"{z:.9f} m"] for x, z in points] for points in (inner, outer))
    return MasonryArch(id="A", intrados=intrados, extrados=extrados, **{"masonry": STONE} | fields)


def flat(**fields):
    x = np.linspace(0, 2, 9)
    return surveyed([(a, 0) for a in x], [(a, 0.3) for a in x], **fields)


def test_a_flat_arch_has_the_thrust_of_a_parabola_and_no_greatest():
    found = checked(flat(loads=[{"x": "1 m", "Fz": "-10 kN"}]))
    assert found["thrust"]["H_min"].m_as("N") == pytest.approx(2000 * 9.80665 * 0.3 * 4 / 8 / 0.3)
    assert "H_max" not in found["thrust"].values
    assert (found["collapse"].utilisation, "load_factor" in found["collapse"].values) == (0, False)


def test_a_flat_arch_crushes_with_half_its_depth_in_compression():
    found = checked(flat(masonry=STONE | {"fc": "2 MPa"}, loads=[{"qz": "-10 kN/m"}]))["collapse"]
    q = 8 * (2e6 * 0.3**2 / 4) / 2**2 - 2000 * 9.80665 * 0.3
    assert found["load_factor"] == pytest.approx(q / 10e3, rel=1e-4)


def test_where_friction_sets_the_thrust_the_pier_takes_it_at_its_highest():
    found = checked(flat(masonry=STONE | {"friction": 0.3}, abutment=PIER))
    assert found["thrust"]["H_min"].m_as("N") == pytest.approx(2000 * 9.80665 * 0.3 / 0.3)
    assert found["abutment"]["z_s"].m_as("m") == pytest.approx(0.3 - 0.15, rel=1e-3)
    assert "unsafe" in found["thrust"].notes[0]


def test_a_survey_of_a_circle_and_a_mirrored_load_give_the_circles_answers():
    common = {"fill": FILL, "abutment": PIER}
    circle = ARCH.replace(loads=[{"x": "2 m", "Fz": "-10 kN"}], **common)
    survey = surveyed(circle.profile.inner, circle.profile.outer, loads=[{"x": "6 m", "Fz": "-10 kN"}], **common)
    result = check(Model(standards=["heyman:1995"], members=[circle, survey.replace(id="S")]))
    first, second = ([check.utilisation for check in result[id].checks[1:]] for id in "AS")
    assert first == pytest.approx(second, rel=0.01)
    left, right = (result[id]["collapse"]["hinges"].m_as("deg") for id in "AS")
    assert (len(left), left) == (4, pytest.approx(-right[::-1]))


def test_the_worst_case_governs_and_a_collapse_load_is_just_carried():
    loads = [{"case": "light", "qz": "-1 kN/m", "from": "0 m", "to": "4 m"}, {"case": "heavy", "ax": -0.2}]
    collapse = checked(ARCH.replace(loads=loads))["collapse"]
    assert collapse.case == "heavy"
    at_limit = checked(ARCH.replace(loads=[{"ax": 0.2 * float(collapse["load_factor"])}]))
    assert at_limit["geometric_safety"]["geometric_factor"] == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "rule", "status"),
    [
        ({"rise": "5 m", "fill": FILL}, "thrust", "not_checked"),
        ({"abutment": PIER, "loads": [{"ax": 0.1}]}, "abutment", "not_checked"),
        ({"abutment": PIER, "loads": [{"x": "2 m", "Fz": "-900 kN"}]}, "abutment", "fail"),
        ({"abutment": {"thickness": "0.1 m", "height": "0.1 m"}}, "abutment", "fail"),
        ({"masonry": STONE | {"fc": "0.05 MPa"}, "loads": [{"ax": 0.01}]}, "collapse", "fail"),
    ],
)
def test_what_cannot_be_shown_to_stand_does_not_pass(changes, rule, status):
    result = check(Model(standards=["heyman:1995"], members=[ARCH.replace(voussoirs=8, **changes)]))
    assert result["A"][rule].status == status
    assert_traces(result)


def test_fill_stands_in_for_spandrel_walls():
    vault = ARCH.replace(rise="4 m", construction="timbrel", abutment=PIER, fill=FILL)
    assert checked(vault, "san-nicolas:1639")["haunches"].utilisation == pytest.approx(8 / 3 / 1.9)
    assert checked(vault.replace(fill=FILL | {"level": "2.7 m"}), "san-nicolas:1639").status == "pass"
    assert checked(vault.replace(construction=None), "san-nicolas:1639").status == "not_checked"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"radius": "5 m"}, "`span` and `rise`, or"),
        ({"thickness": None}, "thickness"),
        ({"loads": [{"x": "9 m", "Fz": "-1 kN"}]}, "misses the extrados"),
        ({"loads": [{"qz": "-1 kN/m", "ax": 0.1}]}, "one load"),
        ({"loads": [{"qz": "-1 kN/m", "from": "3 m", "to": "1 m"}]}, "beyond `from`"),
    ],
)
def test_a_faulty_arch_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        ARCH.replace(**changes)


def test_a_survey_inside_out_is_refused():
    with pytest.raises(InputError, match="block 1"):
        surveyed([(0, 0), (1, 0), (2, 0)], [(0, -1), (1, -1), (2, -1)])
