"""A sheet whose header is found: its titles, units, texts and numbers, and the faults of its cells."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from esquadro._errors import Fault, InputError, shown
from esquadro.io._layout import folded
from esquadro.io._sheets import Cells, Sheet
from esquadro.io._table_limits import MOST_COLUMNS
from esquadro.units import Measure
from esquadro.units._numbers import Mark, decimal_convention, split_number
from esquadro.units._parse import Unit

_MOST_LISTED = 20
_BLANKS = " \t\n\r\xa0\u202f\u2009\u200b\ufeff"
_BRACKETED = re.compile(r"(.*?)[\s_,]*[\[(]\s*(.*?)\s*[\])]", re.DOTALL)
_TRAILING = re.compile(r"([xNPT]|[FVM]_?[xyz23]|station)[\s_,/]+(\S*[Nmfp]\S*)", re.IGNORECASE)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_SIGN = r"^[-+−–]?\s*"
_EITHER_WAY = _SIGN + r"[1-9][0-9]{0,2}[.,][0-9]{3}(\s*[^0-9\seE.,].*)?$"
_SHOWS = {
    ",": r"^[^,]*,[0-9][^.,]*$|\.[0-9]{3}\.[0-9]{3}",
    ".": r"^[^.]*\.[0-9][^.,]*$|,[0-9]{3},[0-9]{3}",
}
_GROUPED = {
    ",": r"^-?[1-9][0-9]{0,2}([.\s'’][0-9]{3})+,[0-9]*$",
    ".": r"^-?[1-9][0-9]{0,2}([,\s'’][0-9]{3})+\.[0-9]*$",
}


class Title(NamedTuple):
    """A cell of the header, as it was typed and taken apart."""

    text: str
    name: str
    unit: str

    @classmethod
    def of(cls, cell: str) -> "Title":
        text = " ".join(cell[:200].translate(_FULL_WIDTH).strip(_BLANKS).split())
        match = _BRACKETED.fullmatch(text) or _TRAILING.fullmatch(text)
        return cls(text, match[1], _bare(match[2])) if match else cls(text, text, "")

    @property
    def key(self) -> str:
        return folded(self.name)


def _bare(unit: str) -> str:
    unit = unit.strip(_BLANKS)
    unit = unit[1:-1].strip() if unit[:1] + unit[-1:] in ("[]", "()") else unit
    return "" if unit.casefold() in ("-", "–", "text", "unitless") else unit


def opens_with_number(cell: str) -> bool:
    return bool(re.match(r"\s*[-+−–]?\s*[.,]?[0-9](?!/)", cell))


def find_header(sheet: Sheet, fits: Callable[[list[Title]], Any]) -> "Table | None":
    """The table under the first row that `fits`."""
    for head in sheet.heads():
        for index, row in enumerate(head):
            if fits([Title.of(cell) for cell in row]):
                return Table(sheet, head, index)
    return None


class Table:
    """Columns go by position. Faults gather in `faults`, so that all are listed together."""

    def __init__(self, sheet: Sheet, head: list[list[str]], header: int) -> None:
        self.sheet, self._head, self._start = sheet, head, header + 1
        self.titles = [Title.of(cell) for cell in head[header]] if header >= 0 else [Title("", "", "")]
        self.header_place = sheet.place(sheet.line(max(header, 0)))
        self._repeats = [row for row in head[: header + 1] if any(row)]
        self._kept: pl.Series | None = None
        self._cells = Cells(pl.DataFrame(), range(0))
        self.faults: list[Fault] = []
        if len(self.titles) > MOST_COLUMNS:
            raise InputError([Fault(self.header_place, f"has more than the limit of {MOST_COLUMNS} columns")])

    @property
    def height(self) -> int:
        return len(self._cells.lines)

    def take_units(self, columns: Collection[int]) -> None:
        """Moves past a row of units, if the first row has words and no number in the numeric `columns`."""
        index = next((i for i in range(self._start, len(self._head)) if "".join(self._head[i]).strip(_BLANKS)), None)
        if index is None:
            return
        row = self._head[index] + [""] * len(self.titles)
        units = {column: _bare(row[column]) for column in columns}
        if any(opens_with_number(row[column]) for column in columns) or not any(units.values()):
            return
        if all(self.titles[c].unit and folded(self.titles[c].unit) != folded(u) for c, u in units.items() if u):
            return  # the header has the units, so these words are faulty values
        for column, unit in units.items():
            title = self.titles[column]
            if unit and title.unit and folded(unit) != folded(title.unit):
                self.header_fault(column, f"the row below gives another unit, {shown(unit)}; keep one")
            self.titles[column] = title._replace(unit=title.unit or unit)
        self._start = index + 1
        self._repeats.append(self._head[index])

    def load(self, texts: Collection[int], numbers: Collection[int], decimal: Mark | None) -> None:
        """Reads the rows, less the empty ones and those that repeat the header."""
        self._numbers, self._declared = numbers, decimal
        width = len(self.titles)
        first = pl.Series(
            [row[at] for row in self._head[self._start :] for at in numbers if at < len(row)], dtype=pl.String
        )
        marks = _marks_in([first]) or ({"."} if self.sheet.separator == "," and decimal != "," else set())
        types = dict.fromkeys(texts, pl.String) | dict.fromkeys(numbers, pl.Float64)
        if numbers and len(marks) == 1 and (clean := self.sheet.clean_body(self._start, width, types, *marks)):
            self._cells = clean
            return
        cells = self.sheet.body(self._start, width)
        frame = pl.DataFrame([_tidy(column) for column in cells.frame])
        if frame.width:
            unwanted = [pl.all_horizontal(pl.all().is_null())]
            for row in self._repeats:
                typed = [cell.strip(_BLANKS) or None for cell in row] + [None] * frame.width
                if all(column.dtype == pl.String for column in frame):
                    unwanted.append(pl.all_horizontal(pl.nth(at).eq_missing(typed[at]) for at in range(frame.width)))
            self._kept = frame.select(~pl.any_horizontal(unwanted)).to_series()
            cells = Cells(frame.filter(self._kept), np.asarray(cells.lines)[self._kept.to_numpy()])
        self._cells = cells
        if self.sheet.separator and frame.width > width:
            named = max((at + 1 for at, title in enumerate(self.titles) if title.text), default=width)
            longer = cells.frame[:, named:].select(pl.any_horizontal(pl.all().is_not_null())).to_series()
            mend = "put decimal commas in quotes, or separate with ;" if self.sheet.separator == "," else "mend the row"
            self.refuse_rows(longer, lambda row: f"has more cells than the header; {mend}")

    def is_filled(self, column: int) -> bool:
        return self._column(column).null_count() < self.height

    def _column(self, column: int) -> pl.Series:
        frame = self._cells.frame
        return frame.to_series(column) if column < frame.width else pl.Series([None] * self.height, dtype=pl.String)

    def place(self, row: int) -> str:
        return self.sheet.place(int(self._cells.lines[row]))

    def header_fault(self, column: int, message: str) -> None:
        self.faults.append(Fault(self.header_place, f"column {shown(self.titles[column].text)}: {message}"))

    def refuse_rows(self, rows: Any, message: Callable[[int], str], column: int | None = None) -> None:
        """A fault for each row in the mask `rows`; past some, they are counted."""
        found = np.flatnonzero(rows.fill_null(False).to_numpy() if isinstance(rows, pl.Series) else rows).tolist()
        where = "" if column is None or not self.titles[column].name else f", column {self.titles[column].name}"
        self.faults += (Fault(self.place(row) + where, message(row)) for row in found[:_MOST_LISTED])
        if len(found) > _MOST_LISTED:
            place = self.place(found[_MOST_LISTED]) + where
            self.faults.append(Fault(place, f"and {len(found) - _MOST_LISTED} more such rows from here on"))

    def text(self, column: int) -> pl.Series:
        """A column as text, with None for an empty cell. A whole number has no decimals."""
        cells = self._column(column)
        if cells.dtype.is_float():
            return cells.cast(pl.String).str.strip_suffix(".0")
        cells = cells.cast(pl.String)
        names = cells.unique()
        return cells if _tidy(names).equals(names) else _tidy(cells)

    def unit(self, column: int, kind: type[Measure]) -> Unit | None:
        """The unit of a column, if it has a fitting one. Cells may bring their own, so none is no fault yet."""
        title = self.titles[column]
        try:
            return kind.unit_of(title.unit)
        except ValueError as error:
            if title.unit:
                mend = re.sub(r"write it as in .*", f'write it as in "{title.name} [{kind.usual}]"', str(error))
                self.header_fault(column, mend)
            return None

    def numbers(self, column: int, kind: type[Measure], *, may_be_empty: bool = False) -> NDArray[np.float64]:
        """A column in SI, with NaN for a cell that is empty or faulty."""
        cells, unit, title = self._column(column), self.unit(column, kind), self.titles[column]
        if cells.null_count() and not may_be_empty:
            self.refuse_rows(cells.is_null(), lambda row: "the cell is empty; write its value, or 0", column)
        bare = self._bare_numbers(column)
        if unit is None and not title.unit and bare.null_count() < self.height:
            mend = f'write it as in "{title.name} [{kind.usual}]", or in a row below the header'
            self.header_fault(column, f"the unit is missing; {mend}")
        values: NDArray[np.float64] = bare.to_numpy() * (unit or Unit()).factor
        values += (unit or Unit()).offset
        if not bare.null_count() and -1e100 < values.min(initial=0) <= values.max(initial=0) < 1e100:
            return values
        errors: dict[int, str] = {}
        for row in np.flatnonzero(~(abs(values) < 1e100) & cells.is_not_null().to_numpy()).tolist():
            try:
                values[row] = np.nan if len(errors) > 50 * _MOST_LISTED else self.value(row, column, kind)
            except ValueError as error:
                values[row], errors[row] = np.nan, str(error)
        self.refuse_rows(np.isin(np.arange(self.height), list(errors)) if errors else [], errors.__getitem__, column)
        return values

    def _bare_numbers(self, column: int) -> pl.Series:
        """The cells that are just a number with one reading; None for the rest."""
        cells = self._column(column)
        if cells.dtype != pl.String:
            return cells.cast(pl.Float64)
        numbers = cells.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        if numbers.null_count() > cells.null_count():
            signed = cells.str.replace("^[−–]", "-")
            numbers = signed.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
            for mark, pattern in _GROUPED.items():
                plain = signed.str.replace_all(f"[^-0-9{mark}]", "").str.replace(",", ".", literal=True)
                numbers = plain.cast(pl.Float64, strict=False).zip_with(_has(signed, pattern), numbers)
        for mark in ".,":
            doubtful = self._doubtful(column, mark)
            if doubtful.any() and self._decimal_mark(mark) != mark:
                whole = cells.str.replace(mark, "", literal=True).cast(pl.Float64, strict=False)
                numbers = (whole if self._decimal_mark(mark) else whole.clear(len(whole))).zip_with(doubtful, numbers)
        return numbers

    def _doubtful(self, column: int, mark: str) -> pl.Series:
        cells = self._column(column)
        doubtful = _has(cells, _EITHER_WAY.replace("[.,]", f"[{mark}]"))
        if mark == "." and doubtful.any() and self._decimal_mark(".") != ".":
            stored = self.sheet.is_number(self._start, column)
            if stored is not None and self._kept is not None:
                return doubtful & ~stored.filter(self._kept)
        return doubtful

    @cached_property
    def _marks(self) -> set[str]:
        return _marks_in(cells for column in self._numbers if (cells := self._column(column)).dtype == pl.String)

    def _decimal_mark(self, written: str) -> str | None:
        """The decimal mark to read `1.200` or `1,200` with. The table's own numbers outrank the model's word."""
        marks, declared = self._marks, self._declared
        if marks == {written}:
            return written
        if declared:
            return declared if not marks or declared in marks else None
        if written == ",":
            return "." if marks == {"."} else None
        # A list is separated by semicolons where the decimal mark is a comma.
        return "." if not marks and self.sheet.separator != ";" else None

    def value(self, row: int, column: int, kind: type[Measure]) -> float:
        """One cell in SI, in its own unit or else the column's. Raises ValueError."""
        text = str(self._column(column)[row])[:200]
        mark: Any = "."
        if re.match(_EITHER_WAY, text) and self._column(column).dtype == pl.String:
            digits = re.search("[0-9]+([.,])[0-9]+", text)
            assert digits
            if not (mark := self._decimal_mark(digits[1])):
                raise ValueError(
                    f"{shown(text)} is ambiguous: write {digits[0].replace(digits[1], '')} or {digits[0]}0, "
                    'or declare decimal = "," or decimal = "." at the top of the model'
                )
        with decimal_convention(mark, tuple):
            try:
                number, rest, _ = split_number(text)
            except ValueError:
                raise ValueError(f"{shown(text)} is not a finite number; write its value") from None
        try:
            value = float(kind.unit_of(rest or self.titles[column].unit, number).to_si(number))
        except ValueError as error:
            if not rest and self.titles[column].unit:
                return np.nan  # the header's fault is listed
            raise ValueError(f"{shown(text)} is not a number with a fitting unit: {error}") from None
        if not abs(value) < 1e100:
            raise ValueError(f"{shown(text)} is not a number of a believable size; write its value")
        return value


