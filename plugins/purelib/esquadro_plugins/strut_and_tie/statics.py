"""The forces of a truss, and the rule that reports them."""

from typing import Any

import numpy as np

from esquadro.analysis import Floats
from esquadro.analysis.truss import Statics
from esquadro.rules import Calc, Forces, View, raw
from esquadro_plugins.strut_and_tie.limits import can_spread, node_limit, strut_limit, swollen_width
from esquadro_plugins.strut_and_tie.members import Template
from esquadro_plugins.strut_and_tie.truss import NO_EQUILIBRIUM, Bar, Mask, Sheet, Truss

TOLERANCE = 1e-3
_NO_FORCE = 1e-6
_OF_STRENGTH = ("strut", "tie", "node", "bearing", "bursting")
_MOST_NAMED = 12


def _stiffness(truss: Truss, bar: Bar) -> Any:
    given = truss.given.EA if bar.record.EA is None else bar.record.EA
    if given is not None:
        return given
    if bar.As is not None:
        return raw(truss.member.Es) * bar.As
    return np.nan if bar.area is None else raw(truss.member.Ec_frame) * bar.area


def _resistances(truss: Truss, bar: Bar) -> tuple[Any, Any]:
    """In tension and in compression. Nodes are classed as if every element with bars were a tie."""
    member, sheet = truss.member, Sheet(truss, bar.id)
    if bar.area is None:
        return (np.nan, np.nan) if bar.As is None else (bar.As * raw(member.fyd), 0)
    limit = raw(strut_limit(sheet, truss, bar))
    if can_spread(truss, bar) and member.sigma_Rd_middle is not None:
        limit = np.minimum(limit, raw(member.sigma_Rd_middle * swollen_width(sheet, bar)) / bar.width)
    for node in bar.nodes:
        lines = truss.tie_lines(node, lambda other: other.As is not None)
        limit = np.minimum(limit, raw(node_limit(sheet, member, lines)))
    return 0 if bar.As is None else bar.As * raw(member.fyd), bar.area * limit


def _distributed(truss: Truss, statics: Statics) -> tuple[Floats, Mask]:
    """The forces of each instance, and whether it lacks data for them."""

    def columns(values: Any) -> Floats:
        return np.array([np.broadcast_to(value, truss.shape).ravel() for value in values], float)

    if not statics.redundancy.any():
        return statics.forces, np.zeros(len(statics.redundancy), bool)
    if truss.given.distribution == "elastic":
        data = columns(_stiffness(truss, bar) for bar in truss.bars)
        forces = statics.elastic(np.nan_to_num(data, nan=1e9))
    else:
        data, compression = map(columns, zip(*(_resistances(truss, bar) for bar in truss.bars), strict=True))
        forces = statics.plastic(np.nan_to_num(data), np.nan_to_num(compression))
        # No distribution is admissible. Any that is in equilibrium shows an element that cannot take its force.
        forces = np.where(np.isnan(forces), statics.forces, forces)
    return forces, (np.isnan(data) & statics.is_shared).any(axis=0)


def _solve(truss: Truss) -> tuple[Statics, Floats, Mask]:
    """Sets the truss's forces. Returns the statics, the residuals by node, and the rows that lack data."""
    axes, count = [0, 2] if truss.given.plane else [0, 1, 2], len(truss.nodes)
    points, loads = (np.nan_to_num(a[:, axes]).reshape(count, len(axes), -1) for a in (truss.points, truss.loads))
    fixed = np.array([[f"u{'xyz'[axis]}" in truss.supports.get(node, ()) for axis in axes] for node in truss.nodes])
    statics = Statics(points, np.array([[truss.nodes[node] for node in bar.nodes] for bar in truss.bars]), fixed, loads)
    forces, lacks = _distributed(truss, statics)
    truss.reactions = np.zeros(truss.loads.shape)
    reactions = statics.reactions(forces)
    reactions[abs(reactions) < 1e-12 * abs(loads).max(axis=(0, 1))] = 0
    truss.reactions[:, axes] = reactions.reshape(count, len(axes), *truss.shape)
    truss.N = np.where(abs(forces) < _NO_FORCE * abs(forces).max(axis=0), 0, forces).reshape(-1, *truss.shape)
    return statics, statics.residuals().reshape(count, *truss.shape), lacks.reshape(truss.shape).any(axis=0)


