"""Columns of one layout as arrays: their limits, their cost and the search among them."""

import math
from collections.abc import Collection, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.design._search import Index, Mask, cheapest_passing, least_passing
from esquadro.design.concrete._judge import Judge
from esquadro.design.concrete._stock import NO_BARS
from esquadro.model import Bar, Concrete, Member
from esquadro.rules import Variants
from esquadro.rules._terms import symbol
from esquadro.units import Area, Length

MOST_SIZES = 100_000

_STEEL_DENSITY = 7850.0
# Shares of the way from the least steel to the most, and sizes along each dimension, that a search starts from.
_FIRST_STEEL = (0, 0.04, 0.1, 0.2, 0.4, 0.7, 1)
_FIRST_SIZES = {1: 60, 2: 12}
_AT_A_TIME = 256
_SAMPLE = 24
_SIEVE = ("bending_axial",)


class Limits(NamedTuple):
    """What a standard's formula `column_limits` gives, as a table. A `share` is of the least dimension."""

    area_min: float
    sides_ratio_max: float
    steel_ratio_min: float
    steel_per_compression_min: float
    steel_ratio_max: float
    diameter_min: float
    diameter_max: float
    diameter_share_max: float
    spacing_max: float
    spacing_share_max: float
    gap_min: float
    bars_in_circle_min: int


class Space(NamedTuple):
    """The bounds of each dimension, the grades with their prices, and the number of bars along each dimension."""

    bounds: Mapping[str, tuple[float, float]]
    step: float | None
    grades: list[tuple[Concrete, float]]
    bars: tuple[int, ...]
    edge: float

    def steps(self) -> list[Floats]:
        step = self.step or math.inf
        counts = [math.floor((most - least) / step + 1e-9) + 1 for least, most in self.bounds.values()]
        starts = [least for least, _ in self.bounds.values()]
        return [np.round(a + (self.step or 0) * np.arange(n), 12) for a, n in zip(starts, counts, strict=True)]

    @property
    def size(self) -> int:
        return len(self.grades) * math.prod(map(len, self.steps()))


class Choice(NamedTuple):
    """Some columns. `sizes` has a row for each dimension."""

    grade: Index
    sizes: Floats
    As: Floats

    def take(self, at: Any) -> "Choice":
        return Choice(self.grade[at], self.sizes[:, at], self.As[at])


