"""The moment-curvature analysis beyond its validation cases, and the figures of concrete sections."""

import numpy as np
import pytest

import esquadro
from esquadro.model import Model
from esquadro.testing import assert_traces
from esquadro_plugins import concrete, moment_curvature
from helpers import numbers

STANDARDS = ["nbr6118:2014", "nbr6118:2023", "en1992-1-1:2004"]
BARS = [(-9, -22, 20), (9, -22, 20), (-9, 22, 12), (9, 22, 12)]


def section(turned=False, **fields):
    places = [(-z, y, d) if turned else (y, z, d) for y, z, d in BARS]
    bars = [{"y": f"{y} cm", "z": f"{z} cm", "diameter": f"{d} mm"} for y, z, d in places]
    b, h = ("55 cm", "28 cm") if turned else ("28 cm", "55 cm")
    return {"shape": "rectangle", "b": b, "h": h, "concrete": "C60", "rebar": "CA-50", "bars": bars, **fields}


def run(standard=STANDARDS[0], members=(), **fields):
    analysis = {"id": "K", "type": "moment_curvature", "section": section(), "N": "-800 kN", **fields}
    return esquadro.check(Model.from_data({"standards": [standard], "analyses": [analysis], "members": members}))


def plain(result):
    return numbers(result["K"])


@pytest.mark.parametrize("standard", STANDARDS)
def test_the_resisting_moment_is_the_members(standard):
    member = {"id": "S", "type": "rc_section", "section": section(), "forces": [{"N": "-800 kN", "My": "-1 kN*m"}]}
    result = run(standard, [member], direction="-My", creep=1.0)
    assert result["K"]["M_Rd"].m == pytest.approx(result["S"]["bending_axial"]["M_Rd"].m, rel=1e-8)
    assert result["K"].status == "pass"
    assert_traces(result)


@pytest.mark.parametrize(("upright", "turned"), [("My", "Mz"), ("-My", "-Mz")])
@pytest.mark.parametrize("method", ["stress_strain", "curvature"])
def test_turning_the_section_and_the_direction_changes_nothing(upright, turned, method):
    fields = {
        "creep": 1.5,
        "creep_method": method,
        "points": {"a": {"M": "150 kN*m"}, "b": {"curvature": "-0.004 1/m"}},
    }
    first, second = (
        plain(run(direction=upright, **fields)),
        plain(run(direction=turned, section=section(True), **fields)),
    )
    for name in ("M_Rd", "EI_sec", "kappa", "steel_stiffness_ratio", "a.curvature", "a.x", "a.eps_s", "b.M", "b.eps_c"):
        assert second[name] == pytest.approx(first[name], rel=1e-6), name


@pytest.mark.parametrize("method", ["stress_strain", "curvature"])
def test_a_point_by_curvature_is_the_point_by_moment(method):
    fields = {"creep": 2.0, "creep_method": method}
    by_moment = plain(run(points={"a": {"M": "250 kN*m"}}, **fields))
    by_curvature = plain(run(points={"a": {"curvature": f"{by_moment['a.curvature']} 1/m"}}, **fields))
    assert by_curvature["a.M"] == pytest.approx(250, rel=1e-7)
    listed = np.interp(250, by_moment["deformation.M"], by_moment["deformation.curvature"])
    assert listed == pytest.approx(by_moment["a.curvature"], rel=2e-3)


@pytest.mark.parametrize(
    ("fields", "status", "reason"),
    [
        ({"N": "900 kN"}, "error", "N exceeds"),
        ({"points": {"a": {"M": "900 kN*m"}}}, "error", "beyond the end"),
        ({"points": {"a": {"curvature": "1 1/m"}}, "creep": 1, "creep_method": "curvature"}, "error", "beyond the end"),
        ({"section": section(concrete={"fck": "120 MPa"})}, "not_checked", "C90"),
        (
            {"section": section(topping={"b": "1 m", "h": "1 dm", "concrete": "C25"}), "M_stage1": "1 MN*m"},
            "error",
            "M_stage1",
        ),
    ],
)
def test_what_has_no_answer_says_why(fields, status, reason):
    result = run(**fields)["K"]
    assert result.status == status
    assert reason in result.reason


def test_an_estimate_outside_its_range_is_left_out():
    result = run(N="100 kN", estimates=["marin_50", "fib", "aci318"])["K"]
    assert [name for name in result.values if name.endswith(".stiffness_factor")] == ["aci318.stiffness_factor"]
    assert sum("left out" in note for note in result.notes) == 2


class Display:
    say = staticmethod(str)
    scale = staticmethod(lambda values, unit: values)
    label = staticmethod(lambda text, unit: text)


def test_figures_draw_the_loads_and_the_curves():
    from matplotlib.figure import Figure

    rows = [{"N": "-800 kN", "My": "100 kN*m", "Mz": "20 kN*m"}, {"case": "2", "My": "-300 kN*m"}]
    result = run(members=[{"id": "S", "type": "rc_section", "section": section(), "forces": rows}])
    drawn = {}
    for plugin, id in ((concrete, "S"), (moment_curvature, "K")):
        for figure in plugin.esquadro_figures(result.context.model.items[id], result[id], result.context):
            drawn[figure.title] = Figure().add_subplot()
            figure.draw(drawn[figure.title], Display)
    points = {line.get_label(): line.get_xydata().tolist() for line in drawn["Interaction of N and My"].lines}
    assert (points["resisted"], points["not resisted"]) == ([[100e3, -800e3]], [[-300e3, 0]])
    axis = drawn["Section and neutral axis"].lines[-1].get_ydata()
    assert axis[0] == pytest.approx(axis[1])
    assert -0.275 < axis[0] < -0.2
    curve = next(line for line in drawn["Moment and curvature"].lines if line.get_label() == "resistance curve")
    assert curve.get_ydata()[-1] == pytest.approx(1e3 * plain(result)["M_Rd"])
