"""De Melo et al. (2018): the stress in a lift's guide rails, and its comparison with a test."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from esquadro import Fault
from esquadro.model import Count, Member, Model, Name, Named, Profile, Solid, Span, refuse
from esquadro.rules import (
    Calc,
    Forces,
    Parameters,
    Standard,
    Value,
    View,
    clip,
    maximum,
    published,
    where,
)
from esquadro.units import GPa, Length, Ratio, Stress, Within
from esquadro_plugins.lifts.car import LiftCar
from esquadro_plugins.lifts.gauges import Strain

# The measured strain over the calculated one, in the paper's test.
_TESTED = 1.28


class GuideRail(Member):
    """The rails of a `lift_car` over one span between brackets. `section` is that of one rail."""

    type: Literal["guide_rail"] = "guide_rail"
    analysis: Name
    section: Named[Profile | Solid]
    axis: Literal["y", "z"]
    length: Span
    position: Length | None = None
    rails: Annotated[Count, Field(le=20)] = 2
    driven_rails: Count = 1
    suspended: bool = False
    model_factor: Annotated[Ratio, Within(1, 10)] | None = None
    measured_strain: Strain | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.section.steel is None or getattr(self.section, "concrete", None):
            raise refuse("section.steel", 'a rail is of steel alone; name it, as in steel = "S235"')
        if self.driven_rails > self.rails:
            raise refuse("driven_rails", f"{self.driven_rails} exceeds `rails`, {self.rails}")
        return self

    def faults_in(self, model: Model) -> Iterator[Fault]:
        cars = [analysis for analysis in model.analyses if isinstance(analysis, LiftCar)]
        yield from model.refers("analysis", self.analysis, cars)
        for car in cars:
            if car.id == self.analysis and not -car.roller_spacing <= (self.position or 0) <= self.length:
                yield Fault("position", f"at {self.position} the car is clear of the span; mend it, or leave it out")

    @property
    def thickest(self) -> Length:
        """The thickness that sets the steel's strength; for a solid shape, the lesser side of its bounding box."""
        shape: Any = self.section
        box = min(shape.y_max - shape.y_min, shape.z_max - shape.z_min)
        return Length(shape.t_max if isinstance(shape, Profile) else box)

    @property
    def yield_strength(self) -> Stress:
        assert self.section.steel is not None
        return self.section.steel.strengths(self.thickest)[0]


class MeloParameters(Parameters):
    gamma_M0: Annotated[Ratio, Within(1, 5)] = Ratio(1)


melo = Standard(
    "melo:2018",
    "De Melo et al. (2018), guide rails of a service lift",
    source="Implemented from the paper, RPEE III-6. It does not show compliance with EN 81-43.",
    parameters=MeloParameters,
)
melo.gap("2", "Tilt in the other plane, and an emergency stop: each needs a `lift_car` of its own", members=GuideRail)
melo.gap("2", "Contact under the rollers, local buckling, the rack and the brackets", members=GuideRail)
melo.gap("6", "Fatigue; give the measured record to a `fatigue_detail`", members=GuideRail)


@melo.formula("mm**2")
def A(member: View) -> Value:
    return member.section.A


@melo.formula("mm**4")
def I(member: View) -> Value:  # noqa: E743
    return getattr(member.section, f"I{member.axis}")


@melo.formula("mm**3")
def W_el(member: View) -> Value:
    return getattr(member.section, f"W_el_{member.axis}")


@melo.formula("GPa")
def E(member: View) -> Value:
    given = member.section.steel.E
    return 210 * GPa if given is None else given


def moment_at(position: Value, F: Value, s: Value, L: Value) -> Value:
    """The greatest moment in the span with the lower roller at `position`. One outside acts as if on the bracket."""
    lower, upper = clip(position, 0, L), clip(position + s, 0, L)
    return F * (upper - lower) * maximum(lower, L - upper) / L


def envelope(F: Value, s: Value, L: Value) -> Value:
    return where(s <= L / 2, F * s * (L - s) / L, F * L / 4)


@melo.formula("")
def model_factor(member: View) -> Value:
    return 1.2


