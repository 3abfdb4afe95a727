"""The concrete rules that no published case covers, against closed forms; and what must never change a result."""

import math

import numpy as np
import pytest

import esquadro
from esquadro.testing import assert_traces
from esquadro_plugins.concrete import outline
from helpers import EN, NBR, bars, beam_section, checked, column_section, rc

BOTH = pytest.mark.parametrize("standard", [NBR, EN])
FCTM = 0.3 * 30 ** (2 / 3)


def forces(**values):
    return {name: f"{value} {'kN' if name[0] in 'NV' else 'kN*m'}" for name, value in values.items()}


def ratios(member, standard, but=()):
    checks = checked(member, standard).checks
    return {
        check.rule: (check.status, pytest.approx(check.utilisation or 0, rel=1e-6))
        for check in checks
        if check.rule not in but
    }


LOPSIDED = [(-100, -200, 25), (100, -200, 20), (-100, 200, 16), (100, 200, 12.5)]
LOAD = {"N": -900, "Vy": 20, "Vz": 70, "T": 6, "My": 80, "Mz": -25}


@BOTH
@pytest.mark.parametrize("kind", ["beam", "column"])
@pytest.mark.parametrize(("y", "z"), [(-1, 1), (1, -1)])
def test_a_mirror_image_has_the_same_result(standard, kind, y, z):
    def member(y, z):
        section = column_section(h="50 cm", bars=bars(*((a * y, b * z, d) for a, b, d in LOPSIDED)))
        signs = {"N": 1, "Vy": y, "Vz": z, "T": y * z, "My": z, "Mz": y}
        return rc(kind, section, forces(**{name: LOAD[name] * signs[name] for name in LOAD}), length="2.5 m", creep=1)

    assert ratios(member(y, z), standard) == ratios(member(1, 1), standard)


@BOTH
def test_a_far_polygon_in_other_units_is_its_rectangle(standard):
    rows = [
        forces(N=-40, Vz=90, My=-70),
        {"limit_state": "frequent", "My": "50 kN*m"},
        {"limit_state": "quasi_permanent", "My": "-30 kN*m"},
    ]
    fields = {"bw": "30 cm", "length": "5 m", "exposure": ["II", "XC3"], "creep": 2, "shrinkage": 0}
    rectangle = column_section(h="50 cm", bars=bars(*LOPSIDED))
    corners = [
        [f"{7 + y} m", f"{(z - 3) * 100} cm"] for y, z in ((-0.15, 0.25), (0.15, 0.25), (0.15, -0.25), (-0.15, -0.25))
    ]
    moved = bars(*((y + 7000, z - 3000, d) for y, z, d in LOPSIDED))
    polygon = column_section(shape="polygon", b=None, h=None, points=corners, bars=moved)
    by_shape = ("crack_control", "deflection") if standard == NBR else ("crack_control",)
    assert ratios(rc("beam", polygon, *rows, **fields), standard, by_shape) == ratios(
        rc("beam", rectangle, *rows, **fields), standard, by_shape
    )


@BOTH
@pytest.mark.parametrize("kind", ["section", "beam", "slab", "column"])
@pytest.mark.parametrize("force", list(LOAD))
def test_a_force_scaled_far_enough_never_passes(standard, kind, force):
    members = [
        rc(kind, column_section(), forces(**{force: sign * 1e5}), id=str(sign), length="3 m") for sign in (1, -1)
    ]
    for member in esquadro.check(members, standard):
        is_uncovered = force in {"section": ("Vy", "Vz", "T"), "slab": ("T",)}.get(kind, ())
        assert (
            member["coverage"].status == "not_checked"
            if is_uncovered
            else member.utilisation is None or member.utilisation > 10
        )


@BOTH
def test_shear_y_is_the_shear_of_the_section_turned(standard):
    upright = column_section(h="50 cm", bars=bars(*LOPSIDED), stirrups={"diameter": "8 mm", "spacing": "15 cm"})
    turned = upright | {"b": "50 cm", "h": "30 cm", "bars": bars(*((-z, y, d) for y, z, d in LOPSIDED))}
    first = checked(rc("column", upright, forces(N=-500, Vz=120, My=60)), standard)["shear"]
    second = checked(rc("column", turned, forces(N=-500, Vy=120, Mz=60)), standard)["shear_y"]
    assert second.utilisation == pytest.approx(first.utilisation)


def test_skin_bars():
    def skin(**layout):
        section = beam_section(
            h="90 cm", bars={"cover": "30 mm", "bottom": ["3 x 20 mm"] * 2, "top": "2 x 20 mm"} | layout
        )
        return checked(rc("beam", section, forces(My=100)))["skin_reinforcement"]

    assert (skin().status, skin(sides="2 x 16 mm").reason) == ("fail", "the bars on a side face lie too far apart")
    enough = skin(sides="4 x 10 mm")
    assert enough["As_skin"].m_as("mm**2") == pytest.approx(4 * 25 * math.pi)
    assert (enough["As_skin_min"].m_as("mm**2"), enough.status) == (pytest.approx(0.001 * 250 * 900), "pass")


def test_least_steel_for_torsion():
    check = checked(rc("beam", beam_section(), forces(T=5), t_ef="8 cm"))["min_reinforcement"]
    assert check["Asl_min"].m_as("mm**2") == pytest.approx(0.2 * FCTM / 500 * 80 * 2 * (170 + 520))


