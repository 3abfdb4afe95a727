"""Rails against the statics of a simple span, and gauges against Hooke's law."""

import numpy as np
import pytest

from esquadro import InputError, Model, check
from esquadro.model import AngleSection, Rectangle
from esquadro.testing import assert_traces
from esquadro_plugins.lifts import GuideRail, LiftCar, StrainGauge

CAR = LiftCar(
    id="car", mass="300 kg", floor_area="0.5 m**2", deceleration="1 m/s**2", eccentricity="-0.2 m", roller_spacing="2 m"
)
BAR = Rectangle(b="16 mm", h="60 mm", steel="S235")
RAIL = GuideRail(id="R", analysis="car", section=BAR, axis="y", length="5 m", suspended=True)
GAUGE = StrainGauge(id="G", E="200 GPa", strains=[400e-6])


def checked(*rails):
    return check(Model(standards=["melo:2018"], analyses=[CAR], members=rails))


def reduced(gauge):
    result = check(Model(analyses=[gauge]))
    assert_traces(result)
    return result["G"]


@pytest.mark.parametrize("L", [1.5, 3.0, 5.0])
def test_each_position_follows_statics_and_the_worst_is_the_envelope(L):
    rail, positions = RAIL.replace(length=f"{L} m"), np.arange(-2, L + 0.01, 0.25)
    result = checked(rail, *(rail.replace(id=f"at {a}", position=f"{a} m") for a in positions))
    F, x = result["car"]["F_roller"].m_as("N"), np.arange(0, L + 0.01, 0.25)

    def influence(a):
        return np.minimum(x * (L - a), a * (L - x)) / L * (0 <= a <= L)

    moments = [result[f"at {a}"]["stress"]["M_Ed"].m_as("N*m") for a in positions]
    assert moments == pytest.approx([F * abs(influence(a) - influence(a + 2)).max() for a in positions], abs=1e-9)
    assert max(moments) == pytest.approx(result["R"]["stress"]["M_Ed"].m_as("N*m"))


def test_a_kind_position_does_not_hide_the_worst():
    weak = RAIL.replace(axis="z", rails=1)
    result = checked(weak.replace(id="any"), weak.replace(position="1.5 m"), RAIL.replace(id="ok", position="1.5 m"))
    assert_traces(result)
    assert (result["R"]["stress"].status, result["R"].status) == ("pass", "fail")
    assert result["R"].utilisation == pytest.approx(result["any"].utilisation)
    assert (result["ok"].status, result["ok"].utilisation) == ("pass", result["ok"]["stress"].utilisation)


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({}, "not_checked"),
        ({"position": "1.5 m"}, "not_checked"),
        ({"model_factor": 1.2}, "pass"),
        ({"model_factor": 1.3}, "fail"),
        ({"measured_strain": 100e-6}, "pass"),
    ],
)
def test_the_default_margin_passes_no_rail_that_the_published_test_would_yield(fields, status):
    sigma = checked(RAIL)["R"]["stress"]["sigma"].m_as("MPa")
    parameters = {"melo:2018": {"gamma_M0": 235 / (1.24 * sigma)}}
    model = Model(standards=["melo:2018"], parameters=parameters, analyses=[CAR], members=[RAIL.replace(**fields)])
    assert check(model)["R"].status == status


def test_a_skew_rail_is_not_checked():
    angle = AngleSection(h="60 mm", b="60 mm", t="6 mm", steel="S235")
    assert checked(RAIL.replace(section=angle))["R"].status == "not_checked"


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"position": "6 m"}, "clear of the span"), ({"driven_rails": 3}, "exceeds"), ({"analysis": "cab"}, "car")],
)
def test_a_faulty_rail_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        checked(RAIL.replace(**changes))


@pytest.mark.parametrize("angles", [[0], [0, 90], [0, 60, 120], [0, 45, 90, 135]], ids=len)
def test_a_turned_rosette_finds_the_same_principal_stresses(angles):
    sigma_1, sigma_2 = 100, 0 if len(angles) == 1 else -40
    eps_1, eps_2 = (sigma_1 - 0.3 * sigma_2) / 200e3, (sigma_2 - 0.3 * sigma_1) / 200e3
    strains = [eps_1 * np.cos(a) ** 2 + eps_2 * np.sin(a) ** 2 for a in np.radians(angles)]
    for turn in (0, 23, -71):
        found = reduced(GAUGE.replace(strains=strains, angles=[f"{a + turn} deg" for a in angles]))
        principal = [found[name].m_as("MPa") for name in ("sigma_1", "sigma_2")]
        assert [*principal, found["theta_1"].m_as("deg")] == pytest.approx([sigma_1, sigma_2, turn], abs=1e-6)


def test_a_record_gives_its_peak_and_its_range(tmp_path):
    (table := tmp_path / "run.csv").write_text("t,G1\n0,0\n1,363\n2,-450\n3,10\n")
    record = {"file": str(table), "columns": ["G1"]}
    found = reduced(GAUGE.replace(strains=None, record=record | {"unit": "microstrain"}))
    assert [found[name].m_as("MPa") for name in ("sigma_x", "sigma_max", "range_x")] == pytest.approx(
        [-90, 72.6, 162.6]
    )
    assert found["reading"] == 3
    with pytest.raises(InputError, match="unit"):
        GAUGE.replace(strains=None, record=record)


@pytest.mark.parametrize(
    ("strains", "angles", "message"),
    [
        ([421], None, "out of range"),
        ([1e-4] * 3, None, "one for each"),
        ([1e-4] * 3, ["0 deg", "90 deg", "180 deg"], "three well-separated"),
        ([1e-4] * 2, ["0 deg", "45 deg"], "right angles"),
    ],
)
def test_a_faulty_gauge_is_refused(strains, angles, message):
    with pytest.raises(InputError, match=message):
        GAUGE.replace(strains=strains, angles=angles)
