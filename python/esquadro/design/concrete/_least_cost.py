"""The cheapest column, with resistance taken at the acting axial force."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from esquadro._errors import Fault, InputError
from esquadro.design.concrete._columns import MOST_SIZES, Columns, Space
from esquadro.design.concrete._judge import Judge
from esquadro.model import Concrete, Design, Member, Model, Name, RCColumn, RCSection, Record, refuse
from esquadro.model._names import resolve
from esquadro.rules import Calc, Context
from esquadro.units import Length, Measure, NonNegative, Within


class PricePerMass(Measure, unit="1/kg"): ...


class PricePerArea(Measure, unit="1/m**2"): ...


class PricePerVolume(Measure, unit="1/m**3"): ...


_Size = Annotated[Length, Within("50 mm", "20 m")]
_Bars = Annotated[int, Field(strict=True, ge=2, le=100)]
_SIZES = {"rectangle": ("b", "h"), "circle": ("d",)}
# A member's overrides that hold for one size of section only.
_SIZED = ("d", "bw", "lever_arm", "t_ef", "A_k", "u_k")


class ColumnLayout(Record):
    """Bars along each face of a rectangle, corners included, or round a circle. `edge` runs to their centres."""

    edge: Annotated[Length, Within("10 mm", "500 mm")]
    bars_b: _Bars | None = None
    bars_h: _Bars | None = None
    bars: _Bars | None = None


class Vary(Record):
    """The least and the greatest of each dimension that may change, and the grades to choose from."""

    b: tuple[_Size, _Size] | None = None
    h: tuple[_Size, _Size] | None = None
    d: tuple[_Size, _Size] | None = None
    concrete: Annotated[tuple[Name, ...], Field(min_length=1, max_length=50)] | None = None

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        for name in ("b", "h", "d"):
            if (bounds := getattr(self, name)) and bounds[0] > bounds[1]:
                raise refuse(name, "give the least size first")
        return self


class Prices(Record):
    """Money has no unit: a price per kilogram is written "6.22 1/kg"."""

    rebar: NonNegative[PricePerMass]
    formwork: NonNegative[PricePerArea]
    concrete: dict[Name, NonNegative[PricePerVolume]]


class LeastCost(Design):
    """The dimensions, grade and steel with which a column costs least and passes. Its outcome is that member."""

    type: Literal["least_cost"] = "least_cost"
    member: Name
    layout: ColumnLayout
    vary: Vary = Vary()
    step: Annotated[Length, Within("1 mm", "1 m")] | None = None
    prices: Prices

    def faults_in(self, model: Model) -> Iterator[Fault]:
        member = model.items.get(self.member)
        if not isinstance(member, Member):
            yield from model.refers("member", self.member, model.members)
        elif not isinstance(member, RCColumn | RCSection):
            yield Fault("member", f"a {member.type} is no column; name an rc_column or an rc_section")
        elif member.section is not None:  # else an analysis gives it, later
            try:
                self._space(member, model)
            except InputError as error:
                yield from error.faults

    def _space(self, member: Any, model: Model) -> Space:
        """What the search may choose from. Raises InputError."""
        section = member.section
        if section.shape not in _SIZES:
            raise refuse("member", f"its section is a {section.shape}; this design takes a rectangle or a circle")
        if section.rebar is None:
            raise refuse("member", "its section has no `rebar`; name the steel of the bars")
        sizes, counts = _SIZES[section.shape], ("bars",) if section.shape == "circle" else ("bars_b", "bars_h")
        if {name for name, value in self.layout if value is not None} != {"edge", *counts}:
            raise refuse("layout", f"a {section.shape} takes `edge` with `{'` and `'.join(counts)}`")
        varied = [name for name in ("b", "h", "d") if getattr(self.vary, name)]
        for name in varied:
            if name not in sizes:
                raise refuse(f"vary.{name}", f"a {section.shape} has `{'` and `'.join(sizes)}`")
        for field in _SIZED if varied else ():
            if getattr(member, field, None) is not None:
                raise refuse("member", f"its `{field}` holds for one size of section; leave it out")
        bounds = {name: getattr(self.vary, name) or (getattr(section, name),) * 2 for name in sizes}
        if min(most for _, most in bounds.values()) <= 2 * self.layout.edge:
            raise refuse("layout.edge", "leaves no room for the bars")
        counted = tuple(getattr(self.layout, name) for name in counts)
        space = Space(bounds, self.step, self._grades(section.concrete, model), counted, self.layout.edge)
        if self.step and space.size > MOST_SIZES:
            raise refuse("step", f"gives more than {MOST_SIZES:,} columns to try; lengthen it, or leave it out")
        return space

    def _grades(self, own: Concrete, model: Model) -> list[tuple[Concrete, float]]:
        def named(name: str, field: str) -> Any:
            try:
                return resolve((Concrete,), model.materials.get(name, name))
            except ValueError as error:
                raise refuse(field, str(error)) from None

        priced = {name: named(name, f"prices.concrete.{name}") for name in self.prices.concrete}
        wanted = {name: named(name, "vary.concrete") for name in self.vary.concrete or ()} or {"": own}
        grades = []
        for name, grade in wanted.items():
            alike = [name] if name in priced else [other for other in priced if dict(priced[other]) == dict(grade)]
            if not alike:
                what = name or f"the section's concrete, of fck = {grade.fck},"
                raise refuse("prices.concrete", f"{what} has no price; add it")
            grades.append((grade, float(self.prices.concrete[alike[0]])))
        return grades

    def run(self, context: Context, calc: Calc) -> Member:
        judge = Judge(self, self.member, context, calc, every_standard=True)
        columns = Columns(judge, self._space(judge.member, context.model), self.prices.rebar, self.prices.formwork)
        best = columns.cheapest()
        if best is None:
            if (obstacle := judge.obstacle(judge.check(columns.stoutest()))) is not None:
                calc.let("obstacle", f"{obstacle.rule}: {obstacle.reason}")
                calc.errs_if(obstacle.status == "error", obstacle.reason or obstacle.status)
            calc.fails_if(True, "no column within the bounds is admissible")
        assert best is not None
        member = columns.member(best)
        result = judge.check(member)
        calc.errs_if(judge.obstacle(result) is not None, "the member that the search found does not pass its own check")
        columns.report(best)
        calc.verify(result.utilisation or 0.0, at_most=1)
        judge.report_unchecked(result)
        return member
