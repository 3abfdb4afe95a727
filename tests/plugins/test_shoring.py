"""Shoring towers against closed forms, and against the frame that they export."""

from math import pi

import pytest

from esquadro import InputError, Model, check
from esquadro.model import CHS
from esquadro_plugins.shoring import ShoringTower

TUBE = CHS(d="48 mm", t="3.35 mm", steel="MR250")
TOWER = ShoringTower(id="T", bays=["1.5 m", "1 m"], lifts=3, lift_height="1 m", post=TUBE, P="10 kN")


def checked(tower, *analyses):
    return check(Model(standards=["oliveira-junior:2018"], members=[tower], analyses=analyses))


@pytest.mark.parametrize(
    ("top", "alpha_cr"), [("fixed", pi**2 * 200e9 * TUBE.Iy / 9 / 10e3), ("15 kN/m", 15 * 3 / 30)], ids=["euler", "kL"]
)
def test_hinged_posts_buckle_as_struts(top, alpha_cr):
    stability = checked(TOWER.replace(joint_stiffness="0 kN*m/rad", top=top))["T"]["stability"]
    assert stability["alpha_cr"] == pytest.approx(alpha_cr, rel=2e-3)
    assert stability["k_tower"].magnitude == 0


def test_a_mechanism_fails():
    result = checked(TOWER.replace(joint_stiffness="0 kN*m/rad"))["T"]
    assert (result["stability"].status, result["post"].status) == ("fail", "not_checked")


def test_a_weak_ledger_fails_though_the_posts_hold():
    ledger = CHS(d="48 mm", t="3.35 mm", steel={"fy": "60 MPa", "fu": "100 MPa"})
    result = checked(TOWER.replace(ledger=ledger, horizontal_ratio=0.05))["T"]
    assert (result["post"].status, result["ledger"].status) == ("pass", "fail")


@pytest.mark.parametrize("top", ["fixed", "40 kN/m"])
def test_the_exported_frame_is_the_one_checked(top):
    joints = {"joint_stiffness": "50 kN*m/rad", "head_stiffness": "u_head"}
    tower = TOWER.replace(diagonal=TUBE, braced=[False, True], top=top, **joints)
    result = checked(tower, tower.frame(), tower.frame("buckling").replace(id="modes"))
    assert result["modes"]["vertical.alpha_cr"] == pytest.approx(result["T"]["stability"]["alpha_cr"], rel=1e-3)
    values = result["T-frame"].values.plain()
    least = min(value for name, value, _ in values if ".post-" in name and name.endswith(".N"))
    assert least == pytest.approx(result["T"]["post"]["N_min"].m_as("kN"))


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"top": "fixd"}, "'fixed'"), ({"top": "-1 kN/m"}, "negative"), ({"braced": [True, True]}, "diagonal")],
)
def test_a_faulty_tower_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        TOWER.replace(**changes)


def test_a_held_tower_just_below_its_euler_load_fails():
    N_cr, N_pl = pi**2 * 200e9 * TUBE.Iy / 9, TUBE.A * 250e6
    result = checked(TOWER.replace(joint_stiffness="0 kN*m/rad", top="fixed", P=f"{0.95 * N_cr} N"))["T"]
    assert (result["stability"].status, result["post"].status, result.status) == ("pass", "pass", "fail")
    # Curve c, as the smaller root of the Perry equation.
    b = N_pl + N_cr * (1 + 0.49 * ((N_pl / N_cr) ** 0.5 - 0.2))
    N_b = (b - (b**2 - 4 * N_pl * N_cr) ** 0.5) / 2
    assert result.utilisation == pytest.approx(0.95 * N_cr * 1.1 / N_b, rel=2e-3)
