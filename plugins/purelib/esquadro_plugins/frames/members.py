"""Members that take their length, section and forces from a frame."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from esquadro import Fault, InputError
from esquadro.model import LIMIT_STATES, ForceTable, LineMember, refuse, unknown
from esquadro.units import Length
from esquadro_plugins.frames.layout import Layout
from esquadro_plugins.frames.statics import StaticOutcome

if TYPE_CHECKING:
    from esquadro_plugins.frames.analysis import Frame

_MOST_ROWS = 50_000_000
# Coordinates are typed to the millimetre, so elements in line differ a little in direction.
_IN_LINE = 2e-3


def elements_of(member: LineMember, layout: Layout) -> list[int]:
    names = (member.id,) if member.elements is None else member.elements
    if not names:
        raise refuse("elements", "is empty; name at least one element")
    for name in names:
        if name not in layout.element_numbers:
            hint = "is missing, and there is an " if member.elements is None else ""
            raise refuse("elements", hint + unknown("element", name, layout.element_numbers))
    return [layout.element_numbers[name] for name in names]


def attach(frame: "Frame", member: LineMember) -> LineMember:
    if frame.method not in ("linear", "second_order"):
        raise refuse("analysis", f"a {frame.method} analysis gives no design forces; use `linear` or `second_order`")
    if frame.combinations is None:
        raise refuse("analysis", f"{frame.id} has no `combinations`, so its forces are not design values; add them")
    layout = frame.layout
    numbers = elements_of(member, layout)
    for before, after in pairwise(numbers):
        first, second = layout.elements[before], layout.elements[after]
        if first.nodes[1] != second.nodes[0]:
            raise refuse("elements", f"{second.id} does not start where {first.id} ends; list them end to start")
        if np.abs(layout.outline.axes[after] - layout.outline.axes[numbers[0]]).max() > _IN_LINE:
            raise refuse("elements", f"{second.id} is not in line with the first, or has other local axes")
        if (first.offsets and first.offsets.end) or (second.offsets and second.offsets.start):
            raise refuse("elements", f"an offset lies between {first.id} and {second.id}; make them two members")
    section, *others = (layout.elements[number].section for number in numbers)
    if member.section is None and (section is None or any(other != section for other in others)):
        raise refuse("section", "is missing, and the elements have none or different ones; add it")
    if not isinstance(frame.combinations, str):
        known = [*frame.combinations, *LIMIT_STATES]
        if strangers := [name for name in member.combinations or () if name not in known]:
            raise InputError(Fault("combinations", unknown("combination", name, known)) for name in strangers)
    length = Length(layout.outline.lengths[numbers].sum())
    own = {"analysis": None, "elements": None, "combinations": None}
    return member.replace(**own, length=length, section=member.section or section)


def chosen_rows(outcome: StaticOutcome, wanted: Sequence[str] | None, in_fire: bool) -> list[int]:
    if wanted is not None:
        known = {*LIMIT_STATES, *outcome.loading.names}
        if stranger := next((name for name in wanted if name not in known), None):
            raise refuse("combinations", unknown("combination", stranger, known))
    left_out = {"equilibrium"} if in_fire else {"equilibrium", "fire"}
    for state in outcome.loading.unlisted:
        if state not in left_out if wanted is None else state in wanted:
            raise refuse(
                "combinations",
                f"the {state} combinations are too many to list; join load cases, or mark them `exclusive`",
            )
    return [
        row
        for row, one in enumerate(outcome.combinations)
        if (one.limit_state not in left_out if wanted is None else one.name in wanted or one.limit_state in wanted)
    ]


def forces_of(members: Sequence[LineMember], outcome: StaticOutcome) -> ForceTable:
    """Members that take the same combinations are read together."""
    layout, stations, lengths = outcome.structure.layout, outcome.stations, outcome.structure.frame.lengths
    bounds = np.searchsorted(stations.element, np.arange(len(lengths) + 1))
    groups: dict[Any, list[tuple[Any, Any, Any]]] = {}
    for code, member in enumerate(members):
        start, parts = 0.0, groups.setdefault((member.combinations, getattr(member, "fire", None) is not None), [])
        for number in elements_of(member, layout):
            own = np.arange(bounds[number], bounds[number + 1])
            parts.append((np.full(len(own), code, np.int32), own, start + stations.at[own] * lengths[number]))
            start += lengths[number]
    states = np.array([LIMIT_STATES.index(one.limit_state) for one in outcome.combinations], np.int8)
    # One name may stand in several limit states.
    codes = {name: code for code, name in enumerate(dict.fromkeys(outcome.loading.names))}
    cases = np.array([codes[name] for name in outcome.loading.names], np.int32)
    tables, ids = [], tuple(member.id for member in members)
    for (wanted, in_fire), parts in groups.items():
        rows, (owner, own, x) = chosen_rows(outcome, wanted, in_fire), map(np.concatenate, zip(*parts, strict=True))
        if len(rows) * len(own) > _MOST_ROWS:
            raise refuse("combinations", f"the members would have over {_MOST_ROWS:,} rows; take fewer")
        forces = outcome.forces(rows, own)
        forces[np.abs(forces) < outcome.noise[rows, None]] = 0.0
        case, state = np.repeat(cases[rows], len(own)), np.repeat(states[rows], len(own))
        values = np.ascontiguousarray(forces.reshape(-1, 6).T)
        tables.append(
            ForceTable(ids, tuple(codes), np.tile(owner, len(rows)), case, state, np.tile(x, len(rows)), values)
        )
    return ForceTable.joined(tables)
