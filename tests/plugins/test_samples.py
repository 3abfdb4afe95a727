"""The statistics of samples, and the conformity of bars."""

import math

import pytest

import esquadro
from esquadro.testing import assert_traces
from helpers import checked, faults

LNEC = "lnec-e450:2017"


def statistics(**fields):
    return {"id": "S", "type": "sample_statistics", **fields}


def values_of(**fields):
    result = esquadro.check(esquadro.Model(analyses=[statistics(**fields)]))
    assert_traces(result)
    return result["S"]


@pytest.mark.parametrize(("n", "k"), [(5, 3.400), (10, 2.568), (30, 2.080), (60, 1.933), (10**6, 1.647)])
def test_tolerance_factors(n, k):
    assert values_of(summary={"n": n, "mean": 10, "std": 1})["k"] == pytest.approx(k, abs=6e-4)


def test_the_prediction_factor_is_students():
    found = values_of(summary={"n": 10, "mean": "30 MPa", "std": "4 MPa"}, estimator="prediction", threshold="18 MPa")
    assert found["x_low"].magnitude == pytest.approx(30 - 4 * 1.8331 * math.sqrt(1.1), rel=1e-4)
    assert (found["beta"], found["p_f"]) == pytest.approx((3, 0.0013499), rel=1e-4)


def test_logarithms_are_of_the_first_values_unit():
    found = values_of(values=["1 cm2", "1000 mm**2", "0.01 m**2"], distribution="lognormal", threshold="100 mm2")
    assert (found["mu_ln"], found["sigma_ln"], found["beta"]) == pytest.approx((math.log(10), math.log(10), 1))
    assert found["mean"].to("cm**2").magnitude == pytest.approx(37)


def test_equal_values_fit_no_law():
    assert values_of(values=[0.1, 0.1, 0.1]).status == "not_checked"


def test_one_known_extreme_can_fail_a_lot_and_cannot_pass_it():
    def status(**extremes):
        summary = {"n": 10, "mean": "200 mm**2", "std": "2 mm**2", **extremes}
        return checked({"id": "L", "type": "rebar_sample", "diameter": "16 mm", "summary": summary}, LNEC).status

    assert (status(min="190 mm**2"), status(min="196 mm**2")) == ("fail", "not_checked")


def test_a_specimen_on_a_limit_conforms():
    limits = {6: (27.0265, 29.5735), 12: (107.915, 118.085), 16: (191.955, 210.045), 25: (468.905, 513.095)}
    lots = [
        {"id": str(d), "type": "rebar_sample", "diameter": f"{d} mm", "areas": [f"{S:.4f} mm**2" for S in areas]}
        for d, areas in limits.items()
    ]
    for check in (lot["individual_area"] for lot in esquadro.check(lots, LNEC)):
        assert (check.status, check["n_below"], check["n_above"]) == ("pass", 0, 0)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"values": ["1 kN", "2 m"]}, "values[1]"),
        ({"values": [1, -2], "distribution": "lognormal"}, "greater than zero"),
        ({"values": [1, 2], "estimator": "prediction", "confidence": 0.75}, "has no meaning"),
        ({"summary": {"n": 5, "mean": "20 degC", "std": "2 degC"}}, "in K"),
        ({}, "either `values` or `summary`"),
    ],
)
def test_refusals(fields, message):
    assert message in faults(analyses=[statistics(**fields)])[0]