def _has(cells: pl.Series, pattern: str) -> pl.Series:
    return cells.str.contains(pattern).fill_null(False)


def _marks_in(columns: Iterable[pl.Series]) -> set[str]:
    """The decimal marks that the numbers with one reading show."""
    telling = [cells.filter(~_has(cells, _EITHER_WAY)) for cells in columns]
    return {mark for mark, pattern in _SHOWS.items() if any(_has(cells, pattern).any() for cells in telling)}


def _tidy(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_numeric():
        return cells
    if cells.dtype.is_nested() or cells.dtype in (pl.Object, pl.Binary, pl.Duration):
        cells = pl.Series(cells.name, [None if cell is None else str(cell) for cell in cells.to_list()], pl.String)
    stripped = pl.first().cast(pl.String).str.strip_chars()
    return cells.to_frame().select(pl.when(stripped != "").then(stripped)).to_series()


def coded(cells: pl.Series) -> tuple[list[str], NDArray[np.int32]]:
    """The distinct texts in order of appearance, and each cell's index among them. An empty cell is ""."""
    cells = cells.cast(pl.String).fill_null("")
    names = cells.unique(maintain_order=True)
    return names.to_list(), cells.cast(pl.Enum(names)).to_physical().to_numpy().astype(np.int32)


def positions(titles: Sequence[Title], columns: Mapping[str, Iterable[str]]) -> dict[str, list[int]]:
    """Where the titles of each key stand. Of a key's several titles, the first that is present counts."""
    keys = [title.key for title in titles]
    found = {key: next((f for name in names if (f := folded(name)) in keys), None) for key, names in columns.items()}
    return {key: [at for at, other in enumerate(keys) if other == name] for key, name in found.items() if name}


def listed(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + (f", … (+{len(names) - most})" if len(names) > most else "")
