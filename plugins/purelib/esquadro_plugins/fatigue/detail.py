"""The member `fatigue_detail`: a detail category, and one of five kinds of loading."""

from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from esquadro.analysis.rainflow import Cycles, count_cycles, crossing
from esquadro.model import Member, Name, Named, Record, Span, Steel, refuse
from esquadro.units import Length, Measure, NonNegative, Positive, Ratio, Speed, Stress, Volume, Within
from esquadro_plugins.fatigue.records import History, stresses_of
from esquadro_plugins.fatigue.trains import STANDARD_TRAINS, Vehicles, axles_of, check_size, standard_train


class Life(Measure, unit="s", usual="year"): ...


class TrafficVolume(Measure, unit="kg/s", usual="t/year"): ...


class Ordinate(Measure, unit="Pa/N", usual="MPa/kN"): ...


Range = Annotated[Stress, Within("0.001 MPa", "5000 MPa", or_zero=True)]
Year = Annotated[Ratio, Within(1700, 2600)]
Category = Annotated[Stress, Within("10 MPa", "400 MPa")]


def _riveted(value: Any) -> Any:
    """Riveted joints, with stresses on the net section (Patrício 2018)."""
    return Stress(71e6) if value == "riveted" else value


class Block(Record):
    """Cycles of one stress range."""

    delta_sigma: Range
    cycles: NonNegative[Ratio]


class Traffic(Record):
    """One train's daily passages, from the start of the year `from` to the start of the year `to`."""

    model_config = ConfigDict(populate_by_name=True)

    train: Name
    per_day: Annotated[Ratio, Within(0, 100_000)]
    speed: Annotated[Speed, Within("0 km/h", "400 km/h")] | None = None
    dynamic_factor: Annotated[Ratio, Within(1, 3)] | None = None
    start: Year = Field(alias="from")
    to: Year | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.speed is None) == (self.dynamic_factor is None):
            raise refuse("speed", "give either `speed` or `dynamic_factor`")
        if self.to is not None and self.to <= self.start:
            raise refuse("to", "must come after `from`")
        return self

    @property
    def until(self) -> float:
        return np.inf if self.to is None else self.to


_LINE = ("influence_line", "span", "W", "share", "L_phi")
# Each loading by the field that chooses it, with the other fields that it reads.
_LOADINGS = {
    "delta_sigma_E2": ("delta_sigma_max",),
    "spectrum": (),
    "history": ("repeats",),
    "traffic": ("year", "end_year", "trains", *_LINE),
    "lambda_1": ("delta_sigma_71", "lambda_4", "traffic_volume", "design_life", *_LINE),
}


