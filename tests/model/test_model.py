import math

import numpy as np
import pytest

import esquadro
from esquadro import InputError, Polygon, Rectangle, Tee
from helpers import NBR, beam_section, faults, rc


def points(*pairs):
    return [[f"{y} mm", f"{z} mm"] for y, z in pairs]


def test_all_faults_are_listed_together_each_in_its_place():
    found = faults(
        standards=["nbr6118:2041"],
        materials={"weak": {"type": "concrete", "fck": "30 kPa"}},
        sections={"S": beam_section(h="0 cm", stirups={}), "T": beam_section(concrete="weak")},
        members=[rc("beam", "S", id="V1"), rc("baem", "T", id="V1"), rc("beam", beam_section(rebar="CA-5O"), id="V2")],
    )
    for expected in (
        "standards: unknown standard 'nbr6118:2041'; did you mean 'nbr6118:20",
        "id: 'V1' is used 2 times",
        "materials.weak.fck: 0.03 MPa is out of range",
        "sections.S.h: 0 mm is out of range",
        "sections.S.stirups: unknown field 'stirups'; did you mean 'stirrups'",
        "members.V1.type: unknown member type 'rc_baem'; did you mean 'rc_beam'",
        "members.V2.section.rebar: unknown rebar 'CA-5O'; did you mean 'CA-50'",
    ):
        assert sum(fault.startswith(expected) for fault in found) == 1, (expected, found)
    assert len(found) == 7  # nothing again for what names a faulty thing


@pytest.mark.parametrize(
    ("member", "message"),
    [
        (rc("beam", beam_section(bars=[{"y": "20 cm", "z": "0 cm", "diameter": "10 mm"}])), "outside the concrete"),
        (rc("beam", beam_section(bars=[{"y": "0 cm", "z": "0 cm"}])), "either `diameter` or `area`"),
        (rc("beam", beam_section(bars={"cover": "3 cm", "bottom": "12 x 25 mm"})), "do not fit in one layer"),
        (rc("beam", beam_section(rebar=None, stirrups=None)), "name the steel"),
        (rc("beam", beam_section(), length="3 mm"), "check the unit"),
        (rc("beam", beam_section(), d="70 cm"), "does not fit in the section"),
        (rc("beam", beam_section(), {"x": "7 m", "My": "1 kN*m"}, length="6 m"), "beyond the member's length"),
        (rc("beam", beam_section(), {"limit_state": "sls"}), "'characteristic'"),
        (rc("beam", beam_section(), waivers={"sheer": "why"}), "did you mean 'shear'"),
        (rc("beam", beam_section(), waivers={"shear": " "}), "needs its reason"),
        (rc("beam", beam_section(), analysis="none") | {"forces": []}, "unknown analysis"),
        (rc("column", beam_section(), two_way=True), "unknown field"),
    ],
)
def test_a_faulty_member_is_refused(member, message):
    (fault,) = faults(members=[member])
    assert fault.startswith("members.M.")
    assert message in fault


def test_unknown_parameters_and_annexes_are_refused():
    found = faults(
        parameters={NBR: {"gama_c": 1.5}, "en1992-1-1:2004": {"annex": "XX"}}, members=[rc("beam", beam_section())]
    )
    assert "did you mean 'gamma_c'" in found[0]
    assert "unknown annex 'XX'" in found[1]


def test_a_file_that_writes_decimal_commas_refuses_a_point_before_three_digits():
    (fault,) = faults(members=[rc("beam", beam_section(), {"My": "1.200 kN*m"}, length="6,5 m")])
    assert "ambiguous" in fault
    assert not faults(members=[rc("beam", beam_section(), {"My": "1.200 kN*m", "case": "1,4 G"}, length="6.5 m")])


@pytest.mark.parametrize(
    ("outline", "holes"),
    [
        (points((0, 0), (100, 100), (100, 0), (0, 100)), []),
        (points((0, 0), (100, 0), (200, 0)), []),
        (points((0, 0), (100, 0), (100, 0), (0, 100)), []),
        (points((0, 0), (100, 0), (0, 100)), [points((200, 200), (300, 200), (200, 300))]),
        (points((0, 0), (100, 0), (0, 100)), [points((10, 10), (200, 10), (10, 50))]),
    ],
)
def test_an_outline_that_is_no_area_is_refused(outline, holes):
    with pytest.raises(InputError):
        Polygon(points=outline, holes=holes)


@pytest.mark.parametrize("step", [1, -1])
def test_a_polygon_has_the_closed_forms_of_its_shape_wherever_it_lies(step):
    tee = Tee(bf="800 mm", hf="100 mm", bw="200 mm", h="600 mm")
    corners = [(1e5 + 1e3 * y, 2e5 + 1e3 * z) for y, z in zip(tee.outline_y, tee.outline_z, strict=True)][::step]
    polygon = Polygon(points=points(*corners, corners[0]))
    for name in ("A", "Iy", "Iz", "perimeter"):
        assert getattr(polygon, name) == pytest.approx(getattr(tee, name), rel=1e-9)
    assert polygon.z_c - 200 == pytest.approx(tee.z_c)


def places(section):
    return [(round(bar.y * 1e3, 1), round(bar.z * 1e3, 1)) for bar in section.bars]


def test_bars_are_laid_out_inside_the_stirrups():
    layout = {"cover": "30 mm", "bottom": ["3 x 20 mm", "2 ø 16 mm"], "top": "2 x 10 mm", "sides": "1 x 8 mm"}
    assert places(Rectangle(**beam_section(bars=layout))) == [
        (-77, -252), (0, -252), (77, -252), (-79, -209), (79, -209), (-82, 257), (82, 257), (-83, 24), (83, 24),
    ]  # fmt: skip


def test_bars_at_a_spacing_have_the_area_of_the_strip():
    slab = Rectangle(**beam_section(b="1 m", h="12 cm", stirrups=None, bars={"cover": "2 cm", "top": "10 mm c/ 15 cm"}))
    assert sum(bar.area * bar.count for bar in slab.bars) == pytest.approx(math.pi * 0.005**2 / 0.15)
    assert np.diff([bar.y for bar in slab.bars]) == pytest.approx(0.15)


def test_bars_go_round_a_perimeter():
    column = Rectangle(**beam_section(b="30 cm", stirrups=None, bars={"cover": "4 cm", "perimeter": "10 x 20 mm"}))
    assert {y for y, _ in places(column)} == {-100, 0, 100}
    assert {z for _, z in places(column)} == {-250, -83.3, 83.3, 250}
    pile = esquadro.Circle(d="50 cm", concrete="C30", rebar="CA-50", bars={"cover": "4 cm", "perimeter": "7 x 20 mm"})
    assert [math.hypot(*place) for place in places(pile)] == pytest.approx([200] * 7, abs=0.1)


def test_a_record_is_frozen_and_replace_validates():
    section = Rectangle(**beam_section())
    with pytest.raises(ValueError, match="frozen"):
        section.b = "1 m"
    assert section.replace(b="40 cm").b == pytest.approx(0.4)
    assert section.bars[0].replace(area="1 cm**2").diameter == pytest.approx(math.sqrt(4e-4 / math.pi))
    with pytest.raises(InputError, match="outside the concrete"):
        section.replace(h="20 cm", bars=section.bars)


def test_a_changed_section_lays_its_bars_out_again():
    changed = Rectangle(**beam_section()).replace(concrete="C40").replace(h="80 cm")
    assert changed == Rectangle(**beam_section(concrete="C40", h="80 cm"))