def solved(member: View, calc: Calc) -> Truss:
    """The truss with its forces. The rows that have none end as `not_checked`."""
    truss = Truss(member, calc)
    _, residuals, lacks = _solve(truss)
    calc.applies_if((np.linalg.norm(residuals, axis=0) <= TOLERANCE).all(axis=0) & ~lacks, NO_EQUILIBRIUM)
    return truss


def equilibrium(member: View, forces: Forces, calc: Calc) -> None:
    """Equilibrium of the truss, its forces and its load factor."""
    truss = Truss(member, calc, reports=True)
    statics, residuals, lacks = _solve(truss)
    calc.let("mechanisms", statics.mechanisms.reshape(truss.shape).max(axis=0))
    calc.let("redundancy", statics.redundancy.reshape(truss.shape).max(axis=0))
    _fail_unbalanced(truss, residuals)
    calc.applies_if(~lacks, "the truss is redundant, and its forces depend on an element that has no size; give one")
    calc.note(
        "the truss is a mechanism, in equilibrium under these loads only", when=_any_case(truss, statics.mechanisms)
    )
    calc.note(
        "a plastic distribution presumes the ductility to reach it, and need not be the only one",
        when=_any_case(truss, statics.redundancy) & (truss.given.distribution == "plastic"),
    )
    if calc.is_reporting:
        _report(truss)
        _load_factor(member, calc)


def _any_case(truss: Truss, counts: Any) -> Any:
    return counts.reshape(truss.shape).any(axis=0)


def _fail_unbalanced(truss: Truss, residuals: Floats) -> None:
    whole, rows = np.linalg.norm(residuals, axis=0), np.arange(truss.shape[1])
    worst, fails = whole.argmax(axis=0), (whole > TOLERANCE).any(axis=0)
    if not fails.any():
        return
    truss.calc.name_case(np.where(fails, np.array(truss.cases, object)[worst], np.array(None)))
    own = residuals[:, worst, rows]
    culprits = own > own.max(axis=0) / 4
    for pattern in np.unique(culprits[:, fails], axis=1).T:
        names = ", ".join(np.array(list(truss.nodes))[pattern][:_MOST_NAMED])
        reason = f"the truss cannot carry the loads: there is no equilibrium at {names}"
        truss.calc.fails_if(fails & (culprits == pattern[:, None]).all(axis=0), reason)


def _report(truss: Truss) -> None:
    calc, rows = truss.calc, np.arange(truss.shape[1])
    heaviest = np.linalg.norm(truss.loads, axis=1).sum(axis=0).argmax(axis=0)
    calc.name_case(np.array(truss.cases, object)[heaviest])
    for (name, unit), by_case in truss.own_values.items():
        calc.let(name, truss.stack(by_case)[heaviest, rows], unit)
    for bar in truss.bars:
        worst = abs(truss.N[bar.number]).argmax(axis=0)
        calc.let(f"{bar.id}.length", bar.length[worst, rows], "mm")
        calc.let(f"{bar.id}.theta", bar.theta[worst, rows], "deg")
    for index, case in enumerate(truss.cases):
        for node, place in truss.nodes.items() if isinstance(truss.given, Template) else ():
            calc.let(f"{case}.{node}.x", truss.points[place, 0, index], "mm")
            calc.let(f"{case}.{node}.z", truss.points[place, 2, index], "mm")
        for bar in truss.bars:
            calc.let(f"{case}.{bar.id}.N", truss.N[bar.number, index], "kN")
        for node, directions in truss.supports.items():
            for axis, letter in enumerate("xyz"):
                if f"u{letter}" in directions:
                    calc.let(f"{case}.{node}.F{letter}", truss.reactions[truss.nodes[node], axis, index], "kN")


def _load_factor(member: View, calc: Calc) -> None:
    found = calc.context.ratios(member.records, standards=[member.standard_id], rules=_OF_STRENGTH)
    with calc.when(found.is_complete & (found.utilisation > 0)):
        calc.let("load_factor", 1 / calc.named("utilisation", found.utilisation))
