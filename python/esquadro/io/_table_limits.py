"""How large a table may be, found out before a small file unpacks to a huge one."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import polars as pl

from esquadro._errors import Fault, InputError

MOST_BYTES = 2000 << 20
MOST_ROWS = 20_000_000
MOST_COLUMNS = 1000
_MOST_CELLS = 250_000_000
_MOST_SHEET_CELLS = 50_000_000
_UNPACKS = f"unpacks to more than the limit of {MOST_BYTES >> 20} MB; split it"
# Within column Z and row 999,999 no sheet is too large.
_FAR_CELL = re.compile(rb"""r=["'](?:[A-Z]{2}|[A-Z]?[0-9]{7})""")
_COLUMN, _ROW = re.compile(rb"""r=["']([A-Z]{1,9})[0-9]"""), re.compile(rb"""r=["'][A-Z]*([0-9]{1,12})""")


def _refuse_if(is_over: bool, name: str, message: str) -> None:
    if is_over:
        raise InputError([Fault(name, message)])


def check_grid(name: str, rows: int, columns: int = 1) -> None:
    _refuse_if(rows > MOST_ROWS, name, f"has more than the limit of {MOST_ROWS:,} rows; split it")
    _refuse_if(columns > MOST_COLUMNS, name, f"has more than the limit of {MOST_COLUMNS} columns; delete some")
    _refuse_if(rows * columns > _MOST_CELLS, name, f"has more than the limit of {_MOST_CELLS:,} cells; split it")


def check_texts(name: str, frame: pl.DataFrame) -> None:
    """A frame keeps a repeated text once, and reading it makes a copy for each row."""
    texts = (column for column in frame if column.dtype in (pl.String, pl.Categorical, pl.Enum))
    size = sum(int(column.cast(pl.String).str.len_bytes().cast(pl.Int64).sum()) for column in texts)
    _refuse_if(size > MOST_BYTES, name, _UNPACKS)


def check_workbook(name: str, content: bytes) -> None:
    """One stray cell makes a grid that reaches it, whatever dimension the sheet declares."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    _refuse_if(sum(part.file_size for part in archive.infolist()) > MOST_BYTES, name, _UNPACKS)
    is_xlsx = "xl/workbook.xml" in map(str.casefold, archive.namelist())
    _refuse_if(not is_xlsx, name, "is not an xlsx workbook; save it as one, or as CSV")
    for part in archive.namelist():
        if not any(map(_FAR_CELL.search, _pieces(archive, part))):
            continue
        width = height = 0
        for piece in _pieces(archive, part):
            width = max([width, *map(_column_number, set(_COLUMN.findall(piece)))])
            height = max([height, *map(int, set(_ROW.findall(piece)))])
        message = f"reaches row {height:,} and column {width:,}, past the limit of {_MOST_SHEET_CELLS:,} cells"
        _refuse_if(max(width, 1) * height > _MOST_SHEET_CELLS, name, f"{message}; delete the stray ones")


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as file:
        piece = b""
        while more := file.read(1 << 22):
            piece = piece[-32:] + more  # a reference may lie across two pieces
            yield piece


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))


def check_parquet(name: str, content: bytes) -> None:
    """Goes by the footer, whose fields are numbered as in parquet.thrift. Raises ValueError if it is not whole."""
    length = int.from_bytes(content[-8:-4], "little")
    try:
        footer = _thrift(io.BytesIO(content[-8 - length : -8]), _STRUCT)
        groups = [[column[3] for column in group[1]] for group in footer[4]]
        rows = max(footer[3], sum(group[3] for group in footer[4]))
        values, size = (sum(abs(chunk[field]) for group in groups for chunk in group) for field in (5, 6))
        check_grid(name, rows, max(map(len, groups), default=1))
    except (LookupError, TypeError, RecursionError):
        raise ValueError("the footer is damaged") from None
    _refuse_if(values > _MOST_CELLS or size > MOST_BYTES, name, _UNPACKS)


_STRUCT = 12


def _varint(file: io.BytesIO) -> int:
    number = 0
    for shift in range(0, 70, 7):
        byte = file.read(1)[0]
        number |= (byte & 127) << shift
        if byte < 128:
            break
    return number


def _thrift(file: io.BytesIO, kind: int) -> Any:
    """One value of Thrift's compact protocol: a struct as a dict by field number, a list, an integer or bytes."""
    if kind in (4, 5, 6):
        number = _varint(file)
        return number >> 1 ^ -(number & 1)
    if kind in (9, 10):
        count, item = divmod(file.read(1)[0], 16)
        count = _varint(file) if count == 15 else count
        if count > len(file.getbuffer()):
            raise IndexError
        return [_thrift(file, max(item, 3)) for _ in range(count)]  # in a list, a flag takes a byte
    if kind == _STRUCT:
        fields, field = {}, 0
        while head := file.read(1)[0]:
            field = field + (head >> 4) if head >> 4 else _thrift(file, 4)
            fields[field] = _thrift(file, head & 15)
        return fields
    return file.read(_varint(file) % 2**32 if kind == 8 else {1: 0, 2: 0, 3: 1, 7: 8}[kind])
