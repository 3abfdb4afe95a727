"""Units as engineers type them.

The usual ones are tabulated, because loading pint takes longer than checking a member. Any other
name goes to pint, which never sees the number.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from esquadro._errors import shown


class Dimension(NamedTuple):
    """The exponents of the metre, kilogram, second and kelvin."""

    m: float = 0
    kg: float = 0
    s: float = 0
    K: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        """The dimension of this one multiplied by `other` to the `power`."""
        return Dimension(*(round(mine + power * theirs, 9) for mine, theirs in zip(self, other, strict=True)))

    def __str__(self) -> str:
        """The SI unit, in newtons wherever time squared divides mass."""
        powers = dict(zip(self._fields, self, strict=True))
        if self.kg and self.s == -2 * self.kg:
            powers = {"N": self.kg, "m": self.m - self.kg, "K": self.K}
        above = [name if p == 1 else f"{name}**{p:g}" for name, p in powers.items() if p > 0]
        below = [name if p == -1 else f"{name}**{-p:g}" for name, p in powers.items() if p < 0]
        return "/".join(["*".join(above) or ("1" if below else ""), *below])


class Unit(NamedTuple):
    """A value in this unit is `factor * value + offset` in SI. `angle` is the exponent of the radian."""

    factor: float = 1.0
    dimension: Dimension = Dimension()
    angle: float = 0
    offset: float = 0.0

    def times(self, other: "Unit", power: float = 1) -> "Unit":
        dimension = self.dimension.times(other.dimension, power)
        return Unit(self.factor * other.factor**power, dimension, self.angle + power * other.angle)

    def to_si(self, value: Any) -> Any:
        return value * self.factor + self.offset

    def from_si(self, value: Any) -> Any:
        return (value - self.offset) / self.factor


def _family(dimension: Dimension, **factors: float) -> dict[str, Unit]:
    return {name: Unit(factor, dimension) for name, factor in factors.items()}


STANDARD_GRAVITY = 9.80665
_LBF = 0.45359237 * STANDARD_GRAVITY
_LENGTHS = _family(Dimension(m=1), m=1, mm=1e-3, cm=1e-2, dm=0.1, km=1e3, ft=0.3048, **{"in": 0.0254})
_FORCES = _family(
    Dimension(1, 1, -2),
    N=1,
    daN=10,
    kN=1e3,
    MN=1e6,
    kgf=STANDARD_GRAVITY,
    tf=1e3 * STANDARD_GRAVITY,
    lbf=_LBF,
    kip=1e3 * _LBF,
)
TABULATED = {
    **_LENGTHS,
    **_FORCES,
    **_family(Dimension(-1, 1, -2), Pa=1, kPa=1e3, MPa=1e6, GPa=1e9, psi=_LBF / 0.0254**2, ksi=1e3 * _LBF / 0.0254**2),
    **_family(Dimension(kg=1), g=1e-3, kg=1, t=1e3),
    **_family(Dimension(s=1), s=1, min=60, h=3600, day=86400, year=365.25 * 86400),
    **_family(Dimension(s=-1), Hz=1),
    **_family(Dimension(2, 1, -2), J=1, kJ=1e3),
    **_family(Dimension(2, 1, -3), W=1, kW=1e3),
    **_family(Dimension(), percent=1e-2, permille=1e-3),
    "K": Unit(1, Dimension(K=1)),
    "degC": Unit(1, Dimension(K=1), offset=273.15),
    "rad": Unit(1, angle=1),
    "mrad": Unit(1e-3, angle=1),
    "deg": Unit(math.pi / 180, angle=1),
}
# Letter case is forgiven only where it cannot change the meaning.
_CASELESS = {name.casefold(): name for name in TABULATED if name not in ("MN", "g", "t", "s", "h", "K", "J", "W")} | {
    "tonf": "tf",
    "tnf": "tf",
    "kips": "kip",
    "graus": "deg",
    "degree": "deg",
    "degrees": "deg",
}
_REFUSED = {"mn": "write MN for meganewtons", "ton": "write t for the tonne or tf for its weight"}
_SIGNS = {"°C": "degC", "ºC": "degC", "°": "deg", "º": "deg", "%": "percent", "‰": "permille", "−": "-"}
_TOKEN = re.compile(
    r"""\s*(?:(?P<open>\() | (?P<divide>/) | (?P<times>[*.·⋅•×-]) |
    (?:(?P<name>[^\W\d]+) | (?P<close>\))) (?:(?:\s*(?:\*\*|\^)\s*)?(?P<power>-?[0-9]+(?:\.[0-9]+)?))?)""",
    re.VERBOSE,
)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that `text` spells. Raises ValueError if it spells none."""
    spelt = text.strip()
    for sign, name in _SIGNS.items():
        spelt = spelt.replace(sign, name)
    spelt = unicodedata.normalize("NFKC", spelt).replace("−", "-")
    if spelt.replace("_", "").isalpha():
        return _named(spelt, 1)
    try:
        return _product(re.sub(r"^1\s*/", "/", spelt))
    except (OverflowError, ZeroDivisionError, SyntaxError):
        raise ValueError(f'cannot read the unit {shown(text)}; write it as in "kN*m" or "cm**2"') from None


