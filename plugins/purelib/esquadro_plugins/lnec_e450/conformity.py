"""Conformity of a lot of bars by the areas of a sample."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro.model import Member, Record, refuse
from esquadro.rules import Calc, Forces, Standard, Value, View, largest, published, raw, smallest, sqrt, total
from esquadro.units import Area, Length, Mass, Within, unit
from esquadro_plugins.lnec_e450.areas import row_of
from esquadro_plugins.samples.factors import MOST_VALUES, Summary, tolerance_factor

_BarArea = Annotated[Area, Within("1 mm**2", "100 cm**2")]
_ROUNDING = 1e-9
_TABLES = published("Baptista and Filipe (2018), tables II to VI")


class Specimen(Record):
    """A weighed piece of bar."""

    mass: Annotated[Mass, Within("1 g", "1000 kg")]
    length: Annotated[Length, Within("10 mm", "30 m")]


class RebarSample(Member):
    """Results from one lot of bars: their `areas`, weighed `specimens`, or a `summary`."""

    type: Literal["rebar_sample"] = "rebar_sample"
    diameter: Annotated[Length, Within("2 mm", "100 mm")]
    areas: Annotated[tuple[_BarArea, ...], Field(min_length=1, max_length=MOST_VALUES)] | None = None
    specimens: Annotated[tuple[Specimen, ...], Field(min_length=1, max_length=MOST_VALUES)] | None = None
    summary: Summary | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if sum(given is not None for given in (self.areas, self.specimens, self.summary)) != 1:
            raise refuse("areas", "give one of `areas`, `specimens` and `summary`")
        if self.summary and not (self.summary.mean.unit == Area.unit and 1e-6 <= self.summary.mean <= 1e-2):
            raise refuse("summary.mean", f'{self.summary.mean} is no area of a bar; write it as in "201 mm**2"')
        return self


lnec = Standard(
    "lnec-e450:2017",
    "LNEC E 450-2017, A500 NR bars: the area of the cross-section",
    source="Implemented from Baptista and Filipe, Revista Portuguesa de Engenharia de Estruturas III-6 (2018), 99-112.",
)
lnec.gap("scope", "Every property but the area: strength, ductility, ribs and composition", members=RebarSample)
lnec.gap(
    "area", "What single results beyond the limits mean for the lot, which the source does not say", members=RebarSample
)


@lnec.formula("mm**2", members=RebarSample)
def S_nom(member: View) -> Value:
    rows = map(row_of, raw(member.diameter))
    return np.array([1e-6 * row.nominal if row else 0 for row in rows], float)


@lnec.scope(RebarSample)
def listed(member: View, calc: Calc) -> None:
    calc.applies_if(member.S_nom > 0, "no nominal area is tabulated for this diameter")


@lnec.formula("mm**2", members=RebarSample)
def S_min(member: View) -> Value:
    return 0.955 * member.S_nom


@lnec.formula("mm**2", members=RebarSample)
def S_max(member: View) -> Value:
    return 1.045 * member.S_nom


@lnec.formula("mm**2", members=RebarSample, step=False)
def S(member: View) -> Value:
    if member.specimens is None:
        return member.areas
    return member.specimens.mass / (member.specimens.length * (7850 * unit("kg/m**3")))


@lnec.rule(clause="area", members=RebarSample, over="member", evidence=_TABLES, ours="at least 5 results are needed")
def characteristic_area(member: View, forces: Forces, calc: Calc) -> None:
    """The 5 % and 95 % fractiles of the area, at 90 % confidence."""
    summary, S_min, S_max = member.summary, member.S_min, member.S_max
    n = calc.let("n", len(member.S) if summary is None else summary.n)
    mean = calc.let("mean", total(member.S) / n if summary is None else summary.mean, "mm**2")
    with calc.when(n > 1):
        std = sqrt(total((member.S - mean) ** 2) / (n - 1)) if summary is None else summary.std
        calc.let("cov", (std := calc.let("std", std, "mm**2")) / mean)
    calc.applies_if(n >= 5, "fewer than 5 results give no useful fractile; weigh more specimens")
    k = calc.let("k", tolerance_factor(n, 0.05, 0.90))
    S_05, S_95 = calc.let("S_05", mean - k * std, "mm**2"), calc.let("S_95", mean + k * std, "mm**2")
    calc.verify(S_05, at_least=S_min, what="the 5 % fractile is too small; a larger sample would lower k")
    calc.verify(S_95, at_most=S_max, what="the 95 % fractile is too large; a larger sample would lower k")


@lnec.rule(clause="area", members=RebarSample, over="member", evidence=_TABLES)
def individual_area(member: View, forces: Forces, calc: Calc) -> None:
    """The area of each specimen."""
    if member.summary is None:
        calc.let("n_below", total(member.S < member.S_min * (1 - _ROUNDING)))
        calc.let("n_above", total(member.S > member.S_max * (1 + _ROUNDING)))
        least, most = smallest(member.S), largest(member.S)
    else:
        least, most = member.summary.min, member.summary.max
    if least is not None:
        calc.verify(least, at_least=member.S_min, what="a specimen is too light")
    if most is not None:
        calc.verify(most, at_most=member.S_max, what="a specimen is too heavy")
    calc.applies_if(least is not None and most is not None, "the summary lacks `min` or `max`; give both")
