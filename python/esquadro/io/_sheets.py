"""Any source of a table as sheets of cells: delimited text, a workbook, Parquet or a data frame."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from esquadro._errors import Fault, InputError
from esquadro._plugins import plugins
from esquadro.io._table_limits import MOST_BYTES, MOST_COLUMNS, check_grid, check_parquet, check_texts, check_workbook
from esquadro.io._text import decode, read_bytes, refused

_HEAD_ROWS = 100
_SPARE_COLUMNS = 3
_FAILURES = (pl.exceptions.PolarsError, pl.exceptions.PanicException)


@dataclass
class Cells:
    """Rows of a sheet. The columns of `frame` go by position, and `lines` are the rows' numbers for the user."""

    frame: pl.DataFrame
    lines: NDArray[np.int64] | range


class Sheet:
    """A grid of cells whose header is yet to be found. `name` places its faults, and `label` names it in a result."""

    row_word = "row"
    separator = ""

    def __init__(self, name: str, label: str) -> None:
        self.name, self.label = name, label

    def heads(self) -> Iterator[list[list[str]]]:
        """The first rows, in each of the ways to read them. The last one yielded holds for `body`."""
        raise NotImplementedError

    def body(self, start: int, width: int) -> Cells:
        """The rows from index `start` on."""
        raise NotImplementedError

    def clean_body(self, start: int, width: int, types: Mapping[int, Any], mark: str) -> Cells | None:
        """As `body`, with the columns in `types` typed by a decimal `mark`; None unless their cells are all sound."""
        return None

    def is_number(self, start: int, column: int) -> pl.Series | None:
        """Which cells from row `start` on are stored as numbers, though `body` gives them as text."""
        return None

    def line(self, index: int) -> int:
        """The user's number of a row of the head."""
        return index + 1

    def place(self, line: int) -> str:
        return f"{self.name}: {self.row_word} {line}" if line >= 0 else f"{self.name}: header"


class _Delimited(Sheet):
    row_word = "line"

    def __init__(self, path: Path, content: bytes) -> None:
        super().__init__(str(path), path.name)
        if not content.isascii() or b"\0" in content[:4]:
            content = decode(content, path).encode()
        if b"\0" in content:
            raise refused(path, "is not a table in text; save it as CSV, xlsx or Parquet")
        if b"\r" in content:
            content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self._content = content.rstrip(b"\x1a")
        self._ends: list[int] = []
        self._count = content.count(b"\n") + (not self._content.endswith(b"\n"))
        check_grid(self.name, self._count)

    def heads(self) -> Iterator[list[list[str]]]:
        lines = [line[:100_000].decode(errors="replace") for line in islice(io.BytesIO(self._content), _HEAD_ROWS)]
        for self.separator in "\t;,|":
            reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
            try:
                rows = [(row[: MOST_COLUMNS + 1], reader.line_num) for row in reader]
            except csv.Error:
                continue
            self._ends = [0, *(end for _, end in rows)]
            yield [row for row, _ in rows]

    def line(self, index: int) -> int:
        return self._ends[index] + 1

    def _offset(self, start: int) -> int:
        return sum(map(len, islice(io.BytesIO(self._content), self._ends[start])))

    def _lines(self, start: int) -> range:
        return range(self.line(start), self._count + 1)

    def clean_body(self, start: int, width: int, types: Mapping[int, Any], mark: str) -> Cells | None:
        check_grid(self.name, self._count, width)
        if mark == "," and (self.separator == "," or self._content.find(b".", self._offset(start)) >= 0):
            return None
        try:
            frame = pl.read_csv(
                self._content,
                has_header=False,
                separator=self.separator,
                decimal_comma=mark == ",",
                skip_lines=self._ends[start],
                schema={str(column): types.get(column, pl.String) for column in range(width)},
            )
        except _FAILURES:
            return None
        typed = [frame[str(column)] for column in types]
        is_sound = not any(c.null_count() or (c.dtype.is_float() and not c.is_finite().all()) for c in typed)
        return Cells(frame, self._lines(start)) if is_sound and frame.height == len(self._lines(start)) else None

    def body(self, start: int, width: int) -> Cells:
        check_grid(self.name, self._count, width)
        # Spare columns catch the cells of a row that is longer than the header.
        names = [str(column) for column in range(width + _SPARE_COLUMNS)]
        text = self._content[self._offset(start) :]
        inner = b"[^\n" + self.separator.encode() + b'"]'
        if b'"' not in text or not re.search(b'(?<=%b)"%b' % (inner, inner), text):
            try:
                header = self.separator.join(names).encode() + b"\n"
                frame = pl.read_csv(header + text, separator=self.separator, infer_schema=False)
                if frame.height == len(self._lines(start)):
                    return Cells(frame, self._lines(start))
            except _FAILURES:
                pass
        return self._row_by_row(text.decode(), self.line(start), names)

    def _row_by_row(self, text: str, first: int, names: list[str]) -> Cells:
        """For stray quotes, cells of several lines and very long rows."""
        reader = csv.reader(io.StringIO(text), delimiter=self.separator, skipinitialspace=True)
        rows, lines, last = [], [first], len(names) - 1
        try:
            for row in reader:
                if any(cell.count(self.separator) > 2 and "\n" in cell for cell in row):
                    raise csv.Error
                rows.append([*row[:last], *[""] * (last - len(row)), "".join(row[last:])])
                lines.append(first + reader.line_num)
        except csv.Error:
            raise InputError([Fault(self.place(lines[-1]), "a quote opens here and is not closed; close it")]) from None
        return Cells(pl.DataFrame(rows, dict.fromkeys(names, pl.String), orient="row"), np.array(lines[:-1], np.int64))


