"""No field is accepted and then ignored: for each, some sample's result changes with it, or it has its reason.

`witnesses.toml` remembers which sample showed it. A new field is looked for in all of them. A seeded few
of the known ones are tried again, or all with ESQUADRO_WIDE=1.
"""

import os
import random
import tomllib
from functools import cache
from itertools import chain, islice
from pathlib import Path

from esquadro import InputError
from esquadro.model import Record
from esquadro.model._record import classes_in
from esquadro_plugins.frames.elements import Properties
from samples import differences, registered, samples
from variations import inputs, name_of, plausible, records, with_field

KNOWN = tomllib.loads((Path(__file__).parent / "witnesses.toml").read_text())
# They choose the rules, and the engine's tests cover them.
CHOICES = ("standard", "standards", "waivers")

SHARED = {
    "LineMember": ("analysis", "elements", "combinations"),
    "Section": ("properties",),
    "Solid": ("steel", "timber", "strand", "strands", "stirrups"),
    "Properties": tuple(Properties.model_fields),
    "Variable": ("sets", "scales"),
}


def reachable(kind, found):
    if kind not in found:
        found.add(kind)
        for field in kind.model_fields.values():
            for part in classes_in(field.annotation, Record):
                if not part.noun:
                    reachable(part, found)
    return found


def label(kind, field):
    """A field that a whole family shares, and one code reads, counts once."""
    for family, shared in SHARED.items():
        if field in shared and family in (parent.__name__ for parent in kind.__mro__):
            return f"{family}.{field}"
    return f"{name_of(kind)}.{field}"


@cache
def fields():
    """The name of every field of every installed kind of record, and of the records within them."""
    found = set()
    for _, kind in registered("member", "analysis", "design", "section", "material", "load", "distribution"):
        reachable(kind, found)
    return {label(kind, field) for kind in found for field in inputs(kind) if field not in CHOICES}


def variants(sample, path, record, field):
    found = (with_field(sample.item, path, record, field, value) for value in plausible(record, field))
    return islice(filter(None, found), 5)


def results(sample, items):
    """As `Sample.results`, with None for those that are refused."""
    try:
        return sample.results(*items)
    except InputError:
        half = len(items) // 2
        return [*results(sample, items[:half]), *results(sample, items[half:])] if half else [None]


def shown_by(sample, wanted):
    """Those of the `wanted` fields that change this sample's result."""
    tries, firsts = {}, {}
    for path, record in records(sample.item):
        for field in inputs(type(record)):
            name = label(type(record), field)
            if name in wanted and (name not in tries or field in record.model_fields_set):
                firsts.setdefault(name, variants(sample, path, record, field))
                tries[name] = (
                    chain(variants(sample, path, record, field), firsts[name]) if name in tries else firsts[name]
                )
    shown, before = set(), None
    while turn := {name: item for name, left in tries.items() if name not in shown and (item := next(left, None))}:
        first = [] if before else [sample.item]
        found = results(sample, [*first, *turn.values()])
        before = before or found.pop(0)
        for name, after in zip(turn, found, strict=True):
            if after is not None and differences(before, after, 1e-9):
                shown.add(name)
    return shown


def test_every_type_has_a_sample():
    used = {type(record) for sample in samples() for _, record in records(sample.item)}
    assert [tag for tag, kind in registered("member", "analysis", "design") if kind not in used] == []


def names(table):
    return {f"{kind}.{field}" for kind, listed in table.items() for field in listed.split()}


def assert_some_sample_shows(pending):
    for sample in samples() if pending else ():
        if shown := shown_by(sample, pending):
            pending -= shown
            print(f"for witnesses.toml: {sample} shows {sorted(shown)}")
    assert not pending, "no sample's result changes with these; read them, refuse them, or add a sample"


def test_every_field_is_shown_to_count_or_has_its_reason():
    assert_some_sample_shows(fields().difference(*map(names, (*KNOWN["exempt"].values(), *KNOWN["shown"].values()))))


def test_the_samples_still_show_it():
    listed = [sample for sample in samples() if repr(sample) in KNOWN["shown"]]
    for sample in listed if "ESQUADRO_WIDE" in os.environ else random.Random(1).sample(listed, 8):
        wanted = names(KNOWN["shown"][repr(sample)]) & fields()
        assert_some_sample_shows(wanted - shown_by(sample, wanted))
