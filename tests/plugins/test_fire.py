"""Steel in fire: the critical temperature against the rules, what must not pass, and the two ways of heating."""

import numpy as np
import pytest

import esquadro
from esquadro import InputError
from esquadro.model import SteelMember
from esquadro.testing import assert_traces
from esquadro_plugins.fire import HeatTransferAnalysis, SteelHeating, laws
from helpers import numbers

STANDARD = "en1993-1-2:2005"
HEB = {"shape": "i", "h": "240 mm", "b": "240 mm", "tw": "10 mm", "tf": "17 mm", "r": "21 mm", "steel": "S355"}
BOX = {"shape": "rhs", "h": "200 mm", "b": "120 mm", "t": "8 mm", "r": "8 mm", "steel": "S355"}
TUBE = {"shape": "chs", "d": "168.3 mm", "t": "8 mm", "steel": "S355"}
CHANNEL = {"shape": "u", "h": "200 mm", "b": "75 mm", "tw": "8.5 mm", "tf": "11.5 mm", "r": "11 mm", "steel": "S235"}
ANGLE = {"shape": "angle", "h": "80 mm", "b": "80 mm", "t": "10 mm", "r": "10 mm", "steel": "S235"}
GIRDER = {"shape": "i", "h": "600 mm", "b": "200 mm", "tw": "7 mm", "tf": "20 mm", "welded": True, "steel": "S355"}
SPRAY = {"t": "15 mm", "conductivity": "0.12 W/(m*K)", "density": "350 kg/m**3", "specific_heat": "1200 J/(kg*K)"}
ISO = {"curve": "iso834", "duration": "30 min"}
WALL = {"shape": "rectangle", "b": "5 cm", "h": "20 cm"}


def member(*rows, id="m", **fields):
    forces = [{"case": f"F{number}", "limit_state": "fire", **row} for number, row in enumerate(rows)]
    return SteelMember(
        id=id, forces=forces, **{"section": HEB, "length": "3 m", "fire": {"temperature": "500 degC"}, **fields}
    )


def checked(*rows, **fields):
    return esquadro.check(member(*rows, **fields), STANDARD)["m"]


def values(item, standard=STANDARD):
    result = esquadro.check(item, standard)
    assert_traces(result)
    holders = (result[item.id], *result[item.id].checks)
    return numbers(*holders)


@pytest.mark.parametrize(
    ("section", "rows"),
    [
        (HEB, [{"N": "-300 kN", "My": "20 kN*m"}, {"N": "-900 kN", "My": "-50 kN*m"}, {"N": "500 kN"}]),
        (BOX, [{"N": "200 kN", "My": "25 kN*m"}]),
        (TUBE, [{"Vy": "100 kN", "Vz": "-80 kN"}]),
        (CHANNEL, [{"N": "-50 kN"}, {"My": "4 kN*m"}]),
        (ANGLE, [{"N": "-20 kN"}]),
    ],
)
def test_the_utilisation_is_one_at_the_critical_temperature(section, rows):
    theta_cr = values(member(*rows, section=section))["theta_cr"]
    hot = checked(*rows, section=section, fire={"temperature": f"{theta_cr} degC"})
    assert (hot.status, hot.utilisation) == ("pass", pytest.approx(1, abs=1e-4))


@pytest.mark.parametrize("fire", [ISO, ISO | {"protection": SPRAY}, ISO | {"protection": SPRAY | {"t": "80 mm"}}])
def test_the_steel_is_at_its_critical_temperature_after_t_fi(fire):
    found = values(member({"N": "-900 kN"}, fire=fire))
    heated = values(SteelHeating(id="h", section=HEB, fire=fire | {"duration": f"{found['t_fi']} min"}))
    assert heated["theta_a"] == pytest.approx(found["theta_cr"], abs=0.1)


