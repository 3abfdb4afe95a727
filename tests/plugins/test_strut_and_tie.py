"""Strut-and-tie models: the solver against the stiffness method, and what must not pass."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest

import esquadro
from esquadro.analysis.truss import Statics
from esquadro.rules import Context, Variants
from esquadro.testing import assert_traces
from helpers import EN, NBR, checked, faults

ACI = "aci318:2005"
BARS = {"count": 4, "diameter": "16 mm"}


def triangle(**changes):
    return {
        "id": "W",
        "type": "strut_and_tie",
        "concrete": "C30",
        "rebar": "B500B",
        "plane": "XZ",
        "thickness": "300 mm",
        "nodes": {"A": ["0 m", "0 m", "0 m"], "B": ["1 m", "0 m", "1 m"], "D": ["2 m", "0 m", "0 m"]},
        "supports": {"A": ["ux", "uz"], "D": ["uz"]},
        "elements": elements(),
        "loads": [{"case": "U", "node": "B", "Fz": "-400 kN"}],
    } | changes


def elements(**changes):
    usual = {"AB": {"width": "200 mm"}, "BD": {"width": "200 mm"}, "AD": {"bars": BARS, "anchorage": "continuous"}}
    return [{"id": id, "nodes": list(id), **fields} for id, fields in (usual | changes).items()]


def corbel(**changes):
    sizes = {"CD": {"width": "90 mm"}, "BD": {"width": "100 mm"}}
    sizes |= {id: {"bars": BARS, "anchorage": {"length": "600 mm"}} for id in ("BC", "AB", "DA")}
    lengths = {"thickness": 400, "column_depth": 500, "column_bars_at": 50, "h": 500, "a": 200, "tie_depth": 50}
    return {
        "id": "C",
        "type": "corbel",
        "concrete": "C35",
        "rebar": "CA-50",
        **{name: f"{value} mm" for name, value in lengths.items()},
        "load_length": "150 mm",
        "sizes": sizes,
        "mesh": {"diameter": "8 mm", "spacing": "100 mm"},
        "loads": [{"case": "U", "V": "300 kN", "H": "48 kN"}, {"case": "S", "V": "200 kN", "H": "120 kN"}],
    } | changes


def kN(check, name):
    return check[name].to("kN").magnitude


@pytest.mark.parametrize("axes", [2, 3])
def test_redundant_trusses_agree_with_the_stiffness_method(axes):
    random, nodes, count = np.random.default_rng(axes), 7, 5
    ends = np.array([(i, j) for i in range(nodes) for j in range(i)])
    points, loads = random.normal(size=(2, nodes, axes, count))
    fixed = np.repeat(np.arange(nodes)[:, None] < 3, axes, axis=1)
    EA = random.uniform(1, 1000, (len(ends), count))
    statics = Statics(points, ends, fixed, loads)
    forces = statics.elastic(EA)
    for instance in range(count):
        spans = points[ends[:, 1], :, instance] - points[ends[:, 0], :, instance]
        lengths = np.linalg.norm(spans, axis=1)
        stretch = np.zeros((len(ends), nodes, axes))
        for sign, end in ((-1, ends[:, 0]), (1, ends[:, 1])):
            stretch[np.arange(len(ends)), end] = sign * spans / lengths[:, None]
        stretch, k = stretch[:, ~fixed], EA[:, instance] / lengths
        moves = np.linalg.solve(stretch.T * k @ stretch, loads[~fixed, instance])
        assert forces[:, instance] == pytest.approx(k * (stretch @ moves), abs=1e-8)
    assert (statics.redundancy == len(ends) - 4 * axes).all()
    assert (statics.reactions(forces) + loads).sum(axis=0) == pytest.approx(0, abs=1e-9)


def test_a_reversed_case_makes_struts_of_ties():
    loads = [{"case": "down", "node": "B", "Fz": "-400 kN"}, {"case": "up", "node": "B", "Fz": "10 kN"}]
    result = checked(triangle(loads=loads), EN)
    assert (result["tie"].status, result["tie"].utilisation, result["strut"].status) == ("fail", None, "not_checked")
    assert "load_factor" not in result["equilibrium"].values


def test_each_item_is_reported_at_its_own_worst_case():
    loads = [{"case": case, "node": "B", "Fz": "-400 kN", "Fx": Fx} for case, Fx in (("L", "-90 kN"), ("R", "200 kN"))]
    strut = checked(triangle(loads=loads), EN)["strut"]
    assert strut.case == "R"
    assert strut["AB.sigma"].magnitude == pytest.approx(490e3 / sqrt(2) / 60_000)
    assert strut["BD.sigma"].magnitude == pytest.approx(600e3 / sqrt(2) / 60_000)


def test_a_load_straight_onto_a_support_still_presses_its_plate():
    loads = [{"case": "U", "node": "A", "Fz": "-3000 kN"}]
    result = checked(triangle(loads=loads, plates={"A": {"length": "100 mm"}}), EN)
    assert result["bearing"].utilisation == pytest.approx(3000e3 / (100 * 300 * 20))


def test_an_unbalanced_truss_names_its_nodes():
    check = checked(triangle(elements=elements()[:2]), EN)["equilibrium"]
    assert (check.status, check.case) == ("fail", "U")
    assert check.reason.endswith("B, D")


def test_only_the_shared_elements_need_a_stiffness():
    both_pinned = {"A": ["ux", "uz"], "D": ["ux", "uz"]}
    assert checked(triangle(supports=both_pinned, elements=elements(AB={})), EN)["equilibrium"].status == "pass"
    assert checked(triangle(supports=both_pinned, elements=elements(AD={})), EN)["equilibrium"].status == "not_checked"


def test_a_plastic_distribution_shares_between_a_strut_and_a_tie():
    column = triangle(
        nodes={"A": ["0 m", "0 m", "0 m"], "B": ["0 m", "0 m", "1 m"], "D": ["0 m", "0 m", "2 m"]},
        supports={"A": ["ux", "uz"], "D": ["ux", "uz"]},
        elements=elements(AB={"width": "100 mm", "strut": "prismatic"}, BD={"bars": {"area": "10 cm**2"}})[:2],
        distribution="plastic",
    )
    strut, tie = 0.85 * 0.88 * 20 * 30, 500 / 1.15  # kN; the node B, a CCT, limits the strut
    assert checked(column, EN)["equilibrium"]["load_factor"] == pytest.approx((strut + tie) / 400)
    lifted = checked(column | {"loads": [{"case": "U", "node": "B", "Fz": "400 kN"}]}, EN)
    assert lifted.status == "fail"


def test_a_bottle_with_little_room():
    bottle = {"width": "200 mm", "strut": "bottle", "spread": "400 mm"}
    result = checked(triangle(elements=elements(AB=bottle)), EN)
    assert kN(result["bursting"], "AB.T") == pytest.approx(400 / sqrt(2) * (400 - 200) / (4 * 400))
    assert result["strut"]["AB.utilisation"] == pytest.approx(400e3 / sqrt(2) / 60_000 / 20)
    assert result["bursting"].status == "not_checked"


def test_combinations_of_a_standard_of_actions():
    loads = [{"case": "G", "node": "B", "Fz": "-100 kN"}, {"case": "Q", "node": "B", "Fz": "-200 kN"}]
    cases = {"G": {"category": "permanent"}, "Q": {"category": "office"}}
    members = [triangle(loads=loads, combinations="en1990:2002", id=id) for id in "VW"]
    result = esquadro.check(esquadro.Model(standards=[EN], load_cases=cases, members=members))
    assert result["W"]["tie"]["AD.As_req"].to("mm**2").magnitude == pytest.approx((135 + 300) / 2 * 1150 / 500)


def test_a_long_corbels_links_do_not_wait_for_its_tie():
    members = [corbel(id=a, a=a, sizes={}, links={"area": "6 cm**2"}) for a in ("250 mm", "400 mm")]
    short, long = (member["links"] for member in esquadro.check(members, EN))
    assert (short.status, long.status) == ("not_checked", "pass")
    assert long["As_lnk"].to("mm**2").magnitude == pytest.approx(0.5 * 300e3 * 1.15 / 500)


def test_a_load_without_a_plate_is_remarked():
    plates = {node: {"length": "300 mm"} for node in "ABD"}
    members = [triangle(plates=plates), triangle(id="bare", plates={"B": plates["B"]})]
    assert [len(member["node"].notes) for member in esquadro.check(members, EN)] == [0, 1]


def test_a_template_equals_its_expansion():
    (member,) = esquadro.Model(members=[corbel(loads=[{"case": "U", "V": "300 kN", "H": "48 kN"}])]).members
    template, drawn = checked(member, NBR), checked(member.expansion(NBR), NBR)
    for rule in ("strut", "tie", "node", "bearing", "bursting", "anchorage"):
        assert drawn[rule].utilisation == pytest.approx(template[rule].utilisation)
    assert kN(drawn["equilibrium"], "U.A.Fx") == pytest.approx(-1.2 * 48)


def test_members_in_one_batch_and_variants_equal_each_alone():
    members = [corbel(id=f"C{V}", loads=[{"case": "U", "V": f"{V} kN"}, corbel()["loads"][1]]) for V in (90, 330, 5000)]
    together = esquadro.check(esquadro.Model(standards=[EN, NBR, ACI], members=members))
    assert_traces(replace(together, members=together.members[1:]))
    assert together["C5000"]["equilibrium"].reason.startswith("the compressed block does not fit")
    context = Context(together.context.model)
    loads = {("loads", 0, "V"): np.array([90e3, 330e3, 5000e3])}
    varied, copies = context.ratios(Variants(context.member("C90"), 3, loads)), context.ratios(context.model.members)
    assert (varied._codes == copies._codes).all()
    assert varied._ratios == pytest.approx(copies._ratios)


@pytest.mark.parametrize(
    ("member", "message"),
    [
        (triangle(supports={"E": ["uz"]}), "supports: unknown node 'E'"),
        (triangle(loads=[{"case": "U", "node": "B", "Fy": "1 kN"}]), "out of the plane"),
        (triangle(combinations={"ULS": {"G": 1.35}}), "combinations.ULS: unknown load case 'G'"),
        (triangle(combinations="en1992-1-1:2004"), "no standard of actions"),
        (triangle(thickness=None), "elements.AB.width: needs the member's `thickness`"),
        (triangle(elements=elements(AA={})), "lie at one point"),
        (triangle(elements=elements(AD={"anchorage": "hooked"})), 'write "continuous"'),
        (triangle(elements=elements(AD={"anchorage": {"lenght": "1 m"}})), "did you mean 'length'"),
        (triangle(elements=elements(AB={"spread": "1 m"})), "belongs to"),
        (triangle(plates={"A": {"length": "1 m", "A_c1": "1 cm**2"}}), "at least the plate's own area"),
        (corbel(sizes={"AC": {}}), "unknown element 'AC'"),
        (corbel(tie_depth="1 m"), "must be less than h"),
    ],
)
def test_refusals(member, message):
    assert message in " ".join(faults(members=[member]))
