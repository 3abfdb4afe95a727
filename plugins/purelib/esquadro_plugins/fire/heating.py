"""4.2.5: the uniform temperature of bare and protected steel, and the analysis `steel_heating`."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from esquadro.analysis import Floats
from esquadro.analysis.heat import heat_members
from esquadro.model import Analysis, Exposure, Fire, FireCurve, Named, Shape, refuse
from esquadro.rules import Calc, Context, Formulas, Value, View, maximum, minimum, raw, solver, where
from esquadro.units import m
from esquadro_plugins.fire.laws import AMBIENT, capacity, gas_of
from esquadro_plugins.fire.outline import perimeters

formulas = Formulas()
STANDARD = "en1993-1-2:2005"
_INSTANTS, _AT_ONCE = 1200, 2000


class History(NamedTuple):
    times: Floats
    gas: Floats
    steel: Floats


@formulas.formula("mm", step=False)
def perimeter(member: View) -> Value:
    return perimeters(member.section.record.rings()).outside


@formulas.formula("mm", step=False)
def covered_width(member: View) -> Value:
    return perimeters(member.section.record.rings()).top


@formulas.formula("mm", clause="table 4.2")
def heated_perimeter(member: View) -> Value:
    return where(member.fire.sides == 3, member.perimeter - member.covered_width, member.perimeter)


@formulas.formula("mm", clause="table 4.3")
def box_perimeter(member: View) -> Value:
    b, h = member.section.y_max - member.section.y_min, member.section.z_max - member.section.z_min
    return where(member.fire.sides == 3, 2 * h + b, 2 * h + 2 * b)


@formulas.formula("1/m", clause="4.2.5")
def section_factor(member: View) -> Value:
    is_boxed = member.fire.protection is not None and member.fire.protection.box
    return (member.box_perimeter if is_boxed else member.heated_perimeter) / member.section.A


@formulas.formula("", clause="4.2.5.1(2)")
def k_sh(member: View) -> Value:
    if member.fire.protection is not None or perimeters(member.section.record.rings()).is_convex:
        return 1.0
    if member.section.shape == "i" and isinstance(member.fire.curve, str):
        return 0.9 * member.box_perimeter / member.heated_perimeter
    return minimum(member.box_perimeter / member.heated_perimeter, 1)


def _inputs(member: View) -> tuple[Value, Value, Value]:
    """The section factor that heats, and the insulation's resistance and heat capacity per area."""
    if (layer := member.fire.protection) is None:
        return member.k_sh * maximum(member.section_factor, 10 / m), 0, 0
    return member.section_factor, layer.t / layer.conductivity, layer.density * layer.specific_heat * layer.t


def _curve(member: View) -> FireCurve:
    curve = member.fire.curve
    found = Exposure(curve=curve).gas if isinstance(curve, str) else curve.record
    assert isinstance(found, FireCurve)
    return found


def _peaks(curve: FireCurve, times: Floats, *inputs: Any) -> Iterator[tuple[Any, Floats]]:
    """Some rows at a time, with the highest temperature that each has had by each time. Like rows are heated once."""
    distinct, place = np.unique(np.column_stack(np.broadcast_arrays(*inputs)), axis=0, return_inverse=True)
    order = np.argsort(place.ravel(), kind="stable")
    for start in range(0, len(order), _AT_ONCE):
        rows = order[start : start + _AT_ONCE]
        own = place.ravel()[rows]
        factor, resistance, stored = distinct[own[0] : own[-1] + 1].T
        histories = heat_members(
            factor,
            gas_of(curve),
            times,
            capacity=capacity(),
            initial=AMBIENT,
            insulation_resistance=resistance,
            insulation_capacity=stored,
        )
        yield rows, np.maximum.accumulate(histories, axis=1)[own - own[0]]


