"""Section 3 of EN 1993-1-2, carbon steel when hot; and the nominal fires of EN 1991-1-2, 3.2.

Arguments and tables are in kelvin, as everywhere inside; the standards' own formulas are in °C.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from esquadro.analysis import Floats
from esquadro.analysis.heat import Gas
from esquadro.model import FireCurve
from esquadro.units import HeatTransfer, Temperature, Time

ZERO = 273.15
AMBIENT = ZERO + 20
DENSITY = 7850.0
EMISSIVITY = 0.7
YIELD_STRAIN = 0.02

# Table 3.1.
TEMPERATURES = ZERO + np.array([20, *range(100, 1300, 100)])
K_Y = np.array([1, 1, 1, 1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0])
K_P = np.array([1, 1, 0.807, 0.613, 0.42, 0.36, 0.18, 0.075, 0.05, 0.0375, 0.025, 0.0125, 0])
K_E = np.array([1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.0675, 0.045, 0.0225, 0])

CONDUCTIVITY = np.array([(AMBIENT, 54 - 0.0333 * 20), (ZERO + 800, 27.3)])


def reduction(factors: Floats, temperature: ArrayLike) -> Floats:
    """A column of table 3.1 at any temperature."""
    return np.asarray(np.interp(np.asarray(temperature, float), TEMPERATURES, factors))


def thermal_strain(temperature: ArrayLike) -> Floats:
    """The elongation from 20 °C, 3.4.1.1."""
    T = np.asarray(temperature, float) - ZERO
    return np.select([T < 750, T <= 860], [1.2e-5 * T + 4e-9 * T**2 - 2.416e-4, 0.011], 2e-5 * T - 6.2e-3)


@cache
def capacity() -> Floats:
    """Rows of (temperature, density times the specific heat of 3.4.1.2), close together round its peak."""
    T = np.unique(np.concatenate([np.arange(20, 905, 5), np.arange(700, 770, 0.25)]))
    with np.errstate(divide="ignore"):
        pieces = [425 + 0.773 * T - 1.69e-3 * T**2 + 2.22e-6 * T**3, 666 + 13002 / (738 - T), 545 + 17820 / (T - 731)]
    return np.column_stack([ZERO + T, DENSITY * np.select([T < 600, T < 735, T < 900], pieces, 650)])


@cache
def nominal_curves() -> dict[str, FireCurve]:
    """Up to 24 hours, with points so close that their chords stray by less than 0.05 K."""
    t = np.append(0, np.geomspace(0.002, 1440, 600))
    curves = {
        "iso834": (20 + 345 * np.log10(8 * t + 1), 25),
        "external": (20 + 660 * (1 - 0.687 * np.exp(-0.32 * t) - 0.313 * np.exp(-3.8 * t)), 25),
        "hydrocarbon": (20 + 1080 * (1 - 0.325 * np.exp(-0.167 * t) - 0.675 * np.exp(-2.5 * t)), 50),
    }
    return {
        name: FireCurve.model_construct(
            points=tuple(zip(map(Time, 60 * t), map(Temperature, ZERO + T), strict=True)), convection=HeatTransfer(h_c)
        )
        for name, (T, h_c) in curves.items()
    }


def gas_of(curve: FireCurve, emissivity: float = EMISSIVITY) -> Gas:
    return Gas(np.array(curve.points), curve.convection, emissivity)