def test_least_steel_to_control_cracks():
    check = checked(rc("beam", beam_section(), {"limit_state": "quasi_permanent", "My": "9 kN*m"}), EN)["crack_control"]
    assert check["As_min_crack"].m_as("mm**2") == pytest.approx(0.4 * 0.79 * FCTM * 250 * 300 / 500)


@pytest.mark.parametrize(("standard", "longest"), [(NBR, 12.5), (EN, 12.5 / 2.4 ** (1 / 3))])
def test_a_long_unrestrained_beam_is_not_checked(standard, longest):
    for share, status in ((0.99, "pass"), (1.01, "not_checked")):
        beam = rc("beam", beam_section(), forces(My=50), L_b=f"{share * longest:.4f} m")
        assert checked(beam, standard)["lateral_stability"].status == status


def perimeter_moments(legs, radius, corner, count=20_000):
    """Length, eccentricity of the reduced part, and plastic modulus of a corner's perimeter, summed point by point."""
    (c1, c2), (a1, a2), share = corner, legs, (np.arange(count) + 0.5) / count
    arc = c1 / 2 + radius * np.sin(share * np.pi / 2)
    reduced = [(c1 / 2 - a1 * share, a1), (arc, np.pi / 2 * radius), (c1 / 2 + radius + 0 * share, a2)]
    whole = [(c1 / 2 - c1 * share, c1), reduced[1], (reduced[2][0], c2)]
    u = sum(length for _, length in reduced)
    return u, sum(e.mean() * length for e, length in reduced) / u, sum(abs(e).mean() * length for e, length in whole)


def test_punching_at_a_corner():
    table = {
        "position": "corner",
        "c1": "40 cm",
        "c2": "80 cm",
        "d": "20 cm",
        "rho_1": 0.01,
        "rho_2": 0.01,
        "F": "100 kN",
    }
    slab = rc(
        "slab",
        beam_section(b="1 m", h="24 cm", bars=None, stirrups=None),
        punching=table | {"M1": "90 kN*m", "collapse_steel": "3 cm**2"},
    )
    result = esquadro.check([slab], [NBR, EN])
    u, e, W = perimeter_moments((0.2, 0.3), 0.4, (0.4, 0.8))
    assert result["M"][f"{NBR}/punching"]["v_Ed"].m_as("kPa") == pytest.approx(
        (100 / u + 0.45 * (90 - 100 * e) / W) / 0.2, rel=1e-6
    )
    assert result["M"][f"{EN}/punching"]["v_Ed"].m_as("kPa") == pytest.approx(100 / u / 0.2)
    assert result["M"]["progressive_collapse"].utilisation == pytest.approx(1.5 * 100e3 * 1.15 / 500 / 300)
    assert_traces(result)


def test_areas_within_an_outline_equal_a_count_of_points():
    rng = np.random.default_rng(0)
    ring = outline.Ring(*np.array([[0, 1, 0.9, 0.4, 0.3, 0.0], [0, 0.1, 0.5, 0.4, 1.0, 0.8]])[:, ::-1, None])
    y, z, side = rng.uniform(0.1, 0.6, (3, 4, 1))
    Y, Z = (grid.ravel() for grid in np.meshgrid(*[np.linspace(0, 1, 700)] * 2))
    inside = sum(((e.z > Z) != (e.z + e.dz > Z)) & (Y < e.y + (Z - e.z) * e.dy / e.dz) for e in ring.edges()) % 2 == 1
    covered = ((abs(Y - y) < side / 2) & (abs(Z - z) < side / 2)).any(axis=0)
    assert outline.area_in_squares([ring], y, z, side) == pytest.approx((inside & covered).mean(), rel=0.01)


@BOTH
def test_a_column_needs_its_corner_bars_and_a_skew_one_its_principal_axes(standard):
    middles = column_section(bars=bars((0, 150, 20), (0, -150, 20), (100, 0, 20), (-100, 0, 20)))
    assert checked(rc("column", middles, forces(N=-100), length="3 m"), standard)["dimensions"].status == "fail"
    corners = [[f"{y} cm", f"{z} cm"] for y, z in ((0, 0), (60, 0), (60, 20), (20, 20), (20, 60), (0, 60))]
    held = bars((50, 50, 20), (550, 50, 20), (550, 150, 20), (150, 550, 20), (50, 550, 20), (150, 150, 20))
    angle = column_section(shape="polygon", b=None, h=None, points=corners, bars=held)
    result = checked(rc("column", angle, forces(N=-3000), length="5.5 m", creep=1), standard)
    assert result["dimensions"]["bare_corners"] == 0
    assert "principal" in result["second_order"].reason


@BOTH
def test_end_moments_without_a_diagram_count_as_constant(standard):
    ends = [forces(N=-1500, My=90), forces(N=-1500, My=-90)]
    fields = {"length": "6 m", "creep": 1}
    known = checked(rc("column", column_section(), ends[0] | {"x": "0 m"}, ends[1] | {"x": "6 m"}, **fields), standard)
    unknown, constant = (
        checked(rc("column", column_section(), *rows, **fields), standard) for rows in (ends, ends[:1])
    )
    assert known["second_order"].utilisation < unknown["second_order"].utilisation
    assert unknown["second_order"].utilisation == pytest.approx(constant["second_order"].utilisation)
