from math import pi, sqrt

import pytest

from esquadro import InputError, check
from esquadro.model import ColdFormedMember, Hat, LippedChannel, Model, Zed
from esquadro.testing import assert_traces
from esquadro_plugins.cold_formed import FiniteStrip

NBR, EN, NETWORK = "nbr14762:2010", "en1993-1-3:2006", "pinto-neto:2021"
STEEL = {"fy": "350 MPa", "fu": "420 MPa", "E": "200 GPa", "G": "76.923 GPa"}
SIZES = {"h": "150 mm", "b": "60 mm", "c": "20 mm", "t": "2 mm", "r": "2 mm"}


def shape(kind="lipped_channel", **changes):
    return {name: size for name, size in {"shape": kind, **SIZES, **changes}.items() if size}


def member(*forces, section=None, **fields):
    base = {"id": "M", "type": "cold_formed_member", "steel": STEEL, "length": "2 m"}
    return {**base, "section": section or shape(), "forces": forces, **fields}


def run(standard, *members, **tables):
    return check(Model.from_data({"standards": [standard], "members": members, **tables}))


def checks(standard, *forces, **fields):
    return {one.rule: one for one in run(standard, member(*forces, **fields))["M"].checks}


def value(holder, name):
    return next(number for other, number, _ in holder.values.plain() if other == name)


@pytest.mark.parametrize("kind", [LippedChannel, Zed, Hat])
def test_the_outline_is_the_mid_line_thickened(kind):
    section = kind(**SIZES, b2="50 mm", coating="0.1 mm")
    length = 148 + 58 + 48 + 2 * 19 - 4 * 3 * (2 - pi / 2)
    assert pytest.approx((length * 1.9e-6, length * 1.9**3 / 3e12), rel=1e-4) == (section.A, section.J)
    assert (section.y_min, section.z_min) == pytest.approx((-section.y_max, -section.z_max))
    assert 2 * section.z_max == pytest.approx(0.186 if kind is Hat else 0.1499)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("ue150x60x20x2,00", "lipped_channel"), ("Z90 150 × 60 × 20 × 2", "zed"), ("Cr 150x60x20x2.0", "hat")],
)
def test_a_name_spells_its_sizes(name, kind):
    spelt, stated = (ColdFormedMember(**member(section=section)).section for section in (name, shape(kind)))
    assert (spelt.shape, spelt.midline(), spelt.t) == (kind, stated.midline(), stated.t)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (shape(c="3 mm"), "shorter than its bend"),
        (shape(c="75 mm"), "reach the middle"),
        (shape(b2="8 mm"), "leaves no flat"),
        (shape(coating="1 mm"), "half of t"),
        ("IPE 200", "does not serve here"),
    ],
)
def test_impossible_sections_are_refused(section, message):
    with pytest.raises(InputError, match=message):
        ColdFormedMember(**member(section=section))


def test_finite_strips_need_forces_and_a_modulus():
    with pytest.raises(InputError, match="compression is negative"):
        FiniteStrip(id="A", section=shape(), steel=STEEL)
    with pytest.raises(InputError, match="no modulus"):
        check(Model(analyses=[FiniteStrip(id="A", section=shape(), steel="S355", N="-1 kN")]))


@pytest.mark.parametrize(("kind", "sense"), [("lipped_channel", 1), ("lipped_channel", -1), ("hat", -1)])
def test_the_critical_moment_under_Mz_meets_finite_strips(kind, sense):
    force, section = {"Mz": f"{sense} kN*m"}, shape(kind, h="80 mm", t="4 mm")
    strips = {"id": "A", "type": "finite_strip", "section": section, "steel": STEEL, "length": "12 m", **force}
    result = run(NBR, member(force, section=section, length="12 m"), analyses=[strips])
    lateral = next(one for one in result["M"].checks if one.rule == "lateral_torsional_buckling")
    assert value(lateral, "M_cr") == pytest.approx(value(result["A"], "M_cre"), rel=0.02)


def test_a_narrow_flange_in_compression_lowers_the_critical_moment_as_finite_strips_say():
    force, section = {"My": "-1 kN*m"}, shape(b2="45 mm")
    strips = {"id": "A", "type": "finite_strip", "section": section, "steel": STEEL, "length": "4 m", **force}
    result = run(NBR, member(force, section=section, length="4 m"), analyses=[strips])
    lateral = next(one for one in result["M"].checks if one.rule == "lateral_torsional_buckling")
    assert value(lateral, "M_cr") == pytest.approx(value(result["A"], "M_cre"), rel=0.05)


@pytest.mark.parametrize("standard", [NBR, EN])
def test_a_section_turned_over_under_the_opposite_moment_is_the_same(standard):
    forces = {"N": "-10 kN", "Mz": "-0.2 kN*m", "Vz": "30 kN", "Vy": "3 kN"}
    upright = checks(standard, {**forces, "My": "3 kN*m"}, section=shape(b2="50 mm"))
    turned = checks(standard, {**forces, "My": "-3 kN*m"}, section=shape(b="50 mm", b2="60 mm"))
    assert len(upright) > 10
    assert {rule: one.utilisation or 0 for rule, one in upright.items()} == pytest.approx(
        {rule: one.utilisation or 0 for rule, one in turned.items()}, rel=1e-6
    )


