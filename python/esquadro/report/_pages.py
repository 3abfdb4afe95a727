"""The report as an HTML page and as a PDF."""

import json
import textwrap
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from esquadro.report._data import words_in
from esquadro.report._detail import detail_of
from esquadro.report._document import Block, Pieces, document
from esquadro.report._style import Style
from esquadro.report._summary import Detail
from esquadro.report._typeset import MathML, Typeset, Typst
from esquadro.rules import Result
from esquadro.rules._context import Progress

_TEMPLATES = Path(__file__).with_name("templates")
# Tags serve screen readers, but for a building's summary they make the file ten times larger.
_MOST_TAGGED = 500
_BAND = 5
# The characters across the page in a summary's type, and how much wider a capital is.
_ACROSS, _CAPITAL = 138, 0.6


def _document(result: Result, notation: Typeset, detail: Detail, progress: Progress) -> Block:
    pieces = Pieces(result, notation)
    if context := result.context:
        notation.style.verbatim = {word for item in detail.items for word in words_in(context.model.items[item.id])}

    def details() -> Iterator[Block]:
        for index, item in enumerate(detail.items):
            progress("report", index / len(detail.items))
            yield from detail_of(
                pieces, item, f"item-{index + 1}", drawn=item.id in detail.drawn, whole=item.id in detail.whole
            )

    return document(pieces, detail, details())


@cache
def template(name: str) -> Any:
    from jinja2 import Environment, FileSystemLoader

    options: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True}
    return Environment(loader=FileSystemLoader(_TEMPLATES), autoescape=True, **options).get_template(name)


def html(result: Result, style: Style, detail: Detail, progress: Progress) -> bytes:
    return str(template("report.html").render(_document(result, MathML(style), detail, progress))).encode()


def _size(cell: Any) -> tuple[int, int]:
    """The characters in a cell, and in its longest word."""
    if isinstance(cell, dict) and "math" in cell:
        return 18, 18
    if isinstance(cell, dict) and ("ratio" in cell or "status" in cell):
        return (len(cell["text"]) + (9 if "ratio" in cell else 5),) * 2
    text = _text(cell)
    return len(text), min(max(map(len, text.split()), default=0), 24) if "mono" not in cell else len(text) * 5 // 4


def _widths(table: Block) -> list[float]:
    """Shares of the page for a table's columns. Typst would measure every cell of a building to find them."""
    widths = []
    for title, *cells in zip(table["head"], *table["rows"], strict=True):
        sizes = [_size(cell) for cell in cells]
        mean, word = sum(size for size, _ in sizes) / len(sizes), max(word for _, word in [_size(title), *sizes])
        widths.append(3 + max(word, min(mean, 25 + (mean - 25) * 0.4, 70)))
    return widths


def _limits(table: Block) -> tuple[list[int], list[float]]:
    """The characters and the width of each column of a long summary, such that the fewest cells take two lines."""
    columns = [[_text(cell) for cell in column] for column in zip(*table["rows"], strict=True)]
    lengths = [sorted(map(len, column)) for column in columns]
    floors = [_size(title)[1] + 1 for title in table["head"]]
    limits = [max(floor, min(sizes[-1], _ACROSS)) for floor, sizes in zip(floors, lengths, strict=True)]
    longest = (max(column, key=len) for column in columns)
    stretches = [1 + _CAPITAL * sum(map(str.isupper, text)) / max(len(text), 1) for text in longest]
    while True:
        widths = [limit * stretch + 2 for limit, stretch in zip(limits, stretches, strict=True)]
        free = [at for at, limit in enumerate(limits) if limit > floors[at]]
        if sum(widths) <= _ACROSS or not free:
            return limits, widths
        limits[max(free, key=lambda at: (at > 0 or limits[0] > 24, bisect_left(lengths[at], limits[at])))] -= 1


def _text(cell: Any) -> str:
    return cell if isinstance(cell, str) else str(cell["text"])


def _bands(table: Block, limits: list[int]) -> Iterator[Block]:
    """A long summary as bands of rows with one status, each column of a band being one text of broken lines.

    Typst takes time and memory by the cell, and a building has tens of thousands.
    """
    verdict = next(at for at, cell in enumerate(table["rows"][0]) if isinstance(cell, dict) and "status" in cell)

    @cache
    def broken(text: str, limit: int) -> list[str]:
        return textwrap.wrap(text, limit) if len(text) > limit or "\n" in text else [text]

    for status, group in groupby(table["rows"], lambda row: row[verdict]["status"]):
        rows = list(group)
        for start in range(0, len(rows), _BAND):
            columns: list[list[str]] = [[] for _ in limits]
            for row in rows[start : start + _BAND]:
                cells = list(map(broken, map(_text, row), limits))
                for column, lines in zip(columns, cells, strict=True):
                    column += lines + [""] * (max(map(len, cells)) - len(lines))
            yield {"status": status, "verdict": verdict, "columns": ["\n".join(column) for column in columns]}


def pdf(result: Result, style: Style, detail: Detail, progress: Progress) -> bytes:
    """The template gets the document as data, so that no text of the user's is read as markup."""
    import matplotlib
    import typst

    content = _document(result, Typst(style), detail, progress)
    for block in content["blocks"]:
        if block.get("role") == "summary" and len(result) > _MOST_TAGGED:
            limits, widths = _limits(block)
            block |= {"widths": widths, "bands": list(_bands(block, limits)), "rows": []}
        elif block["kind"] == "table":
            block["widths"] = _widths(block)
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    return typst.compile(
        str(_TEMPLATES / "report.typ"),
        pdf_tags=len(result) <= _MOST_TAGGED,
        font_paths=[str(fonts)],
        ignore_system_fonts=True,
        sys_inputs={"document": json.dumps(content, ensure_ascii=False)},
    )
