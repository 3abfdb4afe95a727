"""The concrete rules exactly at their thresholds, and on the less usual shapes."""

import math

import pytest

import esquadro
from esquadro.testing import assert_traces
from esquadro.units import Length, Stress
from helpers import EN, NBR, bars, beam_section, checked, column_section, rc

BOTH = pytest.mark.parametrize("standard", [NBR, EN])
FCTM = 0.3 * 30 ** (2 / 3)


def tee(**changes):
    return beam_section(**{"shape": "tee", "b": None, "bf": "100 cm", "hf": "15 cm", "bw": "25 cm"} | changes)


def circle(d="40 cm"):
    return column_section(shape="circle", b=None, h=None, d=d)


def service(state, **forces):
    return {"limit_state": state, **forces}


def mm(check, *names):
    return [check[name].m_as("mm") for name in names]


def test_a_value_is_one_float_in_any_unit():
    assert {Stress.parse(text) for text in ("50 MPa", "5 kN/cm2", "50 N/mm2", "0.05 GPa", "50000 kN/m2")} == {50e6}
    for size in range(1, 200):
        assert Length.parse(f"{size} cm") == Length.parse(f"{size}0 mm") == Length.parse(f"{size / 100} m")


@BOTH
def test_the_round_off_of_an_export_is_no_force(standard):
    def statuses(zero):
        moment = f"{zero} kN*m"
        rows = [{"My": "90 kN*m", "T": moment}, {"My": moment, "Vz": "60 kN"}]
        rows += [service(state, My="50 kN*m", Mz=moment) for state in ("frequent", "quasi_permanent")]
        section = beam_section(bars={"cover": "35 mm", "bottom": "3 x 20 mm"})
        beam = rc("beam", section, *rows, exposure=["II", "XC3"], creep=2)
        return {check.rule: check.status for check in checked(beam, standard).checks}

    assert statuses(-3.55e-15) == statuses(0)


def test_a_round_column_exactly_at_a_limit_of_slenderness_is_within_it():
    sizes = range(30, 101, 2)
    members = [
        rc("column", circle(f"{d} cm"), {"N": "-900 kN"}, id=f"{d} {limit}", length=f"{limit * d / 4} cm")
        for d in sizes
        for limit in (35, 90)
    ]
    result = esquadro.check(members, NBR)
    for d in sizes:
        assert result[f"{d} 35"]["second_order"]["M_tot_y"].magnitude == 0
        assert result[f"{d} 90"]["second_order"].utilisation is not None


def test_sizes_exactly_at_their_limits():
    beam = checked(rc("beam", beam_section(b="22 cm", h="55 cm"), {"My": "9 kN*m"}, L_b="11 m"))
    assert beam["lateral_stability"].status == "pass"
    assert "skin_reinforcement" not in [check.rule for check in checked(rc("beam", beam_section(), {})).checks]
    section = column_section(b="19 cm", h="95 cm", concrete="C50")
    column = checked(rc("column", section, {"N": "-900 kN"}, length="1 m"))
    assert column["dimensions"].status == "pass"
    assert [column["bending_axial"][name] for name in ("gamma_n", "eps_cu")] == pytest.approx([1, 0.0035])


@pytest.mark.parametrize(("cover", "diameter"), [(25, 10), (35, 10), (24, 12), (26, 8), (32, 16), (20, 10)])
def test_bars_exactly_five_covers_apart_are_closely_spaced(cover, diameter):
    spacing = 5 * cover + 2.5 * diameter
    layout = {"cover": f"{cover} mm", "bottom": f"{diameter} mm @ {spacing} mm"}
    section = beam_section(b="1 m", h="20 cm", bars=layout, stirrups=None)
    slab = rc("slab", section, service("quasi_permanent", My="15 kN*m"), creep=2, exposure="XC1")
    check = checked(slab, EN)["crack_width"]
    assert mm(check, "s_r_max") == pytest.approx([3.4 * cover + 0.17 * diameter / check["rho_eff"]])


