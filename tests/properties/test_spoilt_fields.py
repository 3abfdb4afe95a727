"""A mistyped field is refused. A missing, huge, tiny or negative one is refused, or gets an honest status."""

import os
import random
import re
from contextlib import suppress

import pytest

from esquadro import InputError
from samples import changed, of_type, registered, walk
from variations import MISTYPED, extreme, inputs, name_of, records, with_field

TRIES = 12 if "ESQUADRO_WIDE" in os.environ else 2
# Each run of these takes a good part of a second.
SLOW = ("calibration", "curved_deck", "heat_transfer", "least_cost", "required_reinforcement")
KINDS = [kind for _, kind in registered("member", "analysis", "design")]
SOME = KINDS if "ESQUADRO_WIDE" in os.environ else [kind for kind in KINDS[::2] if name_of(kind).split()[1] not in SLOW]


@pytest.mark.parametrize("kind", KINDS, ids=name_of)
def test_a_mistyped_field_is_refused_and_so_is_nan(kind):
    for sample in of_type(kind):
        for path, record in {type(record): (path, record) for path, record in records(sample.item)}.values():
            for field in inputs(type(record)):
                for value in (float("nan"), "nan", *random.Random(field).sample(MISTYPED, 2)):
                    accepted = with_field(record, (), record, field, value)
                    assert accepted is None or not isinstance(getattr(record, field), float) or value == -1, (
                        path,
                        field,
                    )


@pytest.mark.parametrize("kind", SOME, ids=name_of)
def test_an_extreme_field_is_refused_or_answered_in_words(kind):
    for sample in of_type(kind):
        spoilt = [
            (path, new)
            for path, old in walk(sample.item)
            if path[1:] or path[:1] not in ((), ("id",))
            for new in (None, *extreme(old))
        ]
        items = []
        for path, new in random.Random(0).sample(spoilt, min(len(spoilt), 4 * TRIES)):
            with suppress(InputError):
                items.append(type(sample.item).from_data(changed(sample.item, path, new)))
        items = items[:TRIES]
        for some in [items] if sample.item.noun == "member" else ([item] for item in items):
            with suppress(InputError):
                for result in sample.results(*some):
                    for reason in filter(None, (one.reason for one in (result, *result.checks))):
                        assert not re.match(r"\w+(Error|Exception)\b|internal", reason), sample