class _Worksheet(Sheet):
    def __init__(self, path: Path, title: str, load: Callable[[str], pl.DataFrame]) -> None:
        super().__init__(f"{path} [{title}]", f"{path.name} [{title}]")
        self._load = load

    @cached_property
    def _texts(self) -> pl.DataFrame:
        return self._load("string")

    @cached_property
    def _flags(self) -> pl.DataFrame:
        return self._load("boolean")  # a number converts to a flag, and a text does not

    def heads(self) -> Iterator[list[list[str]]]:
        yield [[cell or "" for cell in row] for row in self._texts.head(_HEAD_ROWS).rows()]

    def body(self, start: int, width: int) -> Cells:
        return Cells(self._texts[start:], range(start + 1, self._texts.height + 1))

    def is_number(self, start: int, column: int) -> pl.Series | None:
        return self._flags.to_series(column)[start:].is_not_null()


class _Frame(Sheet):
    def __init__(self, name: str, label: str, titles: list[str], frame: pl.DataFrame) -> None:
        super().__init__(name, label)
        self._titles, self._frame = titles, _numbered(frame)
        check_grid(name, *frame.shape)
        check_texts(name, frame)

    def heads(self) -> Iterator[list[list[str]]]:
        rows = self._frame.head(_HEAD_ROWS).rows()
        yield [self._titles, *(["" if cell is None else str(cell) for cell in row] for row in rows)]

    def line(self, index: int) -> int:
        return index - 1

    def body(self, start: int, width: int) -> Cells:
        return Cells(self._frame[max(start - 1, 0) :], range(max(start - 1, 0), self._frame.height))


def _numbered(frame: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame([column.alias(str(place)) for place, column in enumerate(frame)])


def _of_frame(name: str, label: str, frame: Any) -> Sheet:
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pl.DataFrame):
        return _Frame(name, label, frame.columns, frame)
    if not hasattr(frame, "reset_index") or not hasattr(frame, "columns"):
        raise TypeError(f"a table is a path, or a data frame of polars or pandas, not a {type(frame).__name__}")
    frame = frame.reset_index(drop=not any(frame.index.names))
    columns = []
    for place, (_, column) in enumerate(frame.items()):  # by numpy, since polars' own conversion needs pyarrow
        values = column.to_numpy()
        if values.dtype.kind in "fiu":
            columns.append(pl.Series(str(place), values, nan_to_null=True))
        else:
            cells = (None if absent else _unambiguous(v) for v, absent in zip(values, column.isna(), strict=True))
            columns.append(pl.Series(str(place), list(cells), pl.String))
    titles = [f"{t[0]} [{t[-1]}]" if isinstance(t, tuple) else str(t) for t in frame.columns]
    return _Frame(name, label, [re.sub(r"Unnamed: \w+", "", title) for title in titles], pl.DataFrame(columns))


def _unambiguous(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else re.sub(r"(\.\d{3})$", r"\g<1>0", str(value))
    return str(value)


def _worksheets(path: Path, content: bytes) -> list[Sheet]:
    import fastexcel

    unreadable = refused(path, "is not a workbook that can be read; save it again as xlsx, without a password")
    try:
        if content.startswith(b"PK"):
            check_workbook(str(path), content)
        book = fastexcel.read_excel(content)
    except InputError:
        raise
    except Exception:  # the libraries raise errors of many unrelated classes
        raise unreadable from None

    def loader(index: int) -> Callable[[Any], pl.DataFrame]:
        def load(dtype: Any) -> pl.DataFrame:
            try:
                sheet = book.load_sheet(index, header_row=None, skip_rows=0, dtypes=dtype)
                return _numbered(sheet.to_polars()) if sheet.visible == "visible" and sheet.width else pl.DataFrame()
            except (fastexcel.FastExcelError, *_FAILURES):
                raise unreadable from None

        return load

    return [_Worksheet(path, title, loader(index)) for index, title in enumerate(book.sheet_names)]


def sheets_of(source: Any, name: str) -> list[Sheet]:
    """The sheets of a file, which goes by its content and not its extension, or of a data frame called `name`."""
    if not isinstance(source, str | PathLike):
        return [_of_frame(name, name, source)]
    path = Path(source)
    content = read_bytes(path, MOST_BYTES)
    if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx", ".parquet"):
        plugins().load("tables")
        for frame in plugins().each("esquadro_table_file", name=path.name, content=content):
            return [_of_frame(str(path), path.name, frame)]
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _worksheets(path, content)
    if content.startswith(b"PAR1"):
        try:
            check_parquet(str(path), content)
            return [_of_frame(str(path), path.name, pl.read_parquet(io.BytesIO(content)))]
        except InputError:
            raise
        except (*_FAILURES, OSError, ValueError):
            raise refused(path, "is not a whole Parquet file; write it again") from None
    return [_Delimited(path, content)]
