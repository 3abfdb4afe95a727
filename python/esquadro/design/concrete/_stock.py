"""Bars that can be bought and placed. Layouts are proposed here, lightest first; the member's own rules choose."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from esquadro._errors import InputError
from esquadro.design.concrete._judge import Judge
from esquadro.model import Member, RCBeam, RCColumn, RCSection, RCSlab, Stirrups
from esquadro.rules import Variants
from esquadro.units import Length

NO_BARS = "no bars in stock sizes were found with which the member passes every check"

# Of the calculated area. The depth changes with the bars, and cracks or deflection may ask for much more.
_MARGINS = (0.95, 1, 1.05, 1.1, 1.2, 1.35, 1.5, 1.75, 2, 2.5, 3, 4)
_SPACINGS = np.arange(50, 401, 25) / 1000
_EASY_SPACING = 0.1
_THINNEST_MAIN_BAR = 0.010
_SIDE_BAR_SPACING = 0.15
_USUAL_COVER = 0.025
_MOST_LAYERS = 3
_AT_A_TIME = 6
# A kind of layout is given up when one rule of detailing has barred this many of it in a row.
_PATIENCE = 18


class Need(NamedTuple):
    """Areas, raised to the minimum: of all the bars, or of each face; for torsion; and of stirrups, per length."""

    total: float = 0.0
    bottom: float = 0.0
    top: float = 0.0
    torsion: float = 0.0
    stirrups: float = 0.0


class _Row(NamedTuple):
    """Bars of one diameter: their area, and each layer as a layout writes it."""

    area: float = 0.0
    diameter: float = 0.0
    layers: tuple[str, ...] = ()


class _Proposal(NamedTuple):
    """Rows by their place in a layout. The place "bars" keeps the member's own arrangement."""

    rows: tuple[tuple[str, _Row], ...]

    @property
    def effort(self) -> float:
        """The area, with a little more for each further layer."""
        return sum(row.area * (1 + 0.1 * (len(row.layers) - 1)) for _, row in self.rows)

    @property
    def diameter(self) -> float:
        return max(row.diameter for _, row in self.rows)


def _mm(length: float) -> str:
    return f"{1000 * length:.6g} mm"


def _area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def _proposal(**rows: _Row | None) -> list[_Proposal]:
    """A proposal, unless a row that it needs cannot be placed."""
    placed = tuple((place, row) for place, row in rows.items() if row and row.layers)
    return [_Proposal(placed)] if placed and None not in rows.values() else []


