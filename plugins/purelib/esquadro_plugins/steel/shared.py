"""The set of shared formulas, the steel's strengths, and the forces and conditions that many rules have."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from esquadro.model import SteelLineMember
from esquadro.rules import Calc, Forces, Formulas, Value, View, largest, minimum, named, smallest, where

formulas = Formulas()
formula = formulas.formula

# A force below this share of the section's resistance to it is the rounding noise of an analysis.
_NOISE = 1e-6


def _strength(member: View, name: str) -> Value:
    steel = member.section.steel
    if not steel.thicker:
        return getattr(steel, name)
    exceeded = member.section.t_max > steel.thicker.above * (1 + 1e-9)
    return named(f"{name}_grade", smallest(getattr(steel.thicker, name), exceeded, default=getattr(steel, name)), "MPa")


@formula("MPa")
def fy(member: View) -> Value:
    """That of the thickest plate."""
    return _strength(member, "fy")


@formula("MPa")
def fu(member: View) -> Value:
    return _strength(member, "fu")


def has_known_strength(member: View, calc: Calc) -> None:
    """For a standard's scope."""
    if (t_max := member.section.steel.t_max) is not None:
        reason = "the grade has no strength for so thick a plate; give `fy` and `fu`"
        calc.applies_if(member.section.t_max <= t_max * (1 + 1e-9), reason)


@formula("cm**2", members=SteelLineMember, step=False)
def A_holed(member: View) -> Value:
    """The net area as given, else the gross one."""
    given = member.given("A_net")
    return member.section.A if given is None else minimum(given, member.section.A)


def _noise(name: str, unit: str, resistance: Callable[[Any], Value]) -> None:
    formula(unit, name=f"{name}_noise", step=False)(
        lambda member: _NOISE * member.section.steel.fy * resistance(member.section)
    )


_noise("N", "kN", lambda section: section.A)
_noise("Vy", "kN", lambda section: 0.3 * section.A)
_noise("Vz", "kN", lambda section: 0.3 * section.A)
_noise("My", "kN*m", lambda section: section.W_el_y)
_noise("Mz", "kN*m", lambda section: section.W_el_z)
_noise("T", "kN*m", lambda section: 0.6 * (section.W_t if section.is_tube else section.J / section.t_max))


def denoised(member: View, force: str, magnitude: Value, name: str = "") -> Value:
    """A magnitude of a force as a symbol, such as `My_Ed`; zero where it is only noise, or negative."""
    kept = where(magnitude > getattr(member, f"{force}_noise"), magnitude, 0)
    return named(name or f"{force}_Ed", kept, "kN*m" if force[0] in "MT" else "kN")


def _greatest(force: str) -> Any:
    return cached_property(lambda peaks: denoised(peaks.member, force, peaks.over(abs(getattr(peaks.forces, force)))))


class Peaks:
    """A case's greatest forces as magnitudes, wherever each occurs. In a rule over cases.

    `Nt` is the tension and `Nc` the compression. Noise is zero, so `peaks.My > 0` tells whether a force acts.
    """

    def __init__(self, member: View, forces: Forces) -> None:
        self.member, self.forces = member, forces

    def over(self, values: Value) -> Value:
        return largest(values)

    Vy, Vz, T, My, Mz = map(_greatest, ("Vy", "Vz", "T", "My", "Mz"))

    @cached_property
    def Nt(self) -> Value:
        return denoised(self.member, "N", self.over(self.forces.N), "Nt_Ed")

    @cached_property
    def Nc(self) -> Value:
        return denoised(self.member, "N", self.over(-self.forces.N), "Nc_Ed")


class Magnitudes(Peaks):
    """The same for one row, in a rule over rows."""

    def over(self, values: Value) -> Value:
        return values


def at_least_two(*conditions: Value) -> Value:
    """Whether two or more of the conditions hold."""
    one, two = conditions[0], conditions[0] & False
    for condition in conditions[1:]:
        one, two = one | condition, two | (one & condition)
    return two


def share(effect: Value, resistance: Value) -> Value:
    """One term of an interaction formula: nothing without the effect, even if nothing resists it."""
    return where(effect > 0, effect / resistance, 0)