@solver("degC")
def _uniform_heating(duration: Floats, *inputs: Any, curve: FireCurve) -> Floats:
    found = np.empty(len(duration))
    for end in np.unique(duration):
        (some,) = np.nonzero(duration == end)
        own = (np.broadcast_to(column, duration.shape)[some] for column in inputs)
        for rows, peaks in _peaks(curve, np.linspace(0, end, _INSTANTS), *own):
            found[some[rows]] = peaks[:, -1]
    return found


@solver("min")
def _time_to_reach(temperature: Floats, *inputs: Any, curve: FireCurve) -> Floats:
    """Infinite if the curve ends first. Most members get there within hours, so those are tried first."""
    found, end = np.full(len(temperature), np.inf), float(curve.points[-1][0])
    for horizon in sorted({min(end, 3600), min(end, 4 * 3600), end}):
        (some,), times = np.nonzero(np.isinf(found)), np.linspace(0, horizon, _INSTANTS)
        if not len(some):
            break
        for rows, peaks in _peaks(curve, times, *(np.broadcast_to(column, found.shape)[some] for column in inputs)):
            target, each = temperature[some[rows]], np.arange(len(rows))
            after = np.clip((peaks < target[:, None]).sum(axis=1), 1, len(times) - 1)
            low, high = peaks[each, after - 1], peaks[each, after]
            share = np.clip((target - low) / np.maximum(high - low, 1e-12), 0, 1)
            found[some[rows]] = np.where(peaks[:, -1] >= target, (after - 1 + share) * times[1], np.inf)
    return found


@solver("degC")
def _fire_curve(duration: Floats, *, curve: FireCurve) -> Floats:
    times, temperatures = np.array(curve.points).T
    return np.asarray(np.interp(duration, times, temperatures))


@formulas.formula("degC", clause="EN 1991-1-2, 3.2")
def theta_g(member: View) -> Value:
    return _fire_curve(member.fire.duration, curve=_curve(member))


@formulas.formula("degC", clause="4.2.5")
def theta_a(member: View) -> Value:
    """The steel's highest temperature within the duration."""
    if member.fire.temperature is not None:
        return member.fire.temperature
    return _uniform_heating(member.fire.duration, *_inputs(member), curve=_curve(member))


def time_to_reach(member: View, temperature: Value) -> Value:
    return _time_to_reach(temperature, *_inputs(member), curve=_curve(member))


def history_of(member: View, end: float) -> History:
    """The temperatures of one member, for a drawing."""
    gas, times = gas_of(_curve(member)), np.linspace(0, end, 400)
    factor, resistance, stored = (np.ravel(raw(value))[0] for value in _inputs(member))
    steel = heat_members(
        factor,
        gas,
        times,
        capacity=capacity(),
        initial=AMBIENT,
        insulation_resistance=resistance,
        insulation_capacity=stored,
    )
    instants, temperatures = np.asarray(gas.temperature, float).T
    return History(times, np.interp(times, instants, temperatures), steel)


def is_steel_alone(shape: Shape) -> bool:
    return not (getattr(shape, "concrete", None) or getattr(shape, "timber", None))


class SteelHeating(Analysis):
    """The temperature of a steel section after the `duration` of a fire, taken as uniform."""

    type: Literal["steel_heating"] = "steel_heating"
    section: Named[Shape]
    fire: Fire

    @model_validator(mode="after")
    def _is_heated(self) -> Self:
        for field in {"temperature", "kappa"} & self.fire.given().keys():
            raise refuse(f"fire.{field}", "belongs to a member; give `curve` and `duration`")
        return self

    def run(self, context: Context, calc: Calc) -> None:
        calc.applies_if(is_steel_alone(self.section), "the section must be of steel alone")
        steel = context.view(self, STANDARD, calc)
        for name in ("section_factor", "k_sh", "theta_g", "theta_a"):
            getattr(steel, name)
        calc.note("the heating formulas of 4.2.5 are unconfirmed: they come from secondary sources")
        calc.note(
            "the section has no flat top, so it is heated all round",
            when=(steel.fire.sides == 3) & (steel.covered_width == 0),
        )
