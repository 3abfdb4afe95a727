"""Fatigue: invariances, missing data, refusals and records."""

import numpy as np
import pint
import pytest

import esquadro
from esquadro import InputError
from esquadro.testing import assert_traces
from esquadro_plugins.fatigue import FatigueDetail, Rainflow, Train

STANDARD = "en1993-1-9:2005"
GIRDER = {"span": "9 m", "W": "7000 cm**3", "share": 0.5, "year": 2020, "end_year": 2050}
VEHICLES = [
    {"axle_load": "200 kN", "spacings": ["1 m", "1.7 m", "5 m", "3 m"]},
    {"axle_load": "120 kN", "spacings": ["2 m", "8 m", "1.1 m"], "count": 4},
]


def checked(**fields):
    result = esquadro.check(FatigueDetail(id="d", **{"category": "riveted", **fields}), STANDARD)
    assert_traces(result)
    return result["d"]


def row(train="type1", **fields):
    return {"train": train, "per_day": 10, "dynamic_factor": 1.1, "from": 1990, **fields}


def test_rotating_a_record_changes_no_damage():
    record = np.random.default_rng(2).normal(0, 30, 200)
    damages = [
        checked(history={"values": np.roll(record, k).tolist(), "unit": "MPa"}, repeats=1000).utilisation
        for k in (0, 1, 77)
    ]
    assert damages == pytest.approx([damages[0]] * 3, rel=1e-12)
    assert damages[0] > 0


@pytest.mark.parametrize("stress", ["normal", "shear"])
def test_a_record_does_the_damage_of_its_spectrum(stress):
    spectrum = [{"delta_sigma": size, "cycles": 1e5} for size in ("90 MPa", "30 MPa", "5 MPa")]
    history = [f"{value} MPa" for value in (0, 90, 40, 70, 50, 55, 10)]
    expected = checked(spectrum=spectrum, stress=stress).utilisation
    assert checked(history=history, repeats=1e5, stress=stress).utilisation == pytest.approx(expected)


def test_reversing_a_train_or_the_sign_of_the_line_changes_no_damage():
    reverse = [vehicle | {"spacings": vehicle["spacings"][::-1]} for vehicle in VEHICLES[::-1]]
    forwards, backwards = (checked(**GIRDER, trains={"t": t}, traffic=[row("t")]) for t in (VEHICLES, reverse))
    line = [["0 m", "0 MPa/kN"], ["4.5 m", f"{-0.5 * 9 / 28} MPa/kN"], ["9 m", "0 MPa/kN"]]
    hogging = checked(influence_line=line, year=2020, end_year=2050, trains={"t": VEHICLES}, traffic=[row("t")])
    assert forwards.utilisation > 0
    assert [backwards.utilisation, hogging.utilisation] == pytest.approx([forwards.utilisation] * 2)


def test_traffic_that_has_ended_leaves_no_remaining_life_to_report():
    values = checked(**GIRDER, traffic=[row(to=2020)]).checks[0].values
    assert values["D"] == values["D_past"] > 0
    assert "remaining_life" not in values


def test_the_range_under_load_model_71_spans_both_signs():
    def range_of(*ordinates):
        line = [[f"{20 * i} m", f"{ordinate} MPa/kN"] for i, ordinate in enumerate(ordinates)]
        return checked(influence_line=line, lambda_1=1, L_phi="20 m").checks[0]["delta_sigma_71"].m_as("MPa")

    apart = range_of(0, 0.02, 0, 0, 0) + range_of(0, 0, 0, -0.01, 0)
    assert range_of(0, 0.02, 0, -0.01, 0) == pytest.approx(apart)


def test_the_parameter_replaces_the_table_of_partial_factors():
    detail = FatigueDetail(id="d", category="80 MPa", k_s=0.9, delta_sigma_E2="36 MPa")
    result = esquadro.check(detail, STANDARD, parameters={STANDARD: {"gamma_Mf": 1.5, "gamma_Ff": 1.1}})
    assert result["d"].utilisation == pytest.approx(0.825)


