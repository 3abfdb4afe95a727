"""A member's truss under all its cases, as arrays of shape (cases, rows), and the sheet on which an item is judged."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from math import cos, pi, radians
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from esquadro.analysis import Floats
from esquadro.rules import Calc, Value, View, named, raw
from esquadro_plugins.concrete.bar_group import area_of
from esquadro_plugins.strut_and_tie.members import MOST_CASES, NO_ROOM, Layout, Pen, Template, plate_area

Mask = Any  # flags, which numpy's reductions do not type as an array
NO_EQUILIBRIUM = "the truss has no forces; see `equilibrium`"
_IN_LINE = cos(radians(1))


class Bar(NamedTuple):
    """An element with its geometry. `along` is its unit vector, and `record` holds the rest of what was given."""

    number: int
    id: str
    nodes: tuple[str, str]
    strut: str
    length: Floats
    along: Floats
    width: Floats | None
    area: Floats | None
    As: Floats | None
    record: Any

    @property
    def theta(self) -> Floats:
        """The slope to the horizontal plane."""
        return np.arctan2(abs(self.along[2]), np.hypot(self.along[0], self.along[1]))  # type: ignore[no-any-return]


def _factors(given: Any, calc: Calc, reports: bool) -> Mapping[str, Mapping[str, Value]]:
    if given.combinations is None:
        return {case: {case: 1} for case in given.load_cases}
    if isinstance(given.combinations, dict):
        used = {case for factors in given.combinations.values() for case in factors}
        is_idle = reports and used < set(given.load_cases)
        calc.note("a load case is in no combination, and so acts on nothing", when=is_idle)
        return given.combinations
    standard: Any = calc.context.standard(given.combinations)
    scheme = standard.scheme(given.load_cases, calc.context.model, calc.context.parameters(given.combinations))
    listed = calc.needs(scheme.listed("uls", MOST_CASES), "too many combinations would be generated; list them")
    for text in scheme.notes if reports else ():
        calc.note(text)
    return {scheme.name(factors): dict(zip(scheme.cases, factors, strict=True)) for factors in listed}


def _as_drawn(given: Any, calc: Calc, reports: bool) -> dict[str, Layout]:
    layouts = {}
    for name, factors in _factors(given, calc, reports).items():
        loads: dict[str, Any] = {}
        for load in given.loads:
            if load.case in factors:
                force = factors[load.case] * np.array([load.Fx, load.Fy, load.Fz])
                loads[load.node] = loads.get(load.node, 0) + force
        layouts[name] = Layout(given.nodes, given.supports, given.elements, given.plates, loads)
    return layouts


def _with_sizes(element: Any, sizes: Any) -> Any:
    own = {field: value for field, value in vars(sizes).items() if value is not None} if sizes else {}
    return element.model_copy(update=({"width": None} if "area" in own else {}) | own)


class Truss:
    """The geometry and loads. `statics.solved` adds the element forces `N` and the `reactions`."""

    N: Floats
    reactions: Floats

    def __init__(self, member: View, calc: Calc, *, reports: bool = False) -> None:
        self.member, self.calc, self.given = member, calc, member.arrays
        self.own_values: dict[tuple[str, str], list[Value]] = {}
        is_template = isinstance(self.given, Template)
        by_case = dict(self._drawn(reports)) if is_template else _as_drawn(self.given, calc, reports)
        self.cases, layouts = list(by_case), list(by_case.values())
        self.shape = len(layouts), len(self.given.concrete.fck)
        drawings = layouts if is_template else layouts[:1]

        self.nodes = {name: index for index, name in enumerate(layouts[0].nodes)}
        self.points = np.array([[self.stack([d.nodes[n][k] for d in drawings]) for k in range(3)] for n in self.nodes])
        self.loads = np.zeros(self.points.shape)
        for case, layout in enumerate(layouts):
            for node, force in layout.loads.items():
                for axis in range(3):
                    self.loads[self.nodes[node], axis, case] = raw(force[axis])
        self.supports = layouts[0].supports
        self.bars = [
            self._bar(i, versions) for i, versions in enumerate(zip(*(d.elements for d in drawings), strict=True))
        ]
        self.plates = layouts[0].plates
        self.plate_areas = {
            node: self.stack([plate_area(d.plates[node], self.given.thickness) for d in drawings])
            for node in self.plates
        }
        self._worst = np.full(self.shape[1], -np.inf)
        self._governing = np.zeros(self.shape[1], np.intp)

    def _drawn(self, reports: bool) -> Iterator[tuple[str, Layout]]:
        def fits(condition: Value) -> None:
            if reports:
                self.calc.fails_if(~condition, NO_ROOM)
            else:
                self.calc.applies_if(condition, NO_EQUILIBRIUM)

        for index, load in enumerate(self.given.loads):

            def let(name: str, value: Value, unit: str, case: str = load.case) -> Value:
                self.own_values.setdefault((name, unit), []).append(value)
                return self.calc.let(f"{case}.{name}", value, unit) if reports else named(name, value, unit)

            layout = self.given.draw(self.member, index, Pen(let, fits))
            sized = [_with_sizes(element, self.given.sizes.get(element.id)) for element in layout.elements]
            yield load.case, layout._replace(elements=sized)

    def stack(self, by_case: Sequence[Value]) -> Floats:
        """A value for each case, or one for all, as an array of the truss's shape."""
        return np.broadcast_to([np.broadcast_to(raw(value) + 0.0, self.shape[1]) for value in by_case], self.shape)

    def _bar(self, index: int, versions: Sequence[Any]) -> Bar:
        first, t = versions[0], self.given.thickness
        start, end = (self.points[self.nodes[node]] for node in first.nodes)
        length = np.linalg.norm(end - start, axis=0)
        width = area = None
        if first.width is not None:
            width = self.stack([version.width for version in versions])
            area = width * t
        elif first.area is not None:
            area = self.stack([first.area])
            width = None if t is None else area / t
        along, kind = (end - start) / length, first.strut or "cracked"
        return Bar(index, first.id, first.nodes, kind, length, along, width, area, area_of(first.bars), first)

    def at(self, node: str) -> list[Bar]:
        return [bar for bar in self.bars if node in bar.nodes]

    def tie_lines(self, node: str, is_tie: Callable[[Bar], Any]) -> Floats:
        """0 for a node without ties, 1 if they lie along one line, else 2; or as `node_classes` has it."""
        if stated := self.given.node_classes.get(node):
            return np.full(self.shape, float(stated.count("T")))
        lines = np.zeros(self.shape)
        for bar in (bars := self.at(node)):
            lines = np.maximum(lines, is_tie(bar))
        for one, other in combinations(bars, 2):
            crossed = abs((one.along * other.along).sum(axis=0)) < _IN_LINE
            lines = np.where(is_tie(one) & is_tie(other) & crossed, 2, lines)
        return lines

    def on_plate(self, node: str) -> Floats:
        """The resultant of load and reaction, or either alone if more: one may pass straight to the other."""
        load, reaction = self.loads[self.nodes[node]], self.reactions[self.nodes[node]]
        return np.linalg.norm([load + reaction, load, reaction], axis=1).max(axis=0)  # type: ignore[no-any-return]

    def mesh(self, sheet: "Sheet") -> tuple[Value, Value]:
        """The areas per length of one face's horizontal and vertical bars."""
        areas = (0.0 if way is None else pi * way.diameter**2 / 4 / way.spacing for way in self.given.mesh.ways())
        return sheet.shared("a_h", next(areas), "cm**2/m"), sheet.shared("a_v", next(areas), "cm**2/m")

    def judge(self, id: str, acts: Mask, work: Callable[["Sheet"], None]) -> Mask:
        """Works out an element or a node in its worst case among those in which it `acts`. Returns those rows."""
        rows: Mask = acts.any(axis=0)
        if not rows.any():
            return rows
        with self.calc.when(rows):
            worst = np.zeros(len(rows), np.intp)
            if len(self.cases) > 1:
                work(survey := Sheet(self, id))
                worst = np.where(acts, survey.severity, -np.inf).argmax(axis=0)
            work(sheet := Sheet(self, id, worst))
            if sheet.ratio is not None:
                self.calc.let(f"{id}.utilisation", sheet.ratio)
        governs = rows & (sheet.severity > self._worst)
        self._worst = np.where(governs, sheet.severity, self._worst)
        self._governing = np.where(governs, worst, self._governing)
        self.calc.name_case(np.array(self.cases, object)[self._governing])
        return rows


