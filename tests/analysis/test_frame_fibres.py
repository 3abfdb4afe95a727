"""Collapse and heating of fibre frames, against closed forms."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from esquadro.analysis.frame import (
    FibreSection,
    Frame,
    Heated,
    Imperfection,
    Loads,
    Plastic,
    SolverError,
    collapse,
    heating,
    statics,
)

E, FY, B, H = 200e9, 300e6, 0.05, 0.1
A, I, LAYERS = B * H, B * H**3 / 12, 40
FREE, PIN, CLAMP, ROLLER, GUIDE = [0] * 6, [1, 0, 1, 0, 0, 0], [1] * 6, [0, 0, 1, 0, 0, 0], [1, 0, 0, 0, 0, 0]
STEEL = Plastic([FY / E], [FY])
Z = H * ((np.arange(LAYERS) + 0.5) / LAYERS - 0.5)


def rectangle(material=STEEL, ultimate_strain=0.05):
    return FibreSection(Z, A / LAYERS, material, ultimate_strain, (-H / 2, H / 2))


def bar(tip, start, end, **options):
    return Frame([[0, 0, 0], tip], [[0, 1]], EA=E * A, EIy=E * I, fixed=[start, end], plane=True, **options)


def test_a_perfect_strut_stops_at_its_bifurcation():
    loads = Loads().at_nodes(0, 1, Fz=-(pi**2) * E * I / 25)
    [found] = collapse(bar([0, 0, 5], PIN, GUIDE), loads, sections=[rectangle()])
    assert (found.end, found.factor) == ("peak", approx(1, rel=2e-3))


@pytest.mark.parametrize("imperfection", [Imperfection(bows=0.01), Imperfection(mode=1, amplitude=0.01)])
def test_a_bowed_strut_of_two_flanges_fails_at_first_yield(imperfection):
    flanges = FibreSection([-H / 2, H / 2], A / 2, STEEL, 0.05, (-H / 2, H / 2))
    euler = pi**2 * E * (H / 2) ** 2 / 16
    mean = (FY + (1 + 0.01 / (H / 2)) * euler) / 2
    loads = Loads().at_nodes(0, 1, Fz=-A * (mean - sqrt(mean**2 - FY * euler)))
    [found] = collapse(bar([0, 0, 4], PIN, GUIDE), loads, sections=[flanges], imperfection=imperfection)
    assert found.factor == approx(1, rel=3e-3)
    assert found.place[1] == approx(0.5, abs=0.02)


def test_uniform_bending_stops_at_a_strain_limit_or_the_ultimate_strain():
    plastic = FY * B * H**2 / 4
    loads, windows = Loads().at_nodes(0, [0, 1], My=[plastic, -plastic]), [[0, 0, 0.2, 0.7, 2 * FY / E]]
    limited, free = collapse(bar([1, 0, 0], PIN, ROLLER), loads, [[1], [1]], sections=[rectangle()], windows=windows)
    assert (limited.end, limited.window, limited.factor) == ("strain_limit", 0, approx(1 - 1 / 12, rel=1e-3))
    assert (free.end, free.factor) == ("ultimate_strain", approx(1, rel=1e-3))
    assert limited.response is None


def test_a_tie_hardens_along_its_law():
    steel = Plastic([FY / E, 0.02, 0.1], [FY, FY, 1.4 * FY])
    frame, loads = bar([1, 0, 0], PIN, ROLLER, truss=True), Loads().at_nodes(0, 1, Fx=1.1 * A * FY)
    [found] = collapse(frame, loads, sections=[rectangle(steel, 0.06)])
    assert found.factor == approx(1.2 / 1.1, rel=1e-4)
    assert found.response.displacements[0, 1, 0] == approx(0.04)


def test_a_shallow_truss_snaps_through():
    frame = bar([2, 0, 0.05], PIN, GUIDE, truss=True)
    [found] = collapse(frame, Loads().at_nodes(0, 1, Fz=-E * A * 0.025**3 / sqrt(27)), sections=[rectangle()])
    assert (found.end, found.factor) == ("peak", approx(1, rel=2e-3))


def test_a_cantilever_rolls_into_a_circle():
    spring_steel = rectangle(Plastic([1.0], [E]), 0.04)
    loads = Loads().at_nodes(0, 1, My=-2 * pi * E * I * (1 - LAYERS**-2) / 10)
    [found] = collapse(bar([10, 0, 0], CLAMP, FREE), loads, sections=[spring_steel], divisions=20)
    assert found.response.displacements[0, 1, [0, 2, 4]] == approx([-10, 0, -2 * pi], abs=1e-4)


def test_an_elastic_portal_agrees_with_second_order_statics():
    connections = np.full((3, 2, 3), np.inf)
    connections[1, :, 1] = 1e6, 0
    frame = Frame(
        [[0, 0, 0], [0, 0, 3], [3, 0, 3.5], [3, 0, 0]],
        [[0, 1], [2, 1], [2, 3]],
        EA=E * A,
        EIy=E * I * (1 - LAYERS**-2),
        fixed=[CLAMP, FREE, FREE, CLAMP],
        plane=True,
        offsets=[[0, 0.3], [0.2, 0.1], [0, 0]],
        connections=connections,
    )
    loads = Loads().at_nodes(0, [1, 2], Fx=30, Fz=-5e4).along(0, 1, [10, 0, -200]).at_points(0, 0, [40, 0, 0], 0.42)
    [found] = collapse(frame, loads, sections=[rectangle(), None, rectangle()], stations=7)
    expected = statics(frame, loads, second_order=True, stations=7)
    assert found.response.forces[..., [0, 4]] == approx(expected.forces[..., [0, 4]], rel=3e-3, abs=0.5)
    assert found.response.reactions == approx(expected.reactions, rel=3e-3, abs=0.5)
    assert found.response.rotations == approx(expected.rotations, rel=5e-3)


def test_a_sway_leans_the_way_the_frame_drifts():
    loads = Loads().at_nodes(0, 1, Fx=-1e-3, Fz=-1e3)
    [found] = collapse(bar([0, 0, 2], CLAMP, FREE), loads, sections=[rectangle()], imperfection=Imperfection(sway=0.01))
    assert found.response.reactions[0, 0, 4] == approx(20, rel=3e-3)


def softening(history):
    """Steel that loses its strength and stiffness in a straight line, from 0 to 1000 degrees."""
    left = np.array([1, 1e-9])
    return rectangle(Heated([0, 1000], E * left, FY * left / 2, FY * left, 0.02, [0, 0.01], [0, 1000], history), 0.02)


def test_a_heated_tie_grows_and_fails_when_its_strength_meets_the_stress():
    loads, sections = Loads().at_nodes(0, 1, Fx=0.3 * A * FY), [softening([[0], [1000]])]
    clock = {"start": 0, "end": 1000, "step": 20, "stages": [200, 900], "divisions": 2}
    hot, overloaded = heating(bar([1, 0, 0], PIN, ROLLER), loads, [[1], [4]], sections=sections, **clock)
    assert hot.failure == approx(700, abs=0.1)
    assert hot.stages.displacements[:, 1, 0] == approx([0.002 + 0.3 * FY / (0.8 * E)])
    assert (overloaded.carried, overloaded.failure) == (approx(1 / 1.2, rel=1e-3), 0)


def test_a_hotter_top_arches_a_free_beam():
    sections = [softening([0 * Z, 50 + 1000 * Z])]
    [found] = heating(
        bar([1, 0, 0], PIN, ROLLER), Loads(), [[]], sections=sections, start=0, end=1000, step=250, stages=[1000]
    )
    assert found.failure is None
    assert found.stages.translations[0, 1, 2] == approx(0.01 / 8, rel=2e-3)


def test_bad_fibres_are_refused():
    frame, loads = bar([1, 0, 0], CLAMP, FREE), Loads().at_nodes(0, 1, Fz=-1)
    with pytest.raises(SolverError, match="out of range"):
        collapse(frame, loads, sections=[rectangle(Plastic([1e-3, 2e-3], [FY, FY / 2]))])
    with pytest.raises(SolverError, match="no buckling mode 1"):
        collapse(frame, loads, sections=[rectangle()], imperfection=Imperfection(mode=1, amplitude=0.01))