def test_like_details_are_checked_together_as_they_are_alone():
    details = [
        *(FatigueDetail(id=f"t{n}", category="riveted", **GIRDER, traffic=[row(per_day=n)]) for n in (5, 50)),
        *(
            FatigueDetail(id=f"s{n}", category="90 MPa", spectrum=[{"delta_sigma": f"{n} MPa", "cycles": 1e6}])
            for n in (0, 20, 99)
        ),
        *(FatigueDetail(id=f"l{n}", category="90 MPa", span=f"{n} m", W="0.02 m**3", lambda_1=0.8) for n in (8, 12)),
    ]
    together = esquadro.check(details, STANDARD)
    assert_traces(together)
    assert [one.utilisation for one in together] == [
        esquadro.check(one, STANDARD)[one.id].utilisation for one in details
    ]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, "no loading"),
        ({"history": ["0 MPa", "90 MPa"]}, "repeats"),
        ({"lambda_1": 1, "delta_sigma_71": "40 MPa"}, "L_phi"),
        ({"lambda_1": 1, "span": "9 m"}, "influence line"),
        ({"traffic": [row()], "span": "9 m", "W": "1 m**3"}, "end_year"),
    ],
)
def test_missing_data_is_not_a_pass(fields, reason):
    result = checked(**fields)
    assert result.status == "not_checked"
    assert reason in result.governing.reason


def test_beside_an_equivalent_range_the_largest_one_is_checked_if_it_is_given():
    fields = {"delta_sigma_E2": "20 MPa", "steel": "S235"}
    assert [(check.rule, check.status) for check in checked(**fields).checks] == [("equivalent_stress", "pass")]
    assert checked(**fields, delta_sigma_max="400 MPa").utilisation == pytest.approx(400 / (1.5 * 235))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"delta_sigma_E2": "20 MPa", "history": ["0 MPa", "9 MPa"]}, "one loading"),
        ({"delta_sigma_E2": "20 MPa", "repeats": 5}, "no meaning"),
        ({"delta_sigma_E2": "20 MPa", "delta_sigma_max": "400 MPa"}, "yield strength"),
        ({"category": "71 kPa"}, "check the unit"),
        ({"history": ["0 MPa", 90]}, "value 2"),
        ({"history": {"values": [0, 90], "unit": "Pa"}}, "check the unit"),
        ({"history": {"values": [0, 90]}}, "unit is missing"),
        ({"traffic": [row("type9")]}, "unknown train"),
        ({"traffic": [row(speed="80 km/h")]}, "either"),
        ({"traffic": [row(to=1980)]}, "after"),
        ({"traffic": [row()], "year": 1950, "end_year": 1980}, "no traffic has begun"),
        ({"lambda_1": 1, "influence_line": [["2 m", "0 MPa/kN"], ["1 m", "1 MPa/kN"]]}, "rise"),
    ],
)
def test_faulty_details_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        FatigueDetail(id="d", **fields)


def test_a_record_comes_from_a_table_beside_the_model(tmp_path):
    (tmp_path / "gauge.csv").write_text("t [s];G1 [kN/cm2]\n0;0\n1;8,5\n2;-1,5\n3;0\n")
    model = tmp_path / "model.toml"
    model.write_text('[[analyses]]\nid = "r"\ntype = "rainflow"\nhistory = { file = "gauge.csv", column = "G1" }')
    assert esquadro.check(model)["r"]["range_max"].m_as("MPa") == pytest.approx(100)
    model.write_text(model.read_text().replace("G1", "G2"))
    with pytest.raises(InputError, match=r"history\.file.*G2"):
        esquadro.load(model)


def test_an_array_with_a_unit_is_a_record_and_a_model_survives_saving(tmp_path):
    record = Rainflow(id="r", history=pint.get_application_registry().Quantity(np.array([0, 2.0, 1, 3]), "kN/cm**2"))
    detail = FatigueDetail(id="d", category="riveted", **GIRDER, traffic=[row()])
    model = esquadro.Model(standards=[STANDARD], analyses=[record, Train(id="t", train="type4")], members=[detail])
    esquadro.save(model, tmp_path / "model.json")
    result = esquadro.check(tmp_path / "model.json")
    assert result["r"]["ranges"].m_as("MPa") == pytest.approx([10, 30])
    assert result["d"].utilisation == checked(**GIRDER, traffic=[row()]).utilisation


def test_a_constant_record_has_no_cycles():
    assert esquadro.check(Rainflow(id="r", history=["5 MPa"] * 3))["r"]["cycles"] == 0
    assert checked(history=["5 MPa"] * 3, repeats=10).utilisation == 0