class Columns:
    def __init__(self, judge: Judge, space: Space, rebar_price: float, formwork_price: float) -> None:
        self._judge, self._space = judge, space
        self._is_round = len(space.bars) == 1
        self._limits = [Limits(**judge.context.view(judge.member, id).column_limits) for id in judge.serving]
        self._density = judge.member.section.rebar.density or _STEEL_DENSITY
        self._rebar_price, self._formwork_price = float(rebar_price), float(formwork_price)
        self._concrete_prices = np.array([price for _, price in space.grades])
        self._least, self._most = np.array(list(space.bounds.values())).T[..., None]
        if self._is_round:
            turn = 2 * np.pi * np.arange(space.bars[0]) / space.bars[0]
            self._places = np.round([np.cos(turn), np.sin(turn)], 14)
        else:
            grid = product(*(np.linspace(-1, 1, count) for count in space.bars))
            self._places = np.array([place for place in grid if 1 in np.abs(place)]).T
        self._count = self._places.shape[1]
        # Grades that differ in strength alone are variants of one member.
        rests = [dict(grade) | {"fck": None} for grade, _ in space.grades]
        self._family = np.array([rests.index(rest) for rest in rests])
        largest = {index: Choice(np.array([index]), self._most, np.array([1e-3])) for index in set(self._family)}
        self._bases = {index: self.member(choice) for index, choice in largest.items()}

    def _area(self, sizes: Any) -> Any:
        return np.pi * sizes[0] ** 2 / 4 if self._is_round else sizes[0] * sizes[1]

    def _perimeter(self, sizes: Any) -> Any:
        return np.pi * sizes[0] if self._is_round else 2 * (sizes[0] + sizes[1])

    def _cost(self, choice: Choice) -> Floats:
        concrete = self._concrete_prices[choice.grade] * self._area(choice.sizes)
        formwork = self._formwork_price * self._perimeter(choice.sizes)
        return concrete + formwork + self._rebar_price * self._density * choice.As  # type: ignore[no-any-return]

    def _steel_range(self, sizes: Floats) -> tuple[Floats, Floats]:
        """The least and the most steel that the limits allow. The most is negative if they rule the size out."""
        space, stirrups = self._space, self._judge.member.section.stirrups
        area, side, core = self._area(sizes), sizes.min(axis=0), sizes - 2 * space.edge
        spacing = core * np.sin(np.pi / self._count) if self._is_round else core / (np.array(space.bars)[:, None] - 1)
        closest, compression = spacing.min(axis=0), max(0.0, -self._judge.N.min())
        low, high = np.zeros_like(area), np.full_like(area, np.inf)
        thickest = np.minimum(closest / 2, 2 * (space.edge - (stirrups.diameter if stirrups else 0)))
        for limit in self._limits:
            thickest = np.minimum(thickest, np.minimum(limit.diameter_share_max * side, closest - limit.gap_min))
            thickest = np.clip(thickest, 0, limit.diameter_max)
            least = max(self._steel_of(limit.diameter_min), limit.steel_per_compression_min * compression)
            low = np.maximum(low, np.maximum(limit.steel_ratio_min * area, least))
            high = np.minimum(high, np.minimum(limit.steel_ratio_max * area, self._steel_of(thickest)))
            widest = np.minimum(limit.spacing_max, limit.spacing_share_max * side)
            ratios = [limit.area_min / area, sizes.max(axis=0) / side / limit.sides_ratio_max, *(spacing / widest)]
            too_few = self._is_round and self._count < limit.bars_in_circle_min
            high[(np.max(ratios, axis=0) > 1 + 1e-12) | too_few] = -1
        return low, high

    def _steel_of(self, diameter: Any) -> Any:
        return self._count * np.pi * diameter**2 / 4

    def _bar_places(self, sizes: Floats) -> Floats:
        """y and z, each of shape (bars, columns)."""
        return self._places[..., None] * (sizes / 2 - self._space.edge)[:, None]

    def member(self, one: Choice) -> Member:
        member, area = self._judge.member, Area(one.As[0] / self._count)
        bars = [Bar(y=Length(y), z=Length(z), area=area) for y, z in self._bar_places(one.sizes)[..., 0].T]
        sizes = {name: Length(size) for name, size in zip(self._space.bounds, one.sizes[:, 0], strict=True)}
        section = member.section.replace(**sizes, bars=bars, concrete=self._space.grades[one.grade[0]][0])
        return member.replace(section=section)  # type: ignore[no-any-return]

    def _admitted(self, choice: Choice, rules: Collection[str] | None = None) -> Mask:
        # In a large batch the cheapest rule sifts the columns for the others.
        sifts = len(choice.As) > _AT_A_TIME and rules != _SIEVE
        admitted = self._admitted(choice, _SIEVE) if sifts else np.ones(len(choice.As), bool)
        strengths = np.array([grade.fck for grade, _ in self._space.grades])
        for family, base in self._bases.items():
            if len(at := np.flatnonzero(admitted & (self._family[choice.grade] == family))):
                grade, sizes, As = choice.take(at)
                y, z = self._bar_places(sizes)
                fields = dict(zip(self._space.bounds, sizes, strict=True)) | {"concrete.fck": strengths[grade]}
                fields |= {"bars.y": y, "bars.z": z, "bars.area": np.broadcast_to(As / self._count, y.shape)}
                paths = {f"section.{path}": values for path, values in fields.items()}
                admitted[at] = self._judge.admits(Variants(base, len(at), paths), rules)
        return admitted

    def _with_least_steel(self, some: Choice, tolerance: float) -> Choice:
        """The columns with the least admissible steel up to their own; infinite if there is none."""

        def search(rules: Collection[str] | None, low: Floats) -> Floats:
            def passes(at: Index, As: Floats) -> Mask:
                return self._admitted(some.take(at)._replace(As=As), rules)

            return least_passing(passes, low, some.As, tolerance)

        # Strength first: a limit on the bars' size can leave too narrow a range above it for a scan to find.
        return some._replace(As=search(None, search(self._judge.strength, self._steel_range(some.sizes)[0])))

    def cheapest(self) -> Choice | None:
        is_free = (self._most > self._least)[:, 0]
        best = self._among_steps() if self._space.step or not is_free.any() else self._anywhere(is_free)
        return best and best._replace(As=np.minimum(best.As, self._with_least_steel(best, 1e-6).As))

    def _among_steps(self) -> Choice | None:
        grade, *sizes = (axis.ravel() for axis in np.meshgrid(range(len(self._space.grades)), *self._space.steps()))
        low, high = self._steel_range(np.array(sizes))
        every = Choice(grade, np.array(sizes), high)
        floor = np.where(low <= high, self._cost(every._replace(As=low)), np.inf)
        waiting, strong, best, cost = np.argsort(floor, kind="stable"), np.zeros(0, np.intp), None, np.inf
        while len(waiting) or len(strong):
            at, waiting = np.split(np.concatenate([strong, waiting]), [len(strong) + 4 * _AT_A_TIME])
            with np.errstate(divide="ignore"):
                affordable = low[at] + (cost - floor[at]) / (self._rebar_price * self._density)
            some = every.take(at)._replace(As=np.minimum(high[at], affordable))
            kept = np.flatnonzero(some.As >= low[at])
            kept = kept[self._admitted(some.take(kept), self._judge.strength)]
            # A sample of those strong enough lowers the cost to beat, which then rules out most of the others.
            sample = kept[:: 1 + len(kept) // (_SAMPLE if len(waiting) else 4 * _SAMPLE)]
            strong, some = at[np.setdiff1d(kept, sample)], self._with_least_steel(some.take(sample), 5e-4)
            some = some.take(np.isfinite(some.As))
            if len(costs := self._cost(some)) and costs.min() < cost:
                best, cost = some.take([costs.argmin()]), costs.min()
            waiting = waiting[floor[waiting] < cost]
        return best

    def _anywhere(self, is_free: Mask) -> Choice | None:
        def choice(grade: Index, points: Floats) -> Choice:
            sizes = np.repeat(self._least, len(grade), axis=1)
            sizes[is_free] *= (self._most / self._least)[is_free] ** points[:-1]
            sizes = np.minimum(sizes, self._most)
            low, high = self._steel_range(sizes)
            return Choice(grade, sizes, np.where(low <= high, low + points[-1] * (high - low), np.nan))

        def cost(grade: Index, points: Floats) -> Floats:
            return np.nan_to_num(self._cost(choice(grade, points)), nan=np.inf)

        axes = [np.linspace(0, 1, _FIRST_SIZES[int(is_free.sum())])] * is_free.sum()
        grid = np.array([axis.ravel() for axis in np.meshgrid(*axes, _FIRST_STEEL)])
        found = cheapest_passing(cost, lambda *some: self._admitted(choice(*some)), grid, len(self._space.grades))
        return found and choice(np.array([found[0]]), found[1][:, None])

    def stoutest(self) -> Member:
        """The largest column of the strongest grade, with the most steel, to learn what bars them all."""
        strongest = np.argmax([grade.fck for grade, _ in self._space.grades])
        return self.member(Choice(np.array([strongest]), self._most, np.maximum(*self._steel_range(self._most))))

    def report(self, best: Choice) -> None:
        calc, (grade, price) = self._judge.calc, self._space.grades[best.grade[0]]
        sizes = [
            calc.let(name, float(size), "cm") for name, size in zip(self._space.bounds, best.sizes[:, 0], strict=True)
        ]
        calc.let("fck", grade.fck, "MPa")
        As = calc.let("As", float(best.As[0]), "cm**2")
        calc.let("bar_diameter", np.sqrt(4 * As / (np.pi * symbol("n", float(self._count), ""))), "mm")
        per_area = symbol("price_rebar", self._rebar_price, "1/kg") * symbol("density", self._density, "kg/m**3")
        concrete = calc.let("cost_concrete", symbol("price_concrete", price, "1/m**3") * self._area(sizes), "1/m")
        rebar = calc.let("cost_rebar", per_area * As, "1/m")
        formwork = symbol("price_formwork", self._formwork_price, "1/m**2") * self._perimeter(sizes)
        formwork = calc.let("cost_formwork", formwork, "1/m")
        calc.let("cost", concrete + rebar + formwork, "1/m")

        diameters = np.array(self._judge.bar_sizes)
        stock = best.take(np.zeros(len(diameters), int))._replace(As=self._steel_of(diameters))
        low, high = self._steel_range(stock.sizes)
        fits = np.flatnonzero((low * (1 - 1e-9) <= stock.As) & (stock.As <= high * (1 + 1e-9)))
        fits = fits[self._admitted(stock.take(fits))]
        calc.note(NO_BARS, when=not len(fits))
        if len(fits):
            calc.let("stock.bars", f"{self._count} x {1000 * diameters[fits[0]]:g} mm")
            calc.let("stock.As", float(stock.As[fits[0]]), "cm**2")
            calc.let("stock.cost", float(self._cost(stock)[fits[0]]), "1/m")