def test_members_together_get_the_answers_that_they_get_alone():
    fires = [ISO, ISO | {"duration": "10 min", "sides": 3}, ISO | {"protection": SPRAY}, {"temperature": "600 degC"}]
    members = [
        member({"N": f"{N} kN", "My": "9 kN*m"}, id=f"m{N}{shape['shape']}{index}", section=shape, fire=fire)
        for N in (-100, -4000)
        for shape in (HEB, TUBE)
        for index, fire in enumerate(fires)
    ]
    together = esquadro.check(members, STANDARD)
    for one in members[::5]:
        alone = esquadro.check(one, STANDARD)[one.id]
        assert [check.values for check in alone.checks] == [check.values for check in together[one.id].checks]


def test_many_cases_get_the_critical_temperature_of_the_worst_alone():
    rows = [{"N": f"{-10 * number} kN", "My": "20 kN*m"} for number in range(1, 71)]
    many, one = (checked(*some)["critical_temperature"]["theta_cr"] for some in (rows, rows[-1:]))
    assert many == one


def test_a_member_that_fails_cold_in_any_case_has_no_critical_temperature():
    assert "theta_cr" not in values(member({"N": "100 kN"}, {"N": "5000 kN"}))


def test_a_fire_that_never_gets_hot_enough_gives_no_time():
    found = values(member({"N": "100 kN"}, fire=ISO | {"curve": "external"}))
    assert found["theta_cr"] > 680
    assert "t_fi" not in found


def test_steel_without_strength_fails():
    assert checked({"N": "-1 kN"}, fire={"temperature": "1200 degC"}).status == "fail"


def test_kappa_never_lifts_a_beam_above_its_cold_resistance():
    def resistance(temperature, kappa):
        return values(member({"My": "1 kN*m"}, L_b="0 m", fire={"temperature": temperature, "kappa": kappa}))["M_fi_Rd"]

    assert resistance("300 degC", 0.7) == resistance("20 degC", 1)
    assert resistance("600 degC", 0.7) == pytest.approx(0.47 / 0.7 * resistance("20 degC", 1))


@pytest.mark.parametrize(
    ("rows", "fields", "reason"),
    [
        ([{"N": "1 kN"}], {"fire": None}, "no `fire`"),
        ([{"N": "1 kN", "limit_state": "frequent"}], {}, "no row"),
        ([{"Mz": "1 kN*m"}], {}, "Mz and T"),
        ([{"T": "1 kN*m"}], {"section": TUBE}, "Mz and T"),
        ([{"Vz": "350 kN", "My": "10 kN*m"}], {}, "above half"),
        ([{"Vz": "480 kN", "N": "2000 kN"}], {}, "above half"),
        ([{"Vz": "-500 kN"}], {"section": GIRDER}, "buckles in shear"),
        ([{"Vz": "250 kN", "My": "10 kN*m"}], {"section": GIRDER, "L_b": "0 m"}, "buckles in shear"),
        ([{"My": "0.1 kN*m"}], {"section": ANGLE}, "angle"),
        ([{"N": "-1 kN"}], {"section": TUBE | {"concrete": "C30"}}, "filled"),
        ([{"N": "-1 kN"}], {"section": TUBE | {"t": "2 mm"}}, "class 4"),
        ([{"N": "-1 kN"}], {"cantilever": True}, "cantilever"),
    ],
)
def test_what_the_rules_do_not_cover_is_not_checked(rows, fields, reason):
    result = checked(*rows, **fields)
    assert result.status == "not_checked"
    assert any(reason in (check.reason or "") for check in result.checks)


@pytest.mark.parametrize(
    ("row", "section"), [({"Vz": "350 kN", "N": "500 kN"}, HEB), ({"Vz": "250 kN"}, GIRDER), ({"Vy": "500 kN"}, GIRDER)]
)
def test_a_shear_that_leaves_strength_enough_passes(row, section):
    assert checked(row, section=section).status == "pass"


def test_a_short_channel_twists_before_it_bends():
    check = checked({"N": "-100 kN"}, section=CHANNEL, L_cr_z="0.5 m")["fire_compression"]
    assert check["N_t_fi_Rd"] < check["N_fi_Rd"]
    assert check.utilisation == pytest.approx(100 / check["N_t_fi_Rd"].m_as("kN"))