class _Detailer:
    def __init__(self, judge: Judge, need: Need) -> None:
        self.member, self.need, self.sizes = judge.member, need, judge.bar_sizes
        self.section = section = self.member.section
        self.main_sizes = [size for size in self.sizes if size >= _THINNEST_MAIN_BAR]
        self.width = section.bw if section.shape == "tee" else section.y_max - section.y_min
        self.has_stirrups = isinstance(self.member, RCBeam | RCColumn) or (
            isinstance(self.member, RCSlab) and section.stirrups is not None
        )
        self.legs = section.stirrups.legs if section.stirrups else 2
        self.most_legs = max(self.legs, 4, math.ceil(self.width / 0.25) + 1)
        self.bar_cover = float(np.ravel(judge.view.bar_cover)[0])
        self.cover = round(self.bar_cover - (section.stirrups.diameter if section.stirrups else 0), 4)
        if self.has_stirrups and not section.stirrups:  # they go outside the bars, if that leaves them a cover
            self.cover = max(_USUAL_COVER, 0.005 * math.floor((self.cover - self.stirrup(0)) / 0.005))

    def stirrup(self, main_bar: float) -> float:
        """The thinnest stirrup, no thinner than the member's, that carries the shear at an easy spacing."""
        given = self.section.stirrups.diameter if self.section.stirrups else 0.0
        if not self.has_stirrups:
            return given
        least = max(given, main_bar / 4 if isinstance(self.member, RCColumn) else 0) - 1e-9
        sizes = [size for size in self.sizes if size >= least] or [given]
        light = [size for size in sizes if size <= min(self.width / 10, 0.0125) + 1e-9] or sizes[:1]
        legs = 2 if self.need.torsion else max(self.legs, math.ceil(self.width / 0.4))
        return next((s for s in light if legs * _area(s) / _EASY_SPACING >= self.need.stirrups), light[-1])

    def families(self) -> Iterator[list[_Proposal]]:
        """Kinds of layout, in the order in which they are tried."""
        shape = self.section.shape
        if isinstance(self.member, RCSlab):
            yield list(self._by_face(self.sizes, with_sides=False))
        elif isinstance(self.member, RCBeam) and shape in ("rectangle", "tee"):
            yield list(self._by_face(self.main_sizes, with_sides=False))
            yield list(self._by_face(self.main_sizes, with_sides=True))
        else:
            count = sum(bar.count for bar in self.section.bars)
            rows = (_Row(count * _area(size), size, (f"{count:g} x {_mm(size)}",)) for size in self.main_sizes)
            yield [proposal for row in rows for proposal in _proposal(bars=row)]
            if isinstance(self.member, RCColumn) and shape in ("rectangle", "circle"):
                yield list(self._round_perimeter())

    def _by_face(self, sizes: list[float], with_sides: bool) -> Iterator[_Proposal]:
        needs = {face: getattr(self.need, face) + self.need.torsion / 4 for face in ("bottom", "top")}
        main, other = sorted(needs, key=lambda face: -needs[face])
        is_slab = isinstance(self.member, RCSlab)
        fill = self._spread if is_slab else self._layers
        for margin, size in product(_MARGINS, sizes):
            if (row := fill(margin * needs[main], size)) is None:
                continue
            sides = self._sides(size, margin) if with_sides else _Row()
            # Steel to spare on one face deepens the neutral axis, unless the other face makes up for it.
            balancing = needs[other] + 1.5 * max(0, row.area - needs[main])
            for area in (margin * needs[other], balancing):
                options = filter(None, (fill(area, thinner) for thinner in sizes if thinner <= size))
                lightest = min(options, key=lambda row: (len(row.layers), row.area), default=None)
                yield from _proposal(**{main: row, other: _Row() if is_slab and not area else lightest}, sides=sides)

    def _layers(self, area: float, size: float) -> _Row | None:
        room = self.width - 2 * (self.cover + self.stirrup(size))
        gap = max(size, 1.25 * self.member.aggregate_size, 0.024)
        across = math.floor((room + gap) / (size + gap) + 1e-9)
        count = max(2, math.ceil(area / _area(size)), math.ceil(room / 0.3) + 1 if self.need.torsion else 0)
        if across < 2 or count > _MOST_LAYERS * across:
            return None
        layers = [max(2, min(across, count - start)) for start in range(0, count, across)]
        return _Row(sum(layers) * _area(size), size, tuple(f"{number} x {_mm(size)}" for number in layers))

    def _spread(self, area: float, size: float) -> _Row | None:
        usual = _SPACINGS[(_SPACINGS >= _EASY_SPACING) & (_SPACINGS <= min(0.25, 2 * self.section.h))]
        enough = usual[self.width / usual * _area(size) >= area]
        if not len(enough):
            return None
        return _Row(self.width / enough[-1] * _area(size), size, (f"{_mm(size)} @ {_mm(enough[-1])}",))

    def _sides(self, main_bar: float, margin: float) -> _Row:
        count = max(1, math.ceil((self.section.h - 2 * self.cover) / _SIDE_BAR_SPACING) - 1)
        least = max(0.45 * main_bar, math.sqrt(margin * self.need.torsion / (math.pi * count)))
        size = next((size for size in self.sizes if size >= least), self.sizes[-1])
        return _Row(2 * count * _area(size), size, (f"{count} x {_mm(size)}",))

    def _round_perimeter(self) -> Iterator[_Proposal]:
        for margin, size in product(_MARGINS, self.main_sizes):
            count = max(4, 2 * math.ceil(margin * (self.need.total + self.need.torsion) / (2 * _area(size))))
            yield from _proposal(perimeter=_Row(count * _area(size), size, (f"{count} x {_mm(size)}",)))

    def members(self, proposals: list[_Proposal]) -> Iterator[tuple[_Proposal, Any]]:
        """The member with each layout that fits, lightest first, and with stirrups as close as they can be."""
        for proposal in sorted(dict.fromkeys(proposals), key=lambda proposal: proposal.effort):
            changes: dict[str, Any] = {}
            stirrup = self.stirrup(proposal.diameter)
            if self.has_stirrups:
                closest = {"diameter": Length(stirrup), "legs": self.most_legs, "spacing": Length(_SPACINGS[0])}
                given = self.section.stirrups.given() if self.section.stirrups else {}
                changes["stirrups"] = Stirrups.from_data(given | closest | {"end_spacing": None})
            with suppress(InputError):
                section = self.section.replace(bars=self._bars(proposal, stirrup), **changes)
                # A depth that was given belongs to the bars that were.
                depth = {} if isinstance(self.member, RCSection) else {"d": None}
                yield proposal, self.member.replace(section=section, **depth)

    def _bars(self, proposal: _Proposal, stirrup: float) -> Any:
        rows = dict(proposal.rows)
        if "bars" not in rows:
            places = {place: row.layers if place in ("bottom", "top") else row.layers[0] for place, row in rows.items()}
            return {"cover": Length(self.cover), **places}
        bars, size, shrink = self.section.bars, proposal.diameter, [1.0, 1.0]
        if self.section.shape in ("rectangle", "circle"):  # the arrangement shrinks or grows, to keep its cover
            inwards = self.cover + stirrup - self.bar_cover + (size - max(bar.diameter for bar in bars)) / 2
            reach = [max(abs(bar.y) for bar in bars), max(abs(bar.z) for bar in bars)]
            if self.section.shape == "circle":
                reach = [max(math.hypot(bar.y, bar.z) for bar in bars)] * 2
            shrink = [1 - inwards / far if far > abs(inwards) else 1.0 for far in reach]
        y, z = shrink
        return [bar.replace(y=Length(y * bar.y), z=Length(z * bar.z), diameter=Length(size)) for bar in bars]


