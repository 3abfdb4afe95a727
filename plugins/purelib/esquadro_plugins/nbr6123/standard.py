"""Sections 4 and 5: the characteristic speed and the dynamic pressure."""

from math import radians, tan

from esquadro.rules import Standard, Value, View, clip, interpolate, maximum, select, where
from esquadro.rules import tan as tangent
from esquadro.units import deg, m, unit

nbr6123 = Standard(
    "nbr6123:1988",
    "ABNT NBR 6123:1988, wind loads on buildings",
    source="Implemented from secondary sources: Marin (2009), and public programs that hold its tables."
    " The clause numbers are unconfirmed.",
)

# Table 1, by terrain: the gradient height in metres, then b and p of the classes A, B and C.
_TERRAINS = {
    "I": (250, (1.10, 1.11, 1.12), (0.06, 0.065, 0.07)),
    "II": (300, (1.00, 1.00, 1.00), (0.085, 0.09, 0.10)),
    "III": (350, (0.94, 0.94, 0.93), (0.10, 0.105, 0.115)),
    "IV": (420, (0.86, 0.85, 0.84), (0.12, 0.125, 0.135)),
    "V": (500, (0.74, 0.73, 0.71), (0.15, 0.16, 0.175)),
}
_GUST_FACTORS = (1.00, 0.98, 0.95)
_GROUPS = {1: 1.10, 2: 1.00, 3: 0.95, 4: 0.88, 5: 0.83}


def _by_class(site: View, values: tuple[float, float, float]) -> Value:
    if site.size_class is not None:
        return values["ABC".index(site.size_class)]
    return select((site.size <= 20 * m, values[0]), (site.size <= 50 * m, values[1]), otherwise=values[2])


@nbr6123.formula("", clause="5.3.3")
def b(site: View) -> Value:
    return _by_class(site, _TERRAINS[site.terrain][1])


@nbr6123.formula("", clause="5.3.3")
def p(site: View) -> Value:
    return _by_class(site, _TERRAINS[site.terrain][2])


@nbr6123.formula("", clause="5.3.3")
def Fr(site: View) -> Value:
    return _by_class(site, _GUST_FACTORS)


@nbr6123.formula("m", clause="5.3.3")
def z_g(site: View) -> Value:
    return _TERRAINS[site.terrain][0] * m


@nbr6123.formula("m", clause="5.3.3")
def z_min(site: View) -> Value:
    return (10 if site.terrain == "V" else 5) * m


@nbr6123.formula("", clause="5.4")
def S3(site: View) -> Value:
    return _GROUPS[site.record.group or 2]


@nbr6123.formula("", clause="5.2")
def g(site: View) -> Value:
    """The slope's share in the speed-up on a hill."""
    slope = site.hill.slope
    between = [(3 * deg, 0.0), (6 * deg, tan(radians(3))), (17 * deg, tan(radians(14))), (45 * deg, 0.31)]
    return where((slope >= 6 * deg) & (slope <= 17 * deg), tangent(slope - 3 * deg), interpolate(slope, between))


def topography(site: View, z: Value) -> Value:
    """S1 (5.2)."""
    if site.hill is None:
        return 1.0 if site.S1 is None else site.S1
    return maximum(1, 1 + (2.5 - z / site.hill.height) * site.g)


def roughness(site: View, z: Value) -> Value:
    """S2 (5.3.3)."""
    return site.b * site.Fr * (clip(z, site.z_min, site.z_g) / (10 * m)) ** site.p


def speed(site: View, S1: Value, S2: Value) -> Value:
    """Vk (4.2)."""
    return site.V0 * S1 * S2 * site.S3


def pressure(Vk: Value) -> Value:
    """q (4.2)."""
    return 0.613 * unit("kg/m**3") * Vk**2