def _stress(member: View, calc: Calc, position: Value, suffix: str = "") -> Value:
    """With the car at `position`, or else at its worst one."""
    calc.applies_if(member.section.Iyz == 0, "the section's principal axes are not y and z, so it bends out of plane")
    car, L = calc.context.outcome(member.analysis), member.length
    F, s = calc.named("F_roller", car.F_roller, "kN"), calc.named("s", car.roller_spacing, "m")
    A, _, W = member.A, member.I, member.rails * member.W_el
    M_Ed = calc.let(f"M_Ed{suffix}", envelope(F, s, L) if position is None else moment_at(position, F, s, L), "N*m")
    sigma_M = calc.let(f"sigma_M{suffix}", M_Ed / W, "MPa")
    sigma_N = calc.let("sigma_N", calc.named("F_drive", car.F_drive, "kN") / (member.driven_rails * A), "MPa")
    return calc.let(f"sigma{suffix}", sigma_M + sigma_N, "MPa")


def _strength(member: View, calc: Calc) -> Value:
    if (t_max := member.section.steel.t_max) is not None:
        reason = "the grade has no strength for so thick a plate; give `fy` and `fu`"
        calc.applies_if(member.thickest <= t_max * (1 + 1e-9), reason)
    return calc.let("fyd", calc.let("fy", member.yield_strength, "MPa") / member.parameters.gamma_M0, "MPa")


def _covers_the_test(member: View, calc: Calc, sigma: Value, fyd: Value) -> None:
    """The default margin is no ground for a pass where the stress that the paper measured would yield."""
    if member.measured_strain is None:
        calc.note("a `model_factor` under 1.28 does not cover the paper's own test", member.model_factor < _TESTED)
        if member.given("model_factor") is None:
            reason = "the rail yields at the margin of the paper's own test; give `measured_strain` or `model_factor`"
            calc.applies_if(_TESTED * sigma <= fyd, reason)


@melo.rule(
    clause="3",
    members=GuideRail,
    over="member",
    evidence=published("de Melo et al. (2018), section 3"),
    ours=(
        "the car is at its worst position unless `position` is given; the paper centres it, which halves the moment",
        "with the default `model_factor` and no test, the rail must also hold 1.28 times the stress",
    ),
)
def stress(member: View, forces: Forces, calc: Calc) -> None:
    """Elastic stress from the rollers and the drive."""
    sigma = _stress(member, calc, member.position)
    calc.let("strain", sigma / member.E)
    fyd = _strength(member, calc)
    calc.verify(member.model_factor * sigma, at_most=fyd, what="the rail yields")
    _covers_the_test(member, calc, sigma, fyd)


@melo.rule(
    clause="3",
    members=GuideRail,
    over="member",
    when=lambda rail: rail.position is not None,
    ours="the paper checks one position; this rule has a utilisation only where it fails",
)
def worst_position(member: View, forces: Forces, calc: Calc) -> None:
    """The car passes every position, and not only the given one."""
    sigma, fyd = _stress(member, calc, None, "_worst"), _strength(member, calc)
    ratio = calc.let("ratio_worst", member.model_factor * sigma / fyd)
    with calc.when(ratio > 1):
        calc.verify(ratio, at_most=1, what="the rail yields with the car at its worst position")
    calc.note("the utilisation of `stress` is that of the given position; `ratio_worst` is that of the worst")
    _covers_the_test(member, calc, sigma, fyd)


@melo.rule(clause="5", members=GuideRail, over="member", when=lambda rail: rail.measured_strain is not None)
def validation(member: View, forces: Forces, calc: Calc) -> None:
    """The measured strain against the calculated one, with its margin."""
    strain = calc.let("strain", _stress(member, calc, member.position) / member.E)
    test_ratio = calc.let("test_ratio", abs(member.measured_strain) / strain)
    calc.verify(test_ratio, at_most=member.model_factor, what="the test exceeds the model by more than `model_factor`")


@melo.rule(
    clause="3",
    members=GuideRail,
    over="member",
    when=lambda rail: not rail.suspended,
    ours="the paper does not check buckling",
)
def buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling of a rail that stands on its base."""
    calc.applies_if(False, "the drive compresses the rail; check it as a `steel_member`, or say that it is `suspended`")
