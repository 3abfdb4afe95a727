from math import pi

import numpy as np
import pytest

from esquadro._core import SolverError
from esquadro.analysis.plate import BeamStiffener, plate_buckling

E, B, T = 210e3, 1000.0, 10.0
D = E * T**3 / 10.92
SIGMA_E = pi**2 * D / (T * B**2)


def buckle(aspect, top=0, bottom=0, tau=0, stiffeners=()):
    stresses = {"sigma_top": top * SIGMA_E, "sigma_bottom": bottom * SIGMA_E, "tau": tau * SIGMA_E}
    return plate_buckling(aspect * B, B, T, E=E, stiffeners=stiffeners, **stresses)


@pytest.mark.parametrize("aspect", [0.1, 1, 1.5, 37.3])
def test_uniform_compression(aspect):
    assert buckle(aspect, -1, -1).load_factor == pytest.approx(
        min((m / aspect + aspect / m) ** 2 for m in range(1, 60))
    )


@pytest.mark.parametrize(
    ("aspect", "stresses", "k"), [(2 / 3, (-1, 1, 0), 23.88), (1, (0, 0, 1), 9.325), (50, (0, 0, -1), 5.34)]
)
def test_classical_coefficients(aspect, stresses, k):
    assert buckle(aspect, *stresses).load_factor == pytest.approx(k, rel=1e-3)


def test_a_light_and_a_rigid_stiffener():
    """Timoshenko and Gere's one-term solution, and two half plates."""
    gamma, delta = 1.0, 0.05
    light = BeamStiffener(B / 2, delta * B * T, gamma * B * D / E)
    assert buckle(1, -1, -1, stiffeners=[light]).load_factor == pytest.approx(
        (4 + 2 * gamma) / (1 + 2 * delta), rel=5e-3
    )
    rigid = buckle(1, -1, -1, stiffeners=[BeamStiffener(B / 2, 0, 1e9)])
    assert rigid.load_factor == pytest.approx(16)
    x, y = np.meshgrid(np.linspace(0, 2 * pi, 9), np.linspace(0, 2 * pi, 9))
    assert np.abs(rigid.deflection(9, 9)) == pytest.approx(np.abs(np.sin(x) * np.sin(y)), abs=1e-5)


def test_the_solvers_with_and_without_shear_agree_and_a_mirror_changes_nothing():
    flat, mirrored = ([BeamStiffener.flat(at, 80, 8, plate_t=T)] for at in (250, 750))
    assert buckle(2, -1, 0.5, 1e-6, flat).load_factor == pytest.approx(
        buckle(2, -1, 0.5, 0, flat).load_factor, rel=1e-6
    )
    assert buckle(2, -1, 0.5, 0.4, flat).load_factor == pytest.approx(buckle(2, 0.5, -1, 0.4, mirrored).load_factor)


def test_tension_does_not_buckle():
    assert buckle(1, 1, 0) is None
    assert buckle(1, 1, 1, 1).load_factor > 9.33


def test_bad_plates_are_refused():
    with pytest.raises(SolverError, match="off the plate"):
        buckle(1, -1, stiffeners=[BeamStiffener(B, 1, 1)])
    with pytest.raises(SolverError, match="50 times"):
        buckle(51, -1)
    with pytest.raises(SolverError, match="not finite"):
        buckle(1, np.nan)
