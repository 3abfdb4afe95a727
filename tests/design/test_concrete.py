"""The concrete designs: what they return passes, nothing less does, and what they cannot do they say."""

import numpy as np
import pytest

import esquadro
from esquadro.design._search import cheapest_passing, least_passing
from esquadro.model import Model
from esquadro.rules import Context

NBR, EN = "nbr6118:2023", "en1992-1-1:2004"
SECTION = {
    "shape": "rectangle",
    "b": "25 cm",
    "h": "50 cm",
    "concrete": "C30",
    "rebar": "CA-50",
    "stirrups": {"diameter": "8 mm", "legs": 3, "spacing": "10 cm"},
    "bars": {"cover": "3 cm", "bottom": "2 x 16 mm", "top": "2 x 16 mm"},
}
CHEAPEST = {
    "type": "least_cost",
    "layout": {"bars_b": 2, "bars_h": 3, "edge": "4 cm"},
    "prices": {"rebar": "6 1/kg", "formwork": "50 1/m**2", "concrete": {"C30": "330 1/m**3"}},
}


def design(kind, rows, standard=NBR, task=None, **fields):
    member = {"id": "M", "type": kind, "section": SECTION, "forces": rows, **fields}
    task = {"id": "D", "member": "M", **(task or {"type": "required_reinforcement"})}
    context = Context(Model.from_data({"standards": [standard], "members": [member], "designs": [task]}))
    return context.result("D"), context


def si(result, name):
    return result[name].to_base_units().magnitude


@pytest.mark.parametrize(("standard", "N", "My"), [(NBR, 80, 150), (NBR, -150, -330), (EN, 600, 40), (EN, 0, 420)])
def test_a_beam_with_the_calculated_steel_is_fully_used(standard, N, My):
    rows = [{"N": f"{N} kN", "My": f"{My} kN*m"}]
    result, _ = design("rc_beam", rows, standard)
    areas = [(z, si(result, name)) for z, name in ((-204, "As_bottom"), (204, "As_top"))]
    bars = [{"y": "0 m", "z": f"{z} mm", "area": f"{area} m**2"} for z, area in areas if area]
    member = {"id": "M", "type": "rc_section", "section": SECTION | {"bars": bars}, "forces": rows}
    checked = esquadro.check(Model.from_data({"standards": [standard], "members": [member]}))
    assert checked["M"].utilisation == pytest.approx(1, rel=1e-6)


def test_the_stock_bars_pass_as_a_layout_that_a_user_would_write():
    rows = [{"My": "-170 kN*m", "Vz": "160 kN", "T": "8 kN*m"}, {"case": "2", "My": "110 kN*m"}]
    rows.append({"case": "3", "limit_state": "frequent", "My": "-120 kN*m"})
    result, _ = design("rc_beam", rows, exposure="II")
    layout = {face: result[f"stock.{face}"].split(" + ") for face in ("bottom", "top")}
    layout |= {"sides": result["stock.sides"]} if "stock.sides" in result.values else {}
    diameter, spacing = result["stock.stirrups"].split(" @ ")
    stirrups = {"diameter": diameter, "spacing": spacing, "legs": result["stock.legs"]}
    section = SECTION | {"bars": {"cover": result["stock.cover"], **layout}, "stirrups": stirrups}
    member = {"id": "M", "type": "rc_beam", "section": section, "forces": rows, "exposure": "II"}
    checks = esquadro.check(Model.from_data({"standards": [NBR], "members": [member]}))["M"].checks
    assert {check.rule for check in checks if check.status != "pass"} == {"deflection"} == {result["not_checked"]}


@pytest.mark.parametrize(
    ("kind", "row", "fields", "status", "reason"),
    [
        ("rc_beam", {"Vz": "900 kN"}, {}, "fail", "struts crush"),
        ("rc_beam", {"My": "2000 kN*m"}, {}, "fail", "0.1 Ac"),
        ("rc_beam", {"N": "-2000 kN", "My": "10 kN*m"}, {}, "not_checked", "rc_column"),
        ("rc_section", {"N": "-9000 kN"}, {}, "fail", "0.1 Ac"),
        ("rc_section", {"N": "90 kN"}, {"waivers": {"bending_axial": "by test"}}, "not_checked", "waived"),
        ("rc_section", {"My": "9 kN*m", "limit_state": "frequent"}, {}, "not_checked", "`uls`"),
        ("rc_column", {"N": "-300 kN"}, {"length": "8 m"}, "not_checked", "general"),
    ],
)
def test_no_steel_is_returned_for_what_steel_cannot_mend(kind, row, fields, status, reason):
    result, _ = design(kind, [row], **fields)
    assert result.status == status
    assert reason in result.reason


def test_the_cheapest_column_passes_and_no_size_on_a_grid_is_cheaper():
    rows = [{"N": "-1300 kN", "My": "140 kN*m", "Mz": "35 kN*m"}]
    task = CHEAPEST | {"vary": {"b": ["20 cm", "50 cm"], "h": ["30 cm", "70 cm"]}}
    free, context = design("rc_section", rows, EN, task)
    stepped, _ = design("rc_section", rows, EN, task | {"step": "1 cm"})
    assert 0.99 < si(free, "cost") / si(stepped, "cost") <= 1
    assert context.check([context.outcome("D")])[0].status == "pass"


def test_a_column_that_cannot_be_checked_is_not_admissible():
    result, _ = design("rc_column", [{"N": "-300 kN"}], task=CHEAPEST, length="8 m")
    assert result.status == "fail"
    assert "general" in result["obstacle"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vary": {"concrete": ["C30", "C40"]}}, "C40 has no price"),
        ({"vary": {"d": ["30 cm", "40 cm"]}}, "a rectangle has"),
        ({"vary": {"b": ["40 cm", "30 cm"]}}, "least size first"),
        ({"layout": {"bars": 8, "edge": "4 cm"}}, "bars_b"),
        ({"vary": {"b": ["20 cm", "2 m"], "h": ["20 cm", "2 m"]}, "step": "1 mm"}, "lengthen"),
        ({"member": "X"}, "X"),
    ],
)
def test_a_faulty_search_is_refused(changes, message):
    with pytest.raises(esquadro.InputError, match=message):
        design("rc_section", [{"N": "-1 kN"}], task=CHEAPEST | changes)


def test_least_passing_finds_the_start_of_a_window():
    starts = np.array([0.0, 0.31, 0.72, 2.0])
    found = least_passing(lambda at, x: (x >= starts[at]) & (x < starts[at] + 0.2), np.zeros(4), np.ones(4))
    assert found == pytest.approx([0, 0.31, 0.72, np.inf], rel=2e-6)


def test_cheapest_passing_follows_a_curved_edge():
    grid = np.array([axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, 8)] * 3)])
    family, point = cheapest_passing(
        lambda family, p: (1.1 - 0.1 * family) * (p[0] + 2 * p[1] + 4 * p[2]), lambda _, p: p.prod(0) >= 0.027, grid, 2
    )
    assert family == 1
    assert point == pytest.approx([0.6, 0.3, 0.15], rel=1e-2)
