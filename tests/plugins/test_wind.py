"""Wind on frames against closed forms, and the printed pressures of Marin (2009)."""

from math import radians, sin, tan

import pytest

from esquadro import InputError, Model, check

SITE = {"id": "site", "type": "wind", "standard": "nbr6123:1988", "V0": "45 m/s", "terrain": "IV", "size_class": "B"}
# Class B in terrain IV: q = Q10 (z / 10 m)**0.25, from 5 m up.
Q10 = 0.613e-3 * (45 * 0.85 * 0.98) ** 2


def site(**fields):
    return check(Model(analyses=[SITE | fields]))["site"]


def test_pressures_agree_with_table_4_4_of_marin():
    printed = {4: 0.717, 8: 0.794, 12: 0.897, 16: 0.983, 20: 1.028, 24: 1.074}  # from S2 rounded to two decimals
    result = site(levels={f"z{z}": f"{z} m" for z in printed})
    assert {z: result[f"z{z}.q"].m_as("kPa") for z in printed} == pytest.approx(printed, rel=0.026)


@pytest.mark.parametrize(
    ("slope", "g"),
    [(2, 0), (4.5, tan(radians(3)) / 2), (12, tan(radians(9))), (31, (tan(radians(14)) + 0.31) / 2), (60, 0.31)],
)
def test_the_speed_up_on_a_hill(slope, g):
    result = site(hill={"slope": f"{slope} deg", "height": "40 m"}, levels={"z": "20 m"})
    assert result["z.S1"] == pytest.approx(1 + 2 * g)


def post(top, load, *others, **fields):
    frame = {
        "id": "F",
        "type": "frame",
        "nodes": {"A": ["0 m", "0 m", "0 m"], "B": top},
        "supports": {"A": ["ux", "uy", "uz", "rx", "ry", "rz"]},
        "elements": [
            {"id": "e", "nodes": ["A", "B"], "E": "200 GPa", "G": "80 GPa", "A": "50 cm**2", "density": "7850 kg/m**3"}
            | dict.fromkeys(("Iy", "Iz", "J"), "5000 cm**4")
        ],
        "loads": [{"case": "W", "wind": "site", "Ca": 1, "element": "e", "width": "1 m"} | load],
        "combinations": {"C": {"W": 1}},
    } | fields
    modal = [{k: v for k, v in frame.items() if k not in ("loads", "combinations")} | other for other in others]
    return check(Model(analyses=[SITE, frame, *modal]))["F"]


def test_a_tall_bar_takes_the_integral_of_the_pressure():
    F = Q10 * (5 * 0.5**0.25 + 8 * (6**1.25 - 0.5**1.25))
    M = Q10 * (12.5 * 0.5**0.25 + 100 / 2.25 * (6**2.25 - 0.5**2.25))
    result = post(["0 m", "0 m", "60 m"], {"direction": "90 deg"})
    assert (result["C.A.Fy"].m_as("kN"), result["C.A.Mx"].m_as("kN*m")) == pytest.approx((-F, M), rel=3e-4)
    whole = site(surfaces=[{"id": "s", "z": ["0 m", "60 m"], "area": "60 m**2", "Ca": 1}])
    assert (whole["F"].m_as("kN"), whole["M"].m_as("kN*m")) == pytest.approx((F, M))


def test_a_skew_bar_takes_only_the_normal_wind():
    result = post(["3 m", "0 m", "0 m"], {"direction": "30 deg"})
    assert result["C.A.Fy"].m_as("kN") == pytest.approx(-3 * Q10 * 0.5**0.25 * sin(radians(30)) ** 2)
    assert result["C.A.Fx"].m_as("kN") == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("height", "warned"), [("5 m", False), ("30 m", True)])
def test_a_long_period_is_warned_of(height, warned):
    result = post(["0 m", "0 m", height], {}, {"id": "modes", "method": "modal", "modes": 1})
    assert any("first period" in note for note in result.notes) == warned


@pytest.mark.parametrize(
    ("load", "fields", "message"),
    [
        ({"direction": "45 deg"}, {"plane": "XZ"}, "out of the plane"),
        ({"width": None}, {}, "no round tube"),
        ({"wind": "sight"}, {}, "did you mean 'site'"),
        ({"area": "1 m**2"}, {}, "an element takes a `width`"),
    ],
)
def test_a_faulty_load_is_refused(load, fields, message):
    with pytest.raises(InputError, match=message):
        post(["0 m", "0 m", "5 m"], load, **fields)