class FatigueDetail(Member):
    """One stress component at one detail."""

    type: Literal["fatigue_detail"] = "fatigue_detail"
    category: Annotated[Category, BeforeValidator(_riveted)] | None = None
    stress: Literal["normal", "shear"] = "normal"
    k_s: Annotated[Ratio, Within(0.1, 1)] = Ratio(1)
    assessment: Literal["safe_life", "damage_tolerant"] = "safe_life"
    consequence: Literal["high", "low"] = "high"
    steel: Named[Steel] | None = None

    delta_sigma_E2: Range | None = None
    delta_sigma_max: Range | None = None

    lambda_1: Annotated[Ratio, Within(0.1, 5)] | None = None
    lambda_4: Annotated[Ratio, Within(0.1, 2)] = Ratio(1)
    delta_sigma_71: Range | None = None
    traffic_volume: Annotated[TrafficVolume, Within("1000 t/year", "1e9 t/year")] = TrafficVolume.parse("25e6 t/year")
    design_life: Annotated[Life, Within("1 year", "1000 year")] = Life.parse("100 year")

    spectrum: Annotated[tuple[Block, ...], Field(min_length=1, max_length=100_000)] | None = None
    history: History | None = None
    repeats: Positive[Ratio] | None = None

    traffic: Annotated[tuple[Traffic, ...], Field(min_length=1, max_length=2000)] | None = None
    trains: dict[Name, Vehicles] = Field(default_factory=dict)
    year: Year | None = None
    end_year: Year | None = None

    influence_line: Annotated[tuple[tuple[Length, Ordinate], ...], Field(min_length=2, max_length=4000)] | None = None
    span: Span | None = None
    W: Annotated[Volume, Within("1 cm**3", "100 m**3")] | None = None
    share: Annotated[Ratio, Within(0.001, 2)] = Ratio(1)
    L_phi: Annotated[Length, Within("0.1 m", "1000 m")] | None = None

    @model_validator(mode="after")
    def _has_one_loading(self) -> Self:
        given = {name for name, value in self.given().items() if value is not None}
        chosen = [name for name in _LOADINGS if name in given]
        if len(chosen) > 1:
            raise refuse(chosen[1], f"a detail has one loading, and `{chosen[0]}` is another; make a detail of each")
        for field in (field for fields in _LOADINGS.values() for field in fields if chosen and field in given):
            if field not in _LOADINGS[chosen[0]]:
                raise refuse(field, f"has no meaning with `{chosen[0]}`; leave it out")
        if "delta_sigma_max" in given and self.steel is None:
            raise refuse("steel", "is missing; `delta_sigma_max` is checked against its yield strength")
        sources = [name for name in ("delta_sigma_71", "influence_line", "W") if name in given]
        if len(sources) > 1:
            raise refuse(sources[1], f"`{sources[0]}` already gives the stress; leave one out")
        if "share" in given and sources[:1] in (["delta_sigma_71"], ["influence_line"]):
            raise refuse("share", "belongs with `span` and `W`; put it in the stresses instead")
        if self.influence_line:
            places = [x for x, _ in self.influence_line]
            if any(b < a for a, b in pairwise(places)) or not 0.02 <= places[-1] - places[0] <= 10_000:
                raise refuse("influence_line", "its positions must rise, over a length of 20 mm to 10 km")
        self._check_traffic()
        return self

    def _check_traffic(self) -> None:
        for name, vehicles in self.trains.items():
            check_size(f"trains.{name}", vehicles)
        for index, row in enumerate(self.traffic or ()):
            if row.train not in self.trains and row.train not in STANDARD_TRAINS:
                mend = "the built-in ones are type1 to type8; define others in `trains`"
                raise refuse(f"traffic[{index}].train", f"unknown train {row.train!r}: {mend}")
        if self.year is not None and self.end_year is not None and self.end_year < self.year:
            raise refuse("end_year", "cannot come before `year`")
        if self.traffic and self.end_year is not None and all(row.start >= self.end_year for row in self.traffic):
            raise refuse("end_year", "no traffic has begun by then; check the years")

    @property
    def loading(self) -> str | None:
        """The field that chooses the kind of loading."""
        return next((name for name in _LOADINGS if getattr(self, name) is not None), None)

    @property
    def has_largest_range(self) -> bool:
        """An equivalent range alone says nothing of the largest one."""
        return self.delta_sigma_max is not None if self.loading == "delta_sigma_E2" else self.loading is not None

    def line(self) -> NDArray[np.float64] | None:
        """The influence line as rows of (x, stress per axle load): the given one, or that of mid-span."""
        if self.influence_line:
            return np.array(self.influence_line)
        if self.span is None or self.W is None:
            return None
        return np.array([[0, 0], [self.span / 2, self.share * self.span / (4 * self.W)], [self.span, 0]])

    def axles(self, train: str) -> NDArray[np.float64]:
        return axles_of(self.trains.get(train) or standard_train(train))

    @cached_property
    def counted(self) -> tuple[Cycles, ...]:
        """The cycles of the record, or of one static passage for each row of traffic."""
        if self.history is not None:
            return (count_cycles(stresses_of(self.history), repeating=True),)
        line, rows = self.line(), self.traffic or ()
        if line is None:
            return ()
        names = {row.train for row in rows}
        by_name = {name: count_cycles(crossing(line, self.axles(name))[:, 1], repeating=True) for name in names}
        return tuple(by_name[row.train] for row in rows)
