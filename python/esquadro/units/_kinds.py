"""The measures that models use. A plugin declares others in the same way."""

from esquadro.units._measures import Measure


class Ratio(Measure, unit=""):
    """A dimensionless number, also written as "2 %" or "3,5‰"."""


class Angle(Measure, unit="rad", usual="deg"): ...


class Length(Measure, unit="m", usual="mm"): ...


class Area(Measure, unit="m**2", usual="cm**2"): ...


class Volume(Measure, unit="m**3", usual="cm**3"): ...


class Inertia(Measure, unit="m**4", usual="cm**4"): ...


class Warping(Measure, unit="m**6", usual="cm**6"): ...


class Curvature(Measure, unit="1/m"): ...


class Force(Measure, unit="N", usual="kN"): ...


class LineLoad(Measure, unit="N/m", usual="kN/m"): ...


class Moment(Measure, unit="N*m", usual="kN*m"): ...


class Stress(Measure, unit="Pa", usual="MPa"): ...


class RotationalStiffness(Measure, unit="N*m/rad", usual="kN*m/rad"): ...


class Mass(Measure, unit="kg"): ...


class LineMass(Measure, unit="kg/m"): ...


class Density(Measure, unit="kg/m**3"): ...


class Time(Measure, unit="s"): ...


class Speed(Measure, unit="m/s"): ...


class Frequency(Measure, unit="Hz"): ...


class Temperature(Measure, unit="K", usual="degC"): ...


class TemperatureDifference(Measure, unit="K"): ...
