"""Plate elements against Navier's series and other closed forms."""

import numpy as np
import pytest

from esquadro._core import SolverError
from esquadro.analysis.mesh import Mesh, triangulate
from esquadro.analysis.plate_bending import bend_plate

NU = 0.3
UNIT_RIGIDITY = {"E": 12 * (1 - NU**2), "nu": NU, "h": 1}


def squares(n):
    nodes = np.stack(np.meshgrid(*[np.linspace(0, 1, n + 1)] * 2), axis=-1).reshape(-1, 2)
    first = (np.arange(n)[:, None] * (n + 1) + np.arange(n)).reshape(-1, 1)
    return Mesh(nodes, first + np.array([0, 1, n + 2, n + 1]))


def triangles(n):
    return triangulate([[[0, 0], [1, 0], [1, 1], [0, 1]]], 1 / n)


def holding(mesh, nodes, freedoms=(0,)):
    held = np.zeros((len(mesh.nodes), 3), bool)
    held[np.ix_(np.ravel(nodes), freedoms)] = True
    return held


@pytest.mark.parametrize("meshed", [squares, triangles])
def test_a_simply_supported_square_converges_to_naviers_series(meshed):
    m, n = np.meshgrid(*[np.arange(1, 400, 2.0)] * 2)
    terms = 16 * (-1) ** ((m + n) / 2 - 1) / (np.pi**6 * m * n * (m**2 + n**2) ** 2)
    exact = [terms.sum(), np.pi**2 * (terms * (m**2 + NU * n**2)).sum(), np.pi, 2.5 * np.pi, 2.5 * np.pi]
    errors = []
    for divisions in (8, 32):
        mesh = meshed(divisions)
        found = bend_plate(mesh, holding(mesh, mesh.edges), [1], **UNIT_RIGIDITY, mass=1, modes=3)
        centre = mesh.interpolate([found.deflections[0], found.moments[0, 0]], [0.5, 0.5])[:, 0]
        errors.append(np.abs(np.array([*centre, *found.frequencies]) / exact - 1).max())
        assert found.reactions.sum() == pytest.approx(1)
    assert errors[1] < min(errors[0] / 8, 0.004)


def test_a_clamped_square():
    """Timoshenko and Woinowsky-Krieger, Theory of Plates and Shells: 0.00126 q a⁴/D and -0.0513 q a²."""
    mesh = squares(32)
    found = bend_plate(mesh, holding(mesh, mesh.edges, (0, 1, 2)), [1], **UNIT_RIGIDITY)
    assert found.deflections.max() == pytest.approx(0.00126, rel=0.01)
    assert found.moments[0, 0].min() == pytest.approx(-0.0513, rel=0.01)


def test_the_nodes_axes_turn_the_moments_and_change_nothing_else():
    mesh = triangles(5)
    held, angles = holding(mesh, mesh.edges), np.random.default_rng(0).uniform(0, 7, len(mesh.nodes))
    plain, turned = (bend_plate(mesh, held, [1], **UNIT_RIGIDITY, axes=axes) for axes in (0, angles))
    np.testing.assert_allclose(turned.deflections, plain.deflections, atol=1e-12)
    (xx, yy, xy), cos, sin = plain.cell_moments[0], np.cos(angles)[mesh.corners], np.sin(angles)[mesh.corners]
    np.testing.assert_allclose(turned.cell_moments[0, 0], xx * cos**2 + yy * sin**2 + 2 * xy * sin * cos, atol=1e-11)


def test_supports_in_a_line_are_a_mechanism_until_a_slope_is_held():
    mesh = squares(8)
    edge = np.flatnonzero(mesh.nodes[:, 0] == 0)
    with pytest.raises(SolverError, match="mechanism"):
        bend_plate(mesh, holding(mesh, edge), [1], **UNIT_RIGIDITY)
    cantilever = bend_plate(mesh, holding(mesh, edge, (0, 1)), [1, -2], E=12, nu=0, h=1)
    assert cantilever.deflections[:, 8] == pytest.approx([1 / 8, -1 / 4], rel=0.01)