@pytest.mark.parametrize("diameter", [8, 10, 12, 16])
def test_a_hook_with_exactly_three_diameters_of_cover(diameter):
    section = beam_section(b="50 cm", bars={"cover": f"{3 * diameter - 8} mm", "bottom": "2 x 16 mm"})
    hook = {"diameter": f"{diameter} mm", "length": "1 m", "hook": True}
    result = esquadro.check([rc("beam", section, {}, anchorage=hook)], [NBR, EN])["M"]
    assert (result[f"{NBR}/anchorage"]["alpha"], result[f"{EN}/anchorage"]["alpha_1"]) == (0.7, 1)


@BOTH
def test_a_twisted_tee_needs_bars_all_round_its_web(standard):
    def spacing(**layout):
        section = tee(bars={"cover": "35 mm", "bottom": "3 x 20 mm"} | layout)
        return checked(rc("beam", section, {"T": "9 kN*m"}), standard)["bar_spacing"]

    open_sides = spacing(top="2 x 20 mm")
    assert (open_sides.status, mm(open_sides, "face_spacing")) == ("fail", pytest.approx([600 - 2 * 53]))
    assert spacing(sides="1 x 10 mm").reason == "torsion needs a bar in each corner"
    assert spacing(top="2 x 20 mm", sides="1 x 10 mm").status == "pass"


def test_the_stem_of_a_tee_column_needs_bars_along_it():
    flange = [(y, z, 16) for y in (-200, -75, 75, 200) for z in (300, 230)]
    section = tee(bf="50 cm", hf="20 cm", h="70 cm", bars=bars(*flange, (-75, -300, 16), (75, -300, 16)))
    check = checked(rc("column", section, {"N": "-900 kN"}, length="2 m"))["bar_spacing"]
    assert (check.status, mm(check, "face_spacing")) == ("fail", pytest.approx([530]))


@BOTH
def test_a_tee_without_overhangs_is_its_rectangle(standard):
    def ratios(section):
        beam = rc("beam", section, {"My": "90 kN*m", "Vz": "60 kN", "T": "9 kN*m"}, exposure=["II", "XC3"])
        result = checked(beam, standard)
        return [result[rule].utilisation for rule in ("cover", "stirrups", "bar_spacing", "min_reinforcement")]

    assert ratios(tee(bf="25 cm")) == pytest.approx(ratios(beam_section()))


@BOTH
def test_pure_torsion_on_a_circle_needs_its_wall_and_no_width(standard):
    wall = {"t_ef": "10 cm", "A_k": "700 cm**2", "u_k": "94 cm"}
    check = checked(rc("beam", circle(), {"T": "20 kN*m"}, **wall), standard)["torsion"]
    assert check["Asw_s_torsion"].m_as("mm") == pytest.approx(20e6 / (2 * 70e3 * 500 / 1.15))
    with_shear = checked(rc("beam", circle(), {"T": "20 kN*m", "Vz": "1 kN"}, **wall), standard)
    without_wall = checked(rc("beam", circle(), {"T": "20 kN*m"}, {"My": "9 kN*m"}), standard)
    assert with_shear["torsion"].status == without_wall["torsion"].status == "not_checked"
    assert "error" not in [check.status for check in without_wall.checks]


@BOTH
def test_members_that_lack_the_bars_or_the_ties_fail(standard):
    central = beam_section(bars=bars((0, -100, 25)))
    assert checked(rc("beam", central, {"T": "1 kN*m"}), standard)["torsion"].status == "fail"
    rows = [service(state, My="-5 kN*m") for state in ("frequent", "quasi_permanent")]
    hogging = rc("beam", central, *rows, d="55 cm", creep=2, exposure=["II", "XC3"])
    assert checked(hogging, standard)["crack_width"].status == "fail"
    one_leg = column_section(stirrups={"diameter": "8 mm", "legs": 1, "spacing": "10 cm"})
    assert "closed" in checked(rc("column", one_leg, {"N": "-9 kN"}), standard)["stirrups"].reason


def test_a_small_moment_does_not_choose_the_sense_of_the_imperfection():
    section = column_section(bars=bars((-100, -150, 25), (100, -150, 25), (-100, 150, 12), (100, 150, 12)))
    found = [
        checked(rc("column", section, {"N": "-2000 kN", "My": f"{My} kN*m"}, length="2 m", creep=0), EN)["second_order"]
        for My in (0, 0.01, -0.01)
    ]
    assert [check.utilisation for check in found] == pytest.approx([found[0].utilisation] * 3, rel=1e-3)