def test_the_nominal_curves_follow_their_formulas():
    t = np.geomspace(0.001, 1440, 5000)
    table = np.array(laws.nominal_curves()["iso834"].points)
    np.testing.assert_allclose(np.interp(60 * t, *table.T) - 273.15, 20 + 345 * np.log10(8 * t + 1), atol=0.05)


def test_a_fire_that_cools_is_checked_at_its_hottest():
    curve = {
        "points": [["0 min", "20 degC"], ["20 min", "800 degC"], ["60 min", "20 degC"]],
        "convection": "35 W/(m**2*K)",
    }
    found = [
        values(SteelHeating(id="h", section=HEB, fire={"curve": curve, "duration": t}))
        for t in ("20 min", "40 min", "60 min")
    ]
    assert found[0]["theta_a"] < found[1]["theta_a"] == pytest.approx(found[2]["theta_a"], abs=0.1)


@pytest.mark.parametrize(("section", "sides"), [(TUBE, 4), (BOX, 4), (BOX, 3)])
def test_a_thin_tube_heats_alike_by_elements_and_as_a_whole(section, sides):
    fire = {"curve": "iso834", "duration": "15 min", "sides": sides}
    lumped = values(SteelHeating(id="h", section=section, fire=fire))
    field = values(HeatTransferAnalysis(id="f", section=section, fire=fire))
    assert field["theta_mean"] == pytest.approx(lumped["theta_a"], abs=3 if sides == 4 else 30)
    assert lumped["k_sh"] == 1


def test_a_wall_between_two_gases_follows_its_resistances():
    faces = {"top": {"temperature": "120 degC", "convection": "10 W/(m**2*K)"}, "bottom": "20 degC"}
    wall = HeatTransferAnalysis(
        id="w", section=WALL, material={"conductivity": "2 W/(m*K)"}, faces=faces, points={"P": ["0 cm", "10 cm"]}
    )
    assert values(wall)["P.theta"] == pytest.approx(70)


def test_the_stress_in_heated_steel_comes_from_its_own_laws():
    bar = {"shape": "circle", "d": "100 mm", "steel": "S355"}
    points = {"centre": ["0 mm", "0 mm"], "skin": ["50 mm", "0 mm"]}
    fields = {"faces": {"outer": "iso834"}, "stages": {"t": "5 min"}, "stress": "plane_strain", "refinement": 0.25}
    found = values(HeatTransferAnalysis(id="b", section=bar, points=points, **fields))
    # Timoshenko and Goodier: the hoop stress at the surface is E alpha (mean - surface) / (1 - nu).
    strain = np.diff(laws.thermal_strain(np.array([found["t.skin.theta"], found["t.theta_mean"]]) + 273.15)).item()
    assert found["t.skin.sigma_z"] == pytest.approx(210e3 * strain / 0.7, rel=0.05)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: member(fire={"curve": "iso-834", "duration": "1 h"}), "iso834"),
        (lambda: member(fire={"curve": "iso834"}), "duration"),
        (lambda: member(fire={"temperature": "500 degC", "protection": SPRAY}), "no meaning"),
        (lambda: member(fire=ISO | {"sides": 2}), "sides"),
        (lambda: HeatTransferAnalysis(id="f", section=WALL, fire=ISO), "material"),
        (lambda: HeatTransferAnalysis(id="f", section=HEB, fire={"curve": "iso834"}), "stages"),
        (lambda: HeatTransferAnalysis(id="f", section=HEB, fire=ISO | {"protection": SPRAY}), "protection"),
        (lambda: values(HeatTransferAnalysis(id="f", section=TUBE, faces={"top": "50 degC"})), "no such face"),
        (lambda: values(HeatTransferAnalysis(id="f", section=TUBE, fire=ISO, points={"P": ["0 m", "0 m"]})), "outside"),
    ],
)
def test_faulty_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
