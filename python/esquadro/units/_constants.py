"""Units as numbers, for the constants of a formula: `250 * MPa`."""

from typing import Any

from esquadro.units._parse import STANDARD_GRAVITY, parse_unit


class Constant(float):
    """A float in SI that remembers its unit, so that a trace can print it and check its dimension."""

    __slots__ = ("unit",)
    unit: str

    def __new__(cls, value: float, unit: str) -> "Constant":
        constant = super().__new__(cls, value)
        constant.unit = unit
        return constant

    def __getnewargs__(self) -> tuple[float, str]:  # type: ignore[override]
        return float(self), self.unit

    def _combine(self, other: Any, value: float, operator: str) -> Any:
        if not isinstance(other, Constant):
            return Constant(value, self.unit)
        return Constant(value, f"{self.unit}{operator}{other._factor}")

    @property
    def _factor(self) -> str:
        return f"({self.unit})" if "/" in self.unit or "*" in self.unit.replace("**", "") else self.unit

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        return self._combine(other, float(self) * float(other), "*")

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        return self._combine(other, float(self) / float(other), "/")

    def __rtruediv__(self, other: float) -> "Constant":
        return Constant(other / float(self), f"1/{self._factor}")

    def __pow__(self, power: float) -> "Constant":  # type: ignore[override]
        base = self.unit if self.unit.isalpha() else f"({self.unit})"
        return Constant(float(self) ** power, f"{base}**{power:g}")

    def __neg__(self) -> "Constant":
        return Constant(-float(self), self.unit)


def unit(name: str) -> Constant:
    """One of any unit, for use in a formula: `unit("kg/m**3")`."""
    parsed = parse_unit(name)
    if parsed.offset:
        raise ValueError(f"{name} has no multiples; subtract a temperature in K")
    return Constant(parsed.factor, name)


mm, cm, m, kN, MPa, GPa, deg, permille = map(unit, ("mm", "cm", "m", "kN", "MPa", "GPa", "deg", "permille"))
gravity = Constant(STANDARD_GRAVITY, "m/s**2")
