"""Connections and global stability, at the edges of their methods and with forces from a frame."""

import pytest

from esquadro import Model, check
from esquadro.testing import assert_traces

CONNECTION = {
    "id": "L",
    "type": "precast_connection",
    "h": "54 cm",
    "bw": "30 cm",
    "bf": "110 cm",
    "d_prime": "4.5 cm",
    "As": "17.5 cm**2",
    "diameter": "18.8 mm",
    "Ac_ef": "550 cm**2",
    "rebar": "CA-50",
    "concrete": "C35",
    "topping_concrete": "C20",
    "grout": "C20",
    "grout_deformability": "1e-5 m/MPa",
    "dowels": {"count": 2, "diameter": "20 mm", "fyk": "240 MPa"},
}


def test_a_connection_takes_the_moment_that_its_restraint_attracts():
    spring = {"ry": "121.34 MN*m/rad"}
    beam = {"id": "b", "nodes": ["A", "B"], "E": "20 GPa", "A": "1 m**2", "Iy": "0.006 m**4"}
    frame = {
        "id": "F",
        "type": "frame",
        "plane": "XZ",
        "nodes": {"A": ["0 m", "0 m", "0 m"], "B": ["6 m", "0 m", "0 m"]},
        "supports": {node: ["ux", "uz", "ry"] for node in "AB"},
        "elements": [beam | {"springs": {"start": spring, "end": spring}}],
        "loads": [{"case": "G", "element": "b", "qz": "-50 kN/m"}],
        "combinations": "nbr8681:2003",
    }
    fields = {"EI_sec": "120 MN*m**2", "length": "6 m", "assumed": "semi_rigid"}
    member = CONNECTION | fields | {"analysis": "F", "element": "b", "end": "end"}
    cases, standards = {"G": {"category": "finishes"}}, ["el-debs:2009", "nbr9062:2017"]
    result = check(Model(standards=standards, load_cases=cases, analyses=[frame], members=[member]))
    bending, restraint = result["L"]["bending"], result["L"]["restraint"]
    assert restraint["k_neg"] == bending["k_neg"]
    assert bending.case == "1.4 G"
    assert bending.utilisation == pytest.approx(1.4 * 150 * restraint["fixity"] / 309.21, rel=2e-3)
    assert result["L"]["service"].utilisation == pytest.approx(bending.utilisation / 1.4 / 0.6)
    assert result["L"]["rotation"].utilisation == pytest.approx(bending.utilisation * 309.21 / 1213.4, rel=2e-3)
    assert_traces(result)
    softer = result.context.check([result.context.member("L").replace(As="10 cm**2")])[0]
    assert softer["rotation"].status == "not_checked"

    def rotation(spring, standards, **changes):
        joined = frame | {"elements": [beam | {"springs": {"end": spring}}]}
        model = Model(standards=standards, load_cases=cases, analyses=[joined], members=[member | changes])
        return check(model)["L"]["rotation"].status

    assert rotation(None, standards, assumed="rigid") == "pass"
    assert rotation(None, standards[:1], assumed="rigid") == "not_checked"
    yielding = {"ry": {"k_pos": "10 MN*m/rad", "k_neg": "120 MN*m/rad", "M_neg": "150 kN*m"}}
    assert (rotation(yielding, standards), rotation(yielding, standards, As="35 cm**2")) == ("pass", "not_checked")


def test_a_brittle_connection_passes_below_its_balanced_moment():
    member = CONNECTION | {"As": "35 cm**2", "forces": [{"My": "-380 kN*m"}]}
    result = check(Model(standards=["el-debs:2009"], members=[member]))
    y = 0.8 * 0.495 * 3.5 / (3.5 + 500 / 1.15 / 210)
    assert result["L"].status == "pass"
    assert result["L"]["bending"]["M_lim"].m_as("kN*m") == pytest.approx(20e3 / 1.4 * 0.3 * y * (0.495 - y / 2))
    assert_traces(result)


@pytest.mark.parametrize(
    "changes",
    [
        {"As": "35 cm**2", "forces": [{"My": "-420 kN*m"}]},
        {"dowels": None, "forces": [{"My": "10 kN*m"}]},
        {"forces": [{"My": "-10 kN*m", "Vz": "50 kN"}]},
        {},
    ],
)
def test_a_connection_outside_the_model_is_not_checked(changes):
    assert check(Model(standards=["el-debs:2009"], members=[CONNECTION | changes])).status == "not_checked"


@pytest.mark.parametrize(
    ("H", "u", "treatment", "status"),
    [
        (10, 1, "none", "pass"),
        (-10, -1, "none", "pass"),
        (-10, -5, "none", "fail"),
        (10, -5, "none", "not_checked"),
        (0, 1, "none", "not_checked"),
        (10, 5, "amplified", "pass"),
        (10, 10, "amplified", "fail"),
        (10, 10, "analysed", "pass"),
        (10, 40, "analysed", "fail"),
    ],
)
def test_gamma_z_from_a_table(H, u, treatment, status):
    levels = [{"z": f"{3 * n} m", "H": f"{H} kN", "P": "1000 kN", "u": f"{u * n} mm"} for n in range(1, 5)]
    member = {"id": "S", "type": "global_stability", "levels": levels, "treatment": treatment}
    assert check(Model(standards=["nbr6118:2023"], members=[member])).status == status


def test_alpha_of_a_space_frame_follows_each_direction():
    core = {
        "id": "core",
        "nodes": ["A", "B"],
        "section": {"shape": "rectangle", "b": "1 m", "h": "2 m", "concrete": "C25"},
    }
    frame = {
        "id": "F",
        "type": "frame",
        "nodes": {"A": ["0 m", "0 m", "5 m"], "B": ["0 m", "0 m", "17 m"]},
        "supports": {"A": ["ux", "uy", "uz", "rx", "ry", "rz"]},
        "elements": [core | {"stiffness_factor": 0.5}],
        "loads": [
            {"case": "G", "node": "B", "Fz": "-4000 kN"},
            {"case": "X", "node": "B", "Fx": "10 kN"},
            {"case": "Y", "node": "B", "Fy": "-10 kN"},
        ],
        "combinations": "nbr8681:2003",
    }
    cases = {"G": {"category": "cast_weight"}, "X": {"category": "wind"}, "Y": {"category": "wind"}}
    member = {"id": "S", "type": "global_stability", "analysis": "F", "storeys": 4, "criterion": "alpha"}
    model = Model(
        standards=["nbr6118:2014"], load_cases=cases, analyses=[frame], members=[member | {"bracing": "walls"}]
    )
    alpha = check(model)["S"]["alpha"]
    assert alpha.case == "1.0 G + 1.0 Y"
    assert alpha["EI_eq"].m_as("MN*m**2") == pytest.approx(0.8625 * 28000 * 2 / 12)
