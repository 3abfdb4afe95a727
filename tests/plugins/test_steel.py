"""Steel and composite members: mechanics against closed forms, symmetries, and inputs that must not pass."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest

from esquadro import InputError, check
from esquadro.model import CompositeBeam, CompositeColumn, SteelMember
from esquadro.testing import assert_traces
from esquadro_plugins.steel.diagrams import _deflection_times_EI, _exact_C1
from helpers import value

EN, NBR, EN4 = "en1993-1-1:2005", "nbr8800:2008", "en1994-1-1:2004"
FORCES = {"N": "kN", "Vy": "kN", "Vz": "kN", "T": "kN*m", "My": "kN*m", "Mz": "kN*m"}


def row(x=None, **forces):
    return {name: f"{value} {FORCES[name]}" for name, value in forces.items()} | ({} if x is None else {"x": f"{x} m"})


def member(section, *rows, id="M", **fields):
    return SteelMember(id=id, section=section, forces=rows, **{"steel": "S355", "length": "4 m"} | fields)


def checks(one, standard, **parameters):
    result = check([one], standards=[standard], parameters={standard: parameters})
    return {found.rule: found for found in result[one.id].checks}


@pytest.mark.parametrize(
    ("xi", "m", "C1"),
    [
        # Timoshenko and Gere's critical moments of a narrow rectangle, over pi.
        ([0, 1], [1, 1], 1),
        ([0, 1], [1, 0], 5.56 / pi),
        ([0, 0.5, 1], [0, 1, 0], 16.94 / 4 / pi),
        ([0, 0.5, 0.5, 1], [1, 1, -1, -1], 1),
        (np.linspace(0, 1, 81), 1 - np.linspace(-1, 1, 81) ** 2, 28.3 / 8 / pi),
    ],
)
def test_exact_moment_factor(xi, m, C1):
    with np.errstate(all="ignore"):
        found = _exact_C1(np.array(xi, float)[:, None], np.array(m, float)[:, None], np.zeros(1))
    assert found == pytest.approx(C1, rel=2e-3)


@pytest.mark.parametrize(
    ("M", "cantilever", "delta"),
    [
        ([1, 1], False, 1 / 8),
        ([1, 0], False, 1 / (9 * 3**0.5)),
        ([1, -1], False, 1 / (36 * 3**0.5)),
        ([1, 0], True, 1 / 3),
    ],
)
def test_deflection_between_stations(M, cantilever, delta):
    with np.errstate(all="ignore"):
        found = _deflection_times_EI(np.array([[0.0], [1.0]]), np.array(M, float)[:, None], cantilever=cantilever)
    assert found == pytest.approx(delta)


def test_the_coupled_load_of_an_unequal_angle_is_the_lowest_root_of_its_cubic():
    angle = member("L 150x90x10", row(N=-10), length="2 m")
    found, s = checks(angle, NBR)["buckling"], angle.section
    N, N_y, N_z, N_t = (value(found, f"N_cr_{mode}") for mode in ("tf", "y", "z", "t"))
    r2, x = (s.Iy + s.Iz) / s.A + s.y_0**2 + s.z_0**2, np.polynomial.Polynomial([0, 1])
    cubic = r2 * (x - N_y) * (x - N_z) * (x - N_t) - x**2 * (s.u_0**2 * (x - N_z) + s.v_0**2 * (x - N_y))
    assert N == pytest.approx(cubic.roots().min())


def random_members(rng, flip):
    plates = {"h": "900 mm", "b": "300 mm", "tw": "5 mm", "tf": "9 mm"}
    sections = ["IPE 600", "HEA 300", "UPE 200", "RHS 300x200x4", "RHS 100x200x6", "CHS 219.1x5", "L 150x90x10"]
    for index, section in enumerate([*sections, {"shape": "i", "welded": True, **plates}]):
        sizes = rng.normal(size=(6, 5)) * np.array([[200, 60, 200, 5, 60, 10]]).T * (rng.random((6, 1)) < 0.7)
        sizes[[2, 3, 4]] *= flip
        rows = [row(x, **dict(zip(FORCES, sizes[:, x].tolist(), strict=True))) for x in range(5)]
        patches = [{"F": "90 kN", "x": f"{x} m", "bearing": "80 mm"} for x in (0.1, 2.5)]
        extra = {"concentrated_forces": patches, "amplify_moments": True, "stiffener_spacing": "1 m"}
        yield member(section, *rows, id=f"{index} {flip}", **extra if index % 7 == 0 else {})


@pytest.mark.parametrize("interaction", ["A", "B"])
def test_mirrored_forces_give_the_same_checks_and_no_error(interaction):
    options = {"standards": [EN, NBR][: 1 + (interaction == "B")], "parameters": {EN: {"interaction": interaction}}}
    plain, mirrored = (list(random_members(np.random.default_rng(3), flip)) for flip in (1, -1))
    result = check(plain + mirrored, **options)
    for one, other in zip(result.members[: len(plain)], result.members[len(plain) :], strict=True):
        assert [(c.rule, c.reason) for c in one.checks if c.status == "error"] == []
        assert [(c.rule, c.status) for c in one.checks] == [(c.rule, c.status) for c in other.checks]
        assert [c.utilisation for c in one.checks] == pytest.approx([c.utilisation for c in other.checks])
    if interaction == "B":
        assert_traces(replace(result, members=result.members[: len(plain)]))


@pytest.mark.parametrize(("standard", "t", "parameters"), [(EN, 8, {}), (EN, 12, {"interaction": "A"}), (NBR, 8, {})])
def test_a_tube_laid_flat_is_the_same_tube(standard, t, parameters):
    upright = checks(member(f"RHS 300x100x{t}", row(N=-100, My=90, Mz=8, Vz=50), length="12 m"), standard, **parameters)
    flat = checks(member(f"RHS 100x300x{t}", row(N=-100, Mz=90, My=8, Vy=50), length="12 m"), standard, **parameters)
    ratios = [sorted(c.utilisation or 0 for c in found.values()) for found in (upright, flat)]
    assert "lateral_torsional_buckling" in flat
    assert ratios[0] == pytest.approx(ratios[1])


@pytest.mark.parametrize("standard", [EN, NBR])
def test_a_round_tube_takes_the_resultant_shear(standard):
    along, skew = (checks(member("CHS 168.3x8", row(**V)), standard) for V in ({"Vz": 500}, {"Vy": 300, "Vz": 400}))
    assert skew["shear_z"].utilisation == pytest.approx(along["shear_z"].utilisation)


@pytest.mark.parametrize("standard", [EN, NBR])
def test_rounding_noise_is_no_force(standard):
    found = checks(member("L 100x100x10", row(N=100, Vy=1e-9, Vz=1e-9, T=1e-11, My=1e-10, Mz=1e-10)), standard)
    assert {c.status for c in found.values()} == {"pass"}


THICK = {"shape": "i", "h": "900 mm", "b": "500 mm", "tw": "40 mm", "tf": "90 mm", "welded": True}
PATCH = {"F": "10 kN", "x": "2 m", "bearing": "50 mm"}
STRAY = PATCH | {"case": "misspelt"}
THIN_ANGLE = {"shape": "angle", "h": "200 mm", "b": "200 mm", "t": "4 mm"}


@pytest.mark.parametrize(
    ("one", "standards"),
    [
        (member(THICK, row(N=-1)), [EN, NBR]),
        (member("IPE 300", row(N=1), steel={"fy": "500 MPa", "fu": "700 MPa"}), [EN, NBR]),
        (member("IPE 300", row(My=1), span_ratio=300), [EN, NBR]),
        (member("RHS 200x100x6", row(My=1), A_net="30 cm**2"), [EN, NBR]),
        (member("UPE 200", row(Vz=1), concentrated_forces=[PATCH]), [EN, NBR]),
        (member("IPE 300", row(My=-190), L_b="0 m", concentrated_forces=[STRAY | {"F": "300 kN"}]), [EN]),
        (member(THIN_ANGLE, row(Vz=90)), [EN]),
        (member("IPE 300", row(My=1), concentrated_forces=[PATCH | {"pull": True}]), [EN]),
        (member("IPE 300", row(My=1), cantilever=True), [EN]),
        (
            member("L 200x100x10", row(N=-1), length="2 m", connection={"bolts": 2, "pitch": "8 cm", "hole": "2 cm"}),
            [NBR],
        ),
    ],
)
def test_what_is_not_covered_does_not_pass(one, standards):
    assert [check([one], standards=[id]).status for id in standards] == ["not_checked"] * len(standards)


@pytest.mark.parametrize(
    "one", [member("IPE 300", row(My=20), concentrated_forces=[STRAY]), member(THIN_ANGLE, row(Vz=10))]
)
def test_what_cannot_matter_does_not_hold_back_a_pass(one):
    assert check([one], standards=[EN]).status == "pass"


def test_only_a_limit_of_deflection_needs_a_service_case():
    beams = [member("IPE 300", row(My=1), id=id, span_ratio=ratio) for id, ratio in (("plain", None), ("limited", 300))]
    found = [{c.rule: c.status for c in one.checks} for one in check(beams, standards=[NBR]).members]
    assert [statuses.get("deflection") for statuses in found] == [None, "not_checked"]


def test_annex_a_takes_a_single_row_as_a_uniform_moment():
    loads = {"N": -800, "My": 60, "Mz": 15}
    single, uniform = (
        checks(member("HEB 240", *rows), EN, interaction="A")["member_interaction"]
        for rows in ([row(**loads)], [row(0, **loads), row(4, **loads)])
    )
    assert single.status == "pass"
    assert single.utilisation == pytest.approx(uniform.utilisation)


def test_a_web_of_class_4_leaves_the_flanges_their_elastic_moment():
    # IPE 600 in S355: the web's flat is 514 x 12 mm, lambda_p = 0.9269 and rho = 0.8228, so A_eff = 145.05 cm2.
    found = checks(member("IPE 600", row(N=-1000, Mz=30)), EN)["section_interaction"]
    assert value(found, "section_class") == 4
    assert found.utilisation == pytest.approx(1000 / (145.05 * 35.5) + 3000 / (307.9 * 35.5), rel=1e-3)


@pytest.mark.parametrize(("name", "fy"), [("ASTM A572 Gr. 50", 345), ("a572 grau 60", 415), ("S460 ML", 460)])
def test_grades_match_as_typed(name, fy):
    assert member("IPE 300", steel=name).section.steel.fy == fy * 1e6


def test_the_worst_concentrated_force_governs():
    near_end = PATCH | {"x": "0.03 m", "case": "support"}
    for standard in (EN, NBR):
        alone, among = (
            checks(member("IPE 300", row(Vz=1), concentrated_forces=patches), standard)["concentrated_force"]
            for patches in ([near_end], [PATCH, near_end, PATCH])
        )
        assert (among.utilisation, value(among, "F_Rd")) == (alone.utilisation, value(alone, "F_Rd"))
        assert among.case == "support"


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"steel": None}, "steel"),
        ({"z_g": "10 cm"}, "C2"),
        ({"A_net": "60 cm**2"}, "A_net"),
        ({"connection": {"bolts": 2, "pitch": "8 cm", "hole": "2 cm"}}, "connection"),
        ({"concentrated_forces": [PATCH | {"x": "5 m"}]}, "concentrated_forces[0].x"),
    ],
)
def test_contradictory_fields_are_refused(fields, place):
    with pytest.raises(InputError) as refusal:
        member("IPE 300", **fields)
    assert [fault.place for fault in refusal.value.faults] == [place]


def column(*rows, name="RHS 300x200x10", **section):
    filled = {"catalogue": name, "steel": "S355", "concrete": "C30"} | section
    return CompositeColumn(id="M", section=filled, length="3 m", creep_coefficient=1, forces=rows)


@pytest.mark.parametrize("name", ["RHS 300x200x10", "CHS 273x8"])
def test_the_greatest_plastic_moment_of_a_filled_tube_is_its_closed_form(name):
    one = column(row(N=-500, My=50), name=name)
    found, s = checks(one, EN4)["interaction"], one.section
    b, h = s.b - 2 * s.t, s.h - 2 * s.t
    W_c = h**3 / 6 if s.shape == "chs" else b * h**2 / 4 - 2 / 3 * s.r**3 - (4 - pi) * s.r**2 * (h / 2 - s.r)
    assert value(found, "M_max_Rd_y") == pytest.approx(s.W_pl_y * 355e3 + W_c * 20e3 / 2, rel=1e-4)


@pytest.mark.parametrize(
    "one",
    [
        column(row(N=100)),
        column(row(N=-100, Vz=5)),
        column(row(N=-100), rebar="B500B", bars=[{"y": "0 mm", "z": "80 mm", "diameter": "20 mm"}]),
    ],
)
def test_a_filled_tube_outside_the_method_does_not_pass(one):
    assert [check([one], standards=[id]).status for id in (NBR, EN4)] == ["not_checked"] * 2


def test_a_composite_beam_with_hardly_a_connector_is_its_steel():
    slab, connectors = {"concrete": "C30", "h": "12 cm", "spacing": "3 m"}, {"resistance": "1 kN", "count": 1}
    fields = {"section": "IPE 300", "steel": "S355", "length": "6 m", "slab": slab, "connectors": connectors}
    one = CompositeBeam(id="M", forces=[row(My=10)], **fields)
    found = checks(one, EN4)
    assert value(found["bending"], "M_Rd") == pytest.approx(one.section.W_pl_y * 355e3 + 0.27, rel=1e-4)
    assert found["connection"].status == "fail"
