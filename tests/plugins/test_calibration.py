"""Calibration against closed forms, and its tools against scipy."""

from math import pi, sqrt

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.stats import spearmanr

from esquadro import InputError, Model, check
from esquadro.design import Varied
from esquadro.rules import Context
from esquadro_plugins.calibration import esquadro_figures, search
from esquadro_plugins.calibration.correlation import assurance

EI, L, MASS = 210e9 * 8000e-8, 4.0, 2000.0
MAST = {
    "id": "mast",
    "type": "frame",
    "method": "modal",
    "plane": "XZ",
    "modes": 3,
    "nodes": {"A": ["0 m", "0 m", "0 m"], "B": ["0 m", "0 m", "4 m"]},
    "supports": {"A": ["ux", "uz"]},
    "springs": {"A": {"ry": "20 MN*m/rad"}},
    "elements": [{"id": "AB", "nodes": ["A", "B"], "E": "210 GPa", "A": "50 cm**2", "Iy": "8000 cm**4"}],
    "masses": {"B": "2 t"},
}
FOOTING = {"sets": "analyses.mast.springs.A.ry", "min": "1 MN*m/rad", "max": "50 MN*m/rad"}
AREA = {"sets": "analyses.mast.elements.AB.A", "min": "20 cm**2", "max": "120 cm**2"}


def sway(k):
    return f"{sqrt(1 / (L**3 / (3 * EI) + L**2 / k) / MASS) / (2 * pi)} Hz"


def model(**fields):
    design = {"id": "fit", "type": "calibration", "analysis": "mast", "measured": [{"f": sway(5e6)}], "population": 5}
    return Model(materials={"spare": {"type": "concrete", "fck": "30 MPa"}}, analyses=[MAST], designs=[design | fields])


class Plain:
    say = staticmethod(str)
    scale = staticmethod(lambda values, unit: values)
    label = staticmethod(lambda text, unit: text)


def test_screens_fits_tells_its_progress_and_draws():
    told = []
    made = model(
        sensors=["B.ux", "B.uz"],
        measured=[{"f": sway(5e6), "shape": [-3, 0]}],
        variables={"k": FOOTING, "A": AREA},
        sensitivity={"samples": 20, "threshold": 0.6},
    )
    context = Context(made, progress=lambda what, done: told.append(done))
    fit = context.result("fit")
    assert fit["k.value"].m_as("MN*m/rad") == pytest.approx(5, rel=1e-3)
    assert (fit["spearman.k.f_1"], fit["spearman.k.MAC_1"]) == (pytest.approx(1), 0)
    assert (fit["A.active"], fit["A.value"].m_as("cm**2"), fit["A.ratio"]) == (0, pytest.approx(50), pytest.approx(0.3))
    assert context.outcome("fit").frame.springs["A"].ry == pytest.approx(5e6, rel=1e-3)
    assert made.analyses[0].springs["A"].ry == 20e6
    assert (min(told), max(told)) == (0, 1)
    figures = list(esquadro_figures(made.designs[0], fit, context))
    assert len(figures) == 5
    for figure in figures:
        figure.draw(Figure().subplots(), Plain)


def test_a_factor_passes_over_values_that_the_frame_refuses():
    factor = {"scales": "analyses.mast.springs.*.*", "min": -1, "max": 1}
    fit = check(model(variables={"k": factor}))["fit"]
    assert fit["k.value"] == pytest.approx(0.25, rel=1e-3)
    assert any("passed over" in note for note in fit.notes)


def test_a_bound_is_flagged_and_a_threshold_of_zero_keeps_all():
    variables = {"k": FOOTING | {"min": "10 MN*m/rad"}, "A": AREA}
    fit = check(model(variables=variables, sensitivity={"samples": 10, "threshold": 0}, generations=2))["fit"]
    assert (fit["k.bound"], fit["A.active"]) == ("min", 1)
    assert any("on a bound" in note for note in fit.notes)