def test_a_tie_needs_the_steel_that_takes_its_cracking_force():
    section = column_section(h="30 cm", bars={"cover": "30 mm", "perimeter": "4 x 12 mm"})
    check = checked(rc("beam", section, service("quasi_permanent", N="50 kN")), EN)["crack_control"]
    assert check.utilisation == pytest.approx(FCTM * 300**2 / 500 / (144 * math.pi))


def test_the_bars_of_a_tee_are_spread_over_its_web():
    lumped = [{"y": "0 mm", "z": "-250 mm", "diameter": "20 mm", "count": 3}]
    beam = rc("beam", tee(bars=lumped), service("quasi_permanent", My="90 kN*m"), creep=2, exposure="XC3")
    assert mm(checked(beam, EN)["crack_width"], "s") == pytest.approx([250 / 3])


def test_a_hogging_tee_in_service():
    """The web is compressed, so the cracked section is a rectangle's."""
    section = tee(bars=bars((-300, 250, 16), (0, 250, 16), (300, 250, 16)))
    rows = [service(state, My="-90 kN*m") for state in ("frequent", "quasi_permanent")]
    result = esquadro.check([rc("beam", section, *rows, length="2 m", cantilever=True, exposure="II")], NBR)
    As, Ecs = 192 * math.pi, 0.875 * 5600 * 30**0.5

    def depth(ratio):
        return ratio * As / 250 * (math.sqrt(1 + 2 * 250 * 550 / (ratio * As)) - 1)

    stress, rho = 90e6 / (As * (550 - depth(15) / 3)), As / (2 * 240 * 150 + 240 * 170)
    width = 16 / (12.5 * 2.25) * stress / 210e3 * min(3 * stress / FCTM, 4 / rho + 45)
    assert mm(result["M"]["crack_width"], "w_k") == pytest.approx([width], rel=1e-5)
    area = 250 * 600 + 750 * 150
    top = (250 * 600 * 300 + 750 * 150 * 75) / area
    gross, x = (250 * 600**3 + 750 * 150**3) / 3 - area * top**2, depth(210e3 / Ecs)
    cracked, r = 250 * x**3 / 3 + 210e3 / Ecs * As * (550 - x) ** 2, min(1, 1.3 * FCTM * gross / top / 90e6) ** 3
    tip = 90e6 * 2000**2 / (4 * Ecs * (r * gross + (1 - r) * cracked)) * (3 - 0.68 * 0.996)
    assert mm(result["M"]["deflection"], "deflection", "deflection_limit") == pytest.approx([tip, 16], rel=1e-5)
    assert_traces(result)


def test_punching_at_a_round_column_with_studs():
    studs = {"area": "10 cm**2", "first": "10 cm", "spacing": "15 cm", "rows": 3}
    table = {"diameter": "50 cm", "d": "20 cm", "rho_1": 0.01, "rho_2": 0.01, "F": "800 kN", "studs": studs}
    section = beam_section(b="1 m", h="25 cm", bars=None, stirrups=None)
    result = esquadro.check([rc("slab", section, punching=table | {"M1": "30 kN*m", "M2": "-40 kN*m"})], [NBR, EN])
    strength, u_1 = 2 * 30 ** (1 / 3), 1300 * math.pi

    def stress(D):
        return (800e3 / (math.pi * D) + 0.6 * 50e6 / D**2) / 200

    nbr = stress(1300), 0.10 * strength + 1.5 * 1000 * 342.5 / (150 * u_1), stress(2100)
    en = stress(1300), 1.5 * 0.12 * strength, stress(1300) * 1300 / 1900
    for standard, expected in ((NBR, nbr), (EN, en)):
        check = result["M"][f"{standard}/punching"]
        assert [check[name].m_as("MPa") for name in ("v_Ed", "v_Rd_cs", "v_Ed_out")] == pytest.approx(expected)
    assert_traces(result)
