"""One numeric column of a table: a measured record, a sample."""

from os import PathLike

import numpy as np
from numpy.typing import NDArray

from esquadro._errors import Fault, InputError, shown, unknown
from esquadro.io._layout import folded
from esquadro.io._sheets import Sheet, sheets_of
from esquadro.io._table import Table, Title, find_header, opens_with_number
from esquadro.units import Measure
from esquadro.units._numbers import Mark


def column_of(
    path: str | PathLike[str], column: str | None, kind: type[Measure], unit: str | None, decimal: Mark | None
) -> NDArray[np.float64]:
    sheets = sheets_of(path, "record")
    table, at = _only(sheets[0]) if column is None else _titled(sheets, column)
    table.take_units([at])
    title = table.titles[at]
    if unit and not title.unit:
        table.titles[at] = title._replace(unit=unit)
    elif unit and table.unit(at, kind) not in (None, kind.unit_of(unit)):
        table.header_fault(at, f"its unit is not the one given in the model, {shown(unit)}; keep one")
    table.load([], [at], decimal)
    values = table.numbers(at, kind)
    if table.faults or not len(values):
        raise InputError(table.faults or [Fault(table.sheet.name, "has no values")])
    return values


def _titled(sheets: list[Sheet], column: str) -> tuple[Table, int]:
    def places(titles: list[Title]) -> list[int]:
        return [at for at, title in enumerate(titles) if folded(column) in (title.key, folded(title.text))]

    def fits(titles: list[Title]) -> bool:
        # Under the wrong separator, a whole header reads as one title with a long unit.
        return any(not set(titles[at].unit) & set(",;\t|") for at in places(titles))

    for sheet in sheets:
        if table := find_header(sheet, fits):
            at, *others = places(table.titles)
            for other in others:
                table.header_fault(other, "stands twice; keep one")
            return table, at
    cells = (cell for head in sheets[0].heads() for row in head[:10] for cell in row if not opens_with_number(cell))
    known = [Title.of(cell).name for cell in cells if cell and not set(cell) & set(",;\t|")]
    raise InputError([Fault(sheets[0].name, unknown("column", column, known))])


def _only(sheet: Sheet) -> tuple[Table, int]:
    head = next(sheet.heads())
    first = next((index for index, row in enumerate(head) if row and opens_with_number(row[0])), len(head))
    words = [index for index in range(first) if "".join(head[index]).strip()]
    table = Table(sheet, head, words[-1] if words else -1)
    title = table.titles[0]
    if len(table.titles) > 1 or (sheet.separator and set(title.text) & set(",;|")):
        raise InputError([Fault(table.header_place, "has several columns; name the one to read")])
    return table, 0