@pytest.mark.parametrize("standard", [NBR, EN])
def test_a_case_that_bends_both_ways_is_as_bad_as_its_worse_sense(standard):
    rows, plain = [{"x": "0 m", "Mz": "0.5 kN*m"}, {"x": "2 m", "Mz": "-0.45 kN*m"}], shape("channel", c=None)
    members = [member(*some, id=id, section=plain) for id, some in (("both", rows), ("a", rows[:1]), ("b", rows[1:]))]
    result = run(standard, *members)
    assert result["b"].utilisation > 1.1 * result["a"].utilisation
    assert result["both"].utilisation == pytest.approx(result["b"].utilisation)


@pytest.mark.parametrize("sense", [1, -1])
def test_a_stocky_channel_has_the_modulus_of_its_mid_line(sense):
    found = checks(EN, {"Mz": f"{sense} kN*m"}, section=shape("channel", h="64 mm", b="32 mm", t="4 mm", c=None))
    centroid = 30**2 / 120
    assert value(found["bending_z"], "W_eff_z") == pytest.approx((8 * 30**3 / 3 - 480 * centroid**2) / 22.5 / 1e3)


def test_a_web_that_its_flanges_cannot_hold_still_buckles_locally():
    section = shape("channel", h="160 mm", b="10 mm", c=None)
    found = checks(NBR, {"N": "-10 kN"}, section=section, length="0.2 m", method="direct_strength")
    supported = 4 * pi**2 * 200e3 / 10.92 * (2 / 158) ** 2 * 2 * 174 / 1e3
    assert 0.5 * supported < value(found["buckling"], "N_crl") < 1.1 * supported


def test_amplified_moments_and_eulers_load():
    first, second = (checks(NBR, {"N": "-50 kN", "My": "1 kN*m"}, amplify_moments=flag) for flag in (False, True))
    N_e = pi**2 * 200e9 * LippedChannel(**SIZES).Iy / 4
    assert second["bending_y"].utilisation == pytest.approx(first["bending_y"].utilisation / (1 - 50e3 / N_e))
    assert checks(NBR, {"N": "-200 kN", "Mz": "0.01 kN*m"}, amplify_moments=True)["bending_z"].status == "fail"


def test_web_crippling_reports_the_worse_force():
    loads = [{"F": "5 kN", "x": "1 m", "bearing": "50 mm"}, {"F": "4 kN", "x": "1.975 m", "bearing": "50 mm"}]
    rows = [{"x": "0 m"}, {"x": "1 m", "My": "2 kN*m"}, {"x": "2 m"}]
    nbr, en = (checks(standard, *rows, concentrated_forces=loads) for standard in (NBR, EN))
    at_end = 4 * 4 * 0.35 * 0.86 * 2.75 * (1 - 0.02 * sqrt(71)) / 1.35
    assert nbr["concentrated_force"].utilisation == pytest.approx(4 / at_end)
    inside = (1.22 - 0.22 * 350 / 228) * (14.7 - 74 / 49.5) * 1.175 * 4 * 0.35
    expected = (en["bending_y"].utilisation + 5 / inside) / 1.25
    assert en["concentrated_force_moment"].utilisation == pytest.approx(expected)


@pytest.mark.parametrize("standard", [NBR, EN])
def test_the_deflection_of_a_whole_section(standard):
    rows = [{"limit_state": "frequent", "x": x, "My": "1 kN*m"} for x in ("0 m", "2 m")]
    found = checks(standard, *rows, section=shape(t="4 mm", r="0 mm"), span_ratio=250)
    outline = (60 * 150**3 - 52 * 142**3 - 4 * 110**3) / 12
    mid_line = 4 * 146**3 / 12 + 2 * 4 * 56 * 73**2 + 2 * 4 * 18 * (18**2 / 12 + 64**2)
    Iy = outline if standard == NBR else mid_line
    assert value(found["deflection"], "delta") == pytest.approx(1e6 * 2000**2 / (8 * 200e3 * Iy))


@pytest.mark.parametrize(
    ("standard", "force", "fields"),
    [
        (NBR, {"T": "0.01 kN*m"}, {}),
        (EN, {"T": "0.01 kN*m"}, {}),
        (NBR, {"N": "-1 kN"}, {"cantilever": True}),
        (EN, {"My": "1 kN*m"}, {"cantilever": True}),
        (EN, {"My": "1 kN*m"}, {"section": shape("hat")}),
        (NBR, {"N": "1 kN"}, {"steel": {"fy": "350 MPa", "fu": "360 MPa"}}),
        (NBR, {"My": "1 kN*m"}, {"section": shape(t="0.7 mm"), "waivers": {"proportions": "tested"}}),
        (EN, {"My": "1 kN*m"}, {"concentrated_forces": [{"case": "2", "F": "1 kN", "x": "1 m", "bearing": "5 cm"}]}),
        (NETWORK, {"N": "-1 kN"}, {}),
        (NETWORK, {"N": "-1 kN", "My": "1 kN*m"}, {"section": shape("hat", h="100 mm")}),
    ],
)
def test_what_is_not_covered_does_not_pass(standard, force, fields):
    assert run(standard, member(force, **fields))["M"].status == "not_checked"


@pytest.mark.parametrize("standard", [NBR, EN])
def test_the_rules_that_no_example_reaches_are_sound(standard):
    row = {"N": "5 kN", "Mz": "-0.1 kN*m", "Vy": "1 kN"}
    assert_traces(run(standard, member(row, section=shape("zed"), A_net="5 cm**2")))
