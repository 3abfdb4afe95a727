"""How the bars that a layout has placed follow a section's sides, its stirrups and its cover.

They keep the arrangement of the section as drawn, in which their positions are linear in those lengths.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from esquadro._errors import InputError
from esquadro.model._places import Place, changed
from esquadro.units import Length

LENGTHS_OF_A_LAYOUT = ("cover", "layer_gap")
_FIELDS = ("y", "z", "count")
_STEP = 2.0**-17  # metres
# A bar that moves by more has jumped to another arrangement.
_LARGEST_MOVE = 100 * _STEP


def _table(section: Any) -> Any:
    return np.array([[getattr(bar, field) for field in _FIELDS] for bar in section.bars], float)


def slopes(section: Any, place: Place, value: float) -> Iterator[tuple[Place, float]]:
    """The numbers of the bars that follow the length at `place`, each with its derivative. Raises ValueError."""
    drawn = _table(section)
    for step in (_STEP, -_STEP):
        with suppress(InputError):
            moved = _table(section.from_data(changed(section.given(), {place: Length(value + step)})))
            if moved.shape == drawn.shape and (abs(moved - drawn)[:, :2] < _LARGEST_MOVE).all():
                found = np.round((moved - drawn) / step, 6)
                for bar, field in np.argwhere(found).tolist():
                    yield ("bars", bar, _FIELDS[field]), float(found[bar, field])
                return
    raise ValueError("the layout of the bars cannot follow this length; give the bars as a list")
