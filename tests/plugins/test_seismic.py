"""The spectra and displacement-based design, against closed forms and their own equilibrium."""

from math import pi, sqrt

import numpy as np
import pytest

from esquadro import InputError, Model, check
from esquadro.testing import assert_traces
from esquadro_plugins.en1998 import SeismicSpectrum
from esquadro_plugins.priestley import DisplacementBased

SITE = SeismicSpectrum(id="site", agR="2 m/s**2", ground="C", spectrum_type=1)
COMMON = {"id": "D", "spectrum": {"Delta_D": "0.6 m", "TD": "4 s"}, "eps_y": 0.0025, "drift_limit": 0.02}
STOREYS = {"storey_heights": ["4 m", *["3 m"] * 5], "storey_masses": ["90 t", *["80 t"] * 4, "50 t"]}
BAYS = [{"length": "6 m", "depth": "0.6 m"}]
FRAME = DisplacementBased(system="frame", bays=BAYS, **COMMON, **STOREYS)
WALL = DisplacementBased(system="wall", wall_length="4 m", **COMMON, **STOREYS)
DUAL = WALL.replace(system="dual", bays=BAYS, beta_F=0.4)
PIER = DisplacementBased(system="pier", height="6 m", mass="400 t", diameter="1.8 m", **COMMON)


def values(item, annex=None):
    groups = {"analyses": [item]} if isinstance(item, SeismicSpectrum) else {"analyses": [SITE], "designs": [item]}
    result = check(Model(parameters={"en1998-1:2004": {"annex": annex}} if annex else {}, **groups))
    assert_traces(result)
    assert result[item.id].status == "pass"
    return {
        name: v.to_base_units().magnitude if hasattr(v, "units") else v for name, v in result[item.id].values.items()
    }


@pytest.mark.parametrize(("agR", "S"), [(0.5, 1.6), (2.5, 1.3), (5, 1)])
def test_the_portuguese_soil_factor_falls_with_the_acceleration(agR, S):
    assert values(SITE.replace(agR=f"{agR} m/s**2"), "PT")["S"] == pytest.approx(S)


def test_the_spectra_are_continuous_and_take_own_corners():
    spectrum = check(Model(analyses=[SITE.replace(S=1.3, TD="3 s")])).context.outcome("site")
    corners = np.array([0.2, 0.6, 3])
    assert spectrum.Se(corners - 1e-9) == pytest.approx([6.5, 6.5, 1.3])
    assert spectrum.Se(corners + 1e-9) == pytest.approx([6.5, 6.5, 1.3])
    assert spectrum.SDe(np.array([3, 4])) == pytest.approx(spectrum.Delta_D)
    assert spectrum.Sd(np.array([0, 4]), 4) == pytest.approx([2.6 * 2 / 3, 0.4])
    assert values(SITE.replace(period="0 s"))["Se"] == pytest.approx(2.3)
    with pytest.raises(InputError, match="must rise"):
        values(SITE.replace(TB="0.7 s"))


@pytest.mark.parametrize("design", [FRAME, WALL, DUAL, PIER], ids=lambda design: design.system)
@pytest.mark.parametrize("model", ["priestley_2007", "dwairi_kowalsky", "blandon_priestley", "priestley_2003"])
def test_forces_balance_and_the_damping_agrees_with_the_period(design, model):
    found = values(design.replace(damping_model=model))
    F = np.array([found[f"F_{n + 1}"] for n in range(len(design.storeys[0]))])
    assert (F.sum(), F @ design.storeys[0].cumsum()) == pytest.approx((found["V_base"], found["V_base"] * found["H_e"]))
    assert found.get("T_xi", found["T_e"]) == pytest.approx(found["T_e"])
    imposed = values(design.replace(damping_model=model, xi=found["xi"]))
    assert (imposed["V_base"], imposed["xi_model"]) == pytest.approx((found["V_base"], found["xi"]))


@pytest.mark.parametrize("storeys", [1, 4, 12])
def test_a_frames_hinges_take_the_overturning_moment(storeys):
    found = values(FRAME.replace(storey_heights=["3 m"] * storeys, storey_masses=["50 t"] * storeys))
    hinges = found["M_column_base"] + sum(found[f"M_beams_{n + 1}"] for n in range(storeys))
    assert hinges == pytest.approx(found["M_base"])


def test_a_dual_system_without_frames_is_a_wall():
    assert values(DUAL.replace(beta_F=0))["V_base"] == pytest.approx(values(WALL)["V_base"])


def test_a_slender_wall_stays_elastic_and_a_strain_limit_governs():
    slender = values(WALL.replace(wall_length="1.5 m"))
    assert (slender["theta_p"], slender["xi"]) == (0, 0.05)
    assert slender["Delta_top"] == pytest.approx(2 / 3 * 0.02 * 19)
    assert values(WALL.replace(theta_p_max=0.002))["Delta_top"] == pytest.approx(0.00125 * 19**2 / 3 + 0.002 * 19)


def test_an_elastic_pier_is_an_oscillator_up_to_the_plateau():
    pier = PIER.replace(ductility=1, C_p_delta=0)
    Delta = 2.35 * 0.0025 * 36 / 5.4
    assert values(pier)["V_base"] == pytest.approx(400e3 * (2 * pi / (4 * Delta / 0.6)) ** 2 * Delta)
    assert values(pier.replace(spectrum="site"))["V_base"] == pytest.approx(2.5 * 2.3 * 400e3)
    assert values(pier.replace(xi=0.15))["eta"] == pytest.approx(sqrt(0.5))


@pytest.mark.parametrize(
    ("design", "changes", "place"),
    [
        (FRAME, {"bays": None}, "bays"),
        (FRAME, {"wall_length": "4 m"}, "wall_length"),
        (FRAME, {"storey_masses": ["50 t"]}, "storey_masses"),
        (FRAME, {"drift_limit": 2}, "drift_limit"),
        (FRAME, {"spectrum": {"TD": "2 s"}}, "spectrum.Delta_D"),
        (FRAME, {"spectrum": "elsewhere"}, "designs.D.spectrum"),
        (WALL, {"beta_F": 0.3}, "beta_F"),
        (DUAL, {"beta_F": 0.75}, "beta_F"),
        (PIER, {"drift_limit": None}, "ductility"),
    ],
)
def test_refuses(design, changes, place):
    with pytest.raises(InputError) as error:
        values(design.replace(**changes))
    assert [fault.place for fault in error.value.faults] == [place]
