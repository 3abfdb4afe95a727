"""The viscous damping that stands for the hysteresis of a concrete structure."""

from math import pi
from typing import Literal

from esquadro.rules import Value, maximum, sqrt
from esquadro.units import unit

DampingModel = Literal["priestley_2007", "dwairi_kowalsky", "blandon_priestley", "priestley_2003"]
Hysteresis = Literal["takeda_narrow", "takeda_large"]

DEPEND_ON_PERIOD = ("dwairi_kowalsky", "blandon_priestley")
UNCONFIRMED = ("blandon_priestley", "priestley_2003")
_SECOND = unit("s")


def hysteretic(model: DampingModel, hysteresis: Hysteresis, mu: Value, T_e: Value) -> Value:
    """As a fraction of critical; zero up to a ductility `mu` of 1."""
    narrow, mu = hysteresis == "takeda_narrow", maximum(mu, 1)
    if model == "priestley_2007":
        return (0.444 if narrow else 0.565) * (mu - 1) / (pi * mu)
    if model == "priestley_2003":
        return (0.95 if narrow else 1.20) * (1 - 1 / sqrt(mu)) / pi
    if model == "dwairi_kowalsky":
        base, slope = (0.50, 0.40) if narrow else (0.65, 0.50)
        return (base + slope * maximum(1 - T_e / _SECOND, 0)) * (mu - 1) / (pi * mu)
    by_period = (1 + (T_e / _SECOND + 0.85) ** -4) / (1 + 1.35**-4)
    return (0.95 if narrow else 1.30) * (1 - 1 / sqrt(mu)) / pi * by_period
