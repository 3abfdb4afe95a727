import pytest

from esquadro import InputError, check
from esquadro.model import Model
from esquadro.testing import assert_traces
from esquadro_plugins.en1993_1_5 import PlateBuckling, StiffenedPanel
from helpers import value

GIRDER = {"shape": "i", "h": "2080 mm", "b": "500 mm", "tw": "12 mm", "tf": "40 mm", "welded": True}
PLATE = {"shape": "rectangle", "b": "12 mm", "h": "2000 mm"}


def flats(*positions):
    return [{"position": f"{at} mm", "h": "120 mm", "t": "12 mm"} for at in positions]


def panel(force=None, section=GIRDER, **fields):
    forces = [{name: f"{size} kN" + "*m" * (name[0] in "MT") for name, size in (force or {}).items()}]
    return StiffenedPanel(id="P", section=section, steel="S355", length="3 m", forces=forces, **fields)


def checks(member):
    return {one.rule: one for one in check(Model(standards=["en1993-1-5:2006"], members=[member]))["P"].checks}


@pytest.mark.parametrize("section", [GIRDER, {**GIRDER, "b": "1200 mm", "tf": "20 mm", "h": "2040 mm"}, PLATE])
def test_a_panel_turned_over_under_the_opposite_moment_is_the_same(section):
    upright = checks(panel({"N": -900, "My": 16000, "Vz": 2400}, section, stiffeners=flats(300, 700, 1700)))
    turned = checks(panel({"N": -900, "My": -16000, "Vz": 2400}, section, stiffeners=flats(1700, 1300, 300)))
    assert upright["interaction"].utilisation > 0
    assert {rule: one.utilisation for rule, one in upright.items()} == pytest.approx(
        {rule: one.utilisation for rule, one in turned.items()}
    )


def test_a_plate_in_tension_is_whole():
    found = checks(panel({"N": 6000, "My": 400}, PLATE))
    assert found["direct_stress"].utilisation == pytest.approx((6e6 / 24000 + 4e8 / 8e6) / 355)


def test_a_stiffener_in_tension_does_not_stiffen():
    found = checks(panel({"My": -9000}, stiffeners=flats(500)))["direct_stress"]
    assert value(found, "alpha_e") == 0.21
    assert found.utilisation > checks(panel({"My": 9000}, stiffeners=flats(500)))["direct_stress"].utilisation


@pytest.mark.parametrize("N", [-3000, 3000])
def test_the_plastic_moment_loses_the_share_of_the_web_that_carries_N(N):
    found = checks(panel({"N": N, "My": 15000, "Vz": 1500}))["interaction"]
    depth = 3e6 / (355 * 12)
    assert value(found, "M_pl_Rd") == pytest.approx(355 * (500 * 40 * 2040 + 12 * (2000**2 - depth**2) / 4) / 1e6)


def test_a_given_critical_stress_settles_an_uneven_layout():
    uneven = {"section": PLATE, "stiffeners": flats(300, 900, 1500)}
    assert checks(panel({"N": -2000}, **uneven))["direct_stress"].status == "not_checked"
    assert value(checks(panel({"N": -2000}, **uneven, sigma_cr_p="300 MPa"))["direct_stress"], "sigma_cr_p") == 300


@pytest.mark.parametrize("force", ["Vy", "Mz", "T"])
def test_forces_out_of_the_plane_are_not_checked(force):
    assert checks(panel({"My": 100, force: 1}))["out_of_plane"].status == "not_checked"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"stiffeners": flats(1998)}, "clear of its edges"),
        ({"stiffeners": flats(500, 505)}, "clear of its edges"),
        ({"section": {**PLATE, "b": "2000 mm", "h": "12 mm"}}, "exchange them"),
        ({"section": "IPE 300"}, "is welded"),
    ],
)
def test_impossible_panels_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        panel(**fields)


def test_a_stiffener_by_its_properties_and_a_standards_modulus():
    beam = {"position": "500 mm", "A": "0 cm**2", "I": "1e5 cm**4"}
    plate = {"id": "A", "a": "1 m", "b": "1 m", "t": "10 mm", "steel": "S355", "sigma_top": "-1 MPa"}
    analysis = PlateBuckling(**plate, sigma_bottom="-1 MPa", stiffeners=[beam])
    found = check(Model(standards=["en1993-1-5:2006"], analyses=[analysis]))["A"]
    assert (value(found, "k_sigma"), value(found, "sigma_E")) == pytest.approx((16, 18.98), rel=1e-4)
    with pytest.raises(InputError, match="give either"):
        PlateBuckling(**plate, stiffeners=[{**beam, "h": "100 mm"}])


def test_a_stiffened_webs_given_critical_stress_does_not_excuse_its_bare_side():
    own, given = (checks(panel({"My": -9000}, stiffeners=flats(500), **f)) for f in ({}, {"sigma_cr_p": "900 MPa"}))
    assert value(own["direct_stress"], "rho_c") < 0.8
    assert given["direct_stress"].utilisation == own["direct_stress"].utilisation


def test_the_weaker_of_two_flats_is_the_column_whichever_way_up():
    strong, weak = {"h": "250 mm", "t": "25 mm"}, {"h": "60 mm", "t": "8 mm"}
    found = []
    for pair in ((strong, weak), (weak, strong)):
        two = [{"position": at, **flat} for at, flat in zip(("660 mm", "1340 mm"), pair, strict=True)]
        result = check(Model(standards=["en1993-1-5:2006"], members=[panel({"N": -4000}, PLATE, stiffeners=two)]))
        assert_traces(result)
        found.append(next(one for one in result["P"].checks if one.rule == "direct_stress"))
    assert value(found[0], "rho_c") <= value(found[0], "rho_p")
    assert found[0].utilisation == pytest.approx(found[1].utilisation)