def test_without_sensors_modes_pair_by_rising_frequency():
    fit = check(model(measured=[{"f": "60 Hz"}, {"f": sway(20e6)}], weights={"frequency": 2}))["fit"]
    axial = sqrt(210e9 * 50e-4 / L / MASS) / (2 * pi)
    assert (fit["pair_1"], fit["pair_2"]) == (2, 1)
    assert fit["objective"] == pytest.approx(2 * (60 - axial) / 60)
    assert "MAC_mean" not in fit.values


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"measured": [{"f": "1 Hz"}] * 3}, "fewer modes"),
        ({"variables": {"k": FOOTING | {"min": "-2 MN*m/rad", "max": "-1 MN*m/rad"}}}, "no value tried"),
    ],
)
def test_no_answer_is_an_error(fields, reason):
    fit = check(model(**fields))["fit"]
    assert (fit.status, reason in fit.reason) == ("error", True)


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"analysis": "fit"}, "analysis"),
        ({"measured": [{"f": "1 Hz"}] * 4}, "measured"),
        ({"sensors": ["B.ux"]}, "measured[0].shape"),
        ({"sensors": ["B.ux"], "measured": [{"f": "1 Hz", "shape": [0]}]}, "measured[0].shape"),
        *(
            ({"sensors": [s], "measured": [{"f": "1 Hz", "shape": [1]}]}, "sensors[0]")
            for s in ("C.ux", "B.ry", "B.uy")
        ),
        ({"variables": {"k": FOOTING | {"sets": "analyses.mast.springs.B.ry"}}}, "variables.k.sets"),
        ({"variables": {"k": FOOTING | {"sets": AREA["sets"]}}}, "variables.k.sets"),
        ({"variables": {"k": FOOTING | {"max": "1 MN*m/rad"}}}, "variables.k.max"),
        ({"variables": {"k": FOOTING | {"max": "50 MN"}}}, "variables.k.max"),
        ({"variables": {"k": FOOTING, "again": FOOTING}}, "variables.again.sets"),
        ({"variables": {"E": {"sets": "materials.spare.Ec", "min": "20 GPa", "max": "40 GPa"}}}, "variables.E"),
    ],
)
def test_refuses(fields, place):
    with pytest.raises(InputError) as error:
        model(**fields)
    assert [fault.place for fault in error.value.faults] == [f"designs.fit.{place}"]


def test_a_variable_that_is_not_given_leaves_its_places_as_written():
    made = model(variables={"k": FOOTING, "f": {"scales": FOOTING["sets"], "min": 0.5, "max": 2}})
    varied = Varied(made, "mast", made.designs[0].variables)
    assert [varied.at(values).springs["A"].ry for values in ({}, {"f": 2}, {"k": 3, "f": 2})] == [20e6, 40e6, 6]


def test_assurance_ignores_scale_and_unseen_modes():
    found = assurance(np.array([[1.0, 2.0]]), np.array([[-0.5, -1], [1, 0], [1e-4, 2e-4]]))
    assert found.tolist() == [pytest.approx([1, 0.2, 0])]


def test_the_hypercube_fills_every_stratum_and_ranks_agree_with_scipy():
    points = search.latin_hypercube(40, 3, np.random.default_rng(1))
    assert (np.sort((40 * points).astype(int), axis=0) == np.arange(40)[:, None]).all()
    tied = np.round(3 * points[:, :1] - points[:, 1:2])
    assert search.spearman(points, tied)[:, 0] == pytest.approx(spearmanr(points, tied).statistic[:3, 3])


@pytest.mark.parametrize("seed", range(3))
def test_the_search_reaches_the_bottom_of_a_kinked_valley(seed):
    def cost(x):
        return 5 * abs(x[0] - x[1] ** 2) + 0.2 * abs(x[1] - 0.6) + x[2]

    def found():
        random = np.random.default_rng(seed)
        best, _ = search.evolve(cost, search.latin_hypercube(15, 3, random), 15, random, float)
        return search.polish(cost, best, float).tolist()

    assert found() == found() == pytest.approx([0.36, 0.6, 0], abs=2e-3)