def _product(spelt: str) -> Unit:
    outer: list[tuple[Unit, int]] = []
    unit, sense, at, dangling = Unit(), 1, 0, False
    while at < len(spelt):
        token = _TOKEN.match(spelt, at)
        operator = bool(token and (token["divide"] or token["times"]))
        if not token or (token["close"] and not outer) or (operator and dangling) or (token["times"] and not at):
            raise SyntaxError
        at, dangling, power = token.end(), operator, float(token["power"] or 1)
        if operator:
            sense = -1 if token["divide"] else 1
        elif token["open"]:
            outer.append((unit, sense))
            unit, sense = Unit(), 1
        elif token["close"]:
            before, sense = outer.pop()
            unit, sense = before.times(unit, sense * power), 1
        else:
            unit, sense = unit.times(_named(token["name"], power), sense), 1
    if outer or dangling or not 0 < unit.factor < math.inf:
        raise SyntaxError
    return unit


def _tabulated(name: str) -> Unit | None:
    return TABULATED.get(name) or TABULATED.get(_CASELESS.get(name.casefold(), ""))


def _named(name: str, power: float) -> Unit:
    unit = _tabulated(name)
    if unit is None:
        if mend := _REFUSED.get(name.casefold()):
            raise ValueError(f"the unit {name!r} is ambiguous; {mend}")
        for cut in range(1, min(len(name), 5)):  # a moment written without its dot: kNm, tfcm, kNm2
            force, length = _tabulated(name[:cut]), _tabulated(name[cut:])
            if name != "nm" and force in _FORCES.values() and length in _LENGTHS.values() and force and length:
                return force.times(length, power)
        unit = _from_pint(name)
    return unit if power == 1 else Unit().times(unit, power)


def registry() -> Any:
    """pint's application registry, so that our quantities mix with the user's."""
    import pint

    return pint.get_application_registry()  # type: ignore[no-untyped-call]


def _from_pint(name: str) -> Unit:
    try:
        zero, one = (registry().Quantity(value, name).to_base_units() for value in (0.0, 1.0))
    except Exception:  # pint raises errors of many unrelated classes
        raise ValueError(f"unknown unit {shown(name)}") from None
    powers = dict(one.unit_items())
    dimension = Dimension(*(powers.pop(base, 0) for base in ("meter", "kilogram", "second", "kelvin")))
    angle = powers.pop("radian", 0)
    if powers:
        raise ValueError(f"{shown(name)} is not a unit of mechanics or heat")
    return Unit(one.magnitude - zero.magnitude, dimension, angle, zero.magnitude)
