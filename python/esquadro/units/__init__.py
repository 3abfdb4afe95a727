"""Units: typed values and quantities at the border, floats in SI inside."""

from esquadro.units._constants import GPa, MPa, cm, deg, kN, m, mm, permille, unit
from esquadro.units._kinds import (
    Angle,
    Area,
    Curvature,
    Density,
    Force,
    Frequency,
    Inertia,
    Length,
    LineLoad,
    Mass,
    Moment,
    Ratio,
    RotationalStiffness,
    Speed,
    Stress,
    Temperature,
    TemperatureDifference,
    Time,
    Volume,
)
from esquadro.units._measures import Measure, NonNegative, Positive, Within

__all__ = [
    "Angle", "Area", "Curvature", "Density", "Force", "Frequency", "GPa", "Inertia", "Length", "LineLoad", "MPa", "Mass",
    "Measure", "Moment", "NonNegative", "Positive", "Ratio", "RotationalStiffness", "Speed", "Stress", "Temperature",
    "TemperatureDifference", "Time", "Volume", "Within", "cm", "deg", "kN", "m", "mm", "permille", "unit",
]