def _opened(judge: Judge, member: Any) -> Any:
    """The member with the lightest stirrups of its diameter that pass, at an easy spacing if there is one."""
    stirrups, is_column = member.section.stirrups, isinstance(member, RCColumn)

    def changed(**fields: Any) -> Any:
        return member.replace(section=member.section.replace(stirrups=member.section.stirrups.replace(**fields)))

    def passing(**fields: Any) -> Any:
        paths = {f"section.stirrups.{name}": values for name, values in fields.items()}
        return judge.admits(Variants(member, len(next(iter(paths.values()))), paths))

    if is_column:
        member = changed(end_spacing=stirrups.spacing)
    legs, spacing = (grid.ravel() for grid in np.meshgrid(np.arange(2.0, stirrups.legs + 1), _SPACINGS))
    best = np.lexsort((legs, legs**1.2 / spacing, spacing < _EASY_SPACING, ~passing(legs=legs, spacing=spacing)))[0]
    member = changed(legs=int(legs[best]), spacing=Length(spacing[best]))
    if is_column:
        closer = _SPACINGS[_SPACINGS <= spacing[best]]
        at_ends = closer[passing(end_spacing=closer)].max()
        member = changed(end_spacing=Length(at_ends) if at_ends < spacing[best] else None)
    return member


def _lightest(judge: Judge, detailer: _Detailer) -> tuple[_Proposal, Any] | None:
    """Without an answer, it reports the rule that stood in the way most often."""
    obstacles: Counter[str] = Counter()
    for family in detailer.families():
        candidates, tried, barring = detailer.members(family), 0, Counter[str]()
        while some := list(islice(candidates, _AT_A_TIME)):
            rules, barred = judge.barred([member for _, member in some])
            if not barred.any(axis=0).all():
                return some[int(barred.any(axis=0).argmin())]
            tried += len(some)
            barring.update(dict(zip(rules, barred.sum(axis=1).tolist(), strict=True)))
            if tried >= _PATIENCE and any(barring[rule] == tried for rule in judge.detailing):
                break
        obstacles += barring
    if obstacles:
        judge.calc.let("stock.obstacle", obstacles.most_common(1)[0][0])
    return None


def offer_bars(judge: Judge, need: Need) -> Member | None:
    """Reports the lightest stock bars found with which the member passes, and returns that member."""
    calc, detailer = judge.calc, _Detailer(judge, need)
    if (found := _lightest(judge, detailer)) is None:
        calc.note(NO_BARS)
        return None
    proposal, member = found
    if detailer.has_stirrups:
        member = _opened(judge, member)
    result = judge.check(member)
    calc.errs_if(judge.obstacle(result) is not None, "the member that the search found does not pass its own check")
    for place, row in proposal.rows:
        calc.let(f"stock.{place}", " + ".join(row.layers))
    calc.let("stock.cover", detailer.cover, "mm")
    calc.let("stock.As", sum(bar.area * bar.count for bar in member.section.bars), "cm**2")
    if detailer.has_stirrups:
        stirrups = member.section.stirrups
        calc.let("stock.stirrups", f"{_mm(stirrups.diameter)} @ {_mm(stirrups.spacing)}")
        calc.let("stock.legs", stirrups.legs)
        if stirrups.end_spacing is not None:
            calc.let("stock.end_spacing", stirrups.end_spacing, "mm")
    calc.let("stock.utilisation", result.utilisation or 0.0)
    judge.report_unchecked(result)
    return member  # type: ignore[no-any-return]