class Sheet:
    """The calculation of one element or node: over all cases, to find the worst, or at that case and into `calc`."""

    def __init__(self, truss: Truss, id: str, case: NDArray[np.intp] | None = None) -> None:
        self._truss, self._id, self._case = truss, id, case
        self.ratio: Any = None
        self._demand: Any = 0.0

    def shared(self, name: str, values: Any, unit: str = "") -> Value:
        """An input, under its own name."""
        values = np.broadcast_to(values, self._truss.shape)
        if self._case is not None:
            values = values[self._case, np.arange(len(self._case))]
        return self._truss.calc.named(name, values, unit)

    def given(self, name: str, values: Any, unit: str = "") -> Value:
        """An input of this element or node."""
        return self.shared(f"{self._id}.{name}", values, unit)

    def let(self, name: str, value: Value, unit: str = "", *, clause: str = "") -> Value:
        if self._case is None:
            return named(name, value, unit)
        return self._truss.calc.let(f"{self._id}.{name}", value, unit, clause=clause)

    def verify(self, effect: Value, *, at_most: Value, what: str) -> None:
        ratio = np.where(raw(effect) == 0, 0, np.divide(raw(effect), raw(at_most)))
        self.ratio = ratio if self.ratio is None else np.maximum(self.ratio, ratio)
        if self._case is not None:
            self._truss.calc.verify(effect, at_most=at_most, what=what)

    def rank(self, demand: Value) -> None:
        """Where nothing can be verified, the worst case is that of the largest demand."""
        self._demand = raw(demand)

    @property
    def severity(self) -> Any:
        return -1 / (1 + self._demand) if self.ratio is None else self.ratio
