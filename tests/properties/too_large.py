"""Gives the readers small files that stand for huge ones, under a cap on memory, and prints each refusal."""

import io
import json
import resource
import zipfile
from pathlib import Path

import polars as pl

import esquadro

TABLES = Path(__file__).parents[1] / "io/tables"
HEADER = b"member,case,N [kN]"


def workbook(change):
    source, packed = zipfile.ZipFile(TABLES / "sap2000.xlsx"), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if "sheet1" in name else source.read(name))
    return packed.getvalue()


def declared_huge(content):
    """The last part says that it unpacks to 4 GB."""
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + (4 * 10**9).to_bytes(4, "little") + content[at + 4 :]


def parquet(rows, **columns):
    frame = pl.select(**{name: pl.repeat(value, rows) for name, value in columns.items()})
    frame.write_parquet(packed := io.BytesIO(), statistics=False, row_group_size=rows)
    return packed.getvalue()


def with_rows(content, rows, claimed):
    """The same file, whose footer has another count of rows and of values. Both counts take four bytes."""

    def varint(number):
        return bytes((2 * number >> shift) & 127 | 128 * (shift < 21) for shift in (0, 7, 14, 21))

    return content.replace(b"\x16" + varint(rows), b"\x16" + varint(claimed))


def tables():
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    yield "stray.xlsx", workbook(lambda sheet: sheet.replace(b"</sheetData>", stray))
    yield "packed.xlsx", declared_huge(workbook(bytes))
    yield "long.parquet", with_rows(parquet(2**20, member=True), 2**20, 10**8)
    yield "wide.parquet", with_rows(parquet(2**20, **dict.fromkeys("abcdefghijklmn", True)), 2**20, 2 * 10**7)
    yield "texts.parquet", parquet(3000, member="x" * 10**6)
    yield "long.csv", HEADER + b"\n" * 20_000_001
    yield "wide.csv", HEADER + b",a" * 2000 + b"\n101,1,1\n"
    yield "sparse.csv", HEADER + b"," * 900 + b"\n101,1,1" + b"\n" * 1_000_000


def models():
    yield "deep.toml", b"a = " + b"[" * 100_000
    yield "deep.json", b'{"a":' * 100_000
    section = {"shape": "rectangle", "b": "1 m", "h": "1 m", "concrete": "C30", "rebar": "CA-50"}
    bars = {"cover": "3 cm", "perimeter": "9999 x 10 mm"}
    yield "bars.json", json.dumps({"sections": {"S": section | {"bars": bars}}}).encode()
    outline = {"shape": "polygon", "points": [[f"{at} mm", f"{at * at} mm"] for at in range(1001)]}
    yield "outline.json", json.dumps({"sections": {"S": outline}}).encode()
    steel = {"section": {"catalogue": "IPE 300", "steel": "S275"}}
    grid = {"bays": ["5 m"] * 300, "bays_y": ["5 m"] * 300, "storeys": ["3 m"] * 300, "beams": steel, "columns": steel}
    yield "grid.json", json.dumps({"analyses": [{"id": "F", "type": "frame", "grid": grid}]}).encode()


def refusal(name, content, read):
    with Path(name).open("wb") as file:
        file.write(content) if isinstance(content, bytes) else file.truncate(content)
    try:
        read(name)
    except esquadro.InputError as error:
        print(str(error).splitlines()[0], flush=True)
    else:
        print(name, "is accepted", flush=True)
    Path(name).unlink()


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    for name, content in (*tables(), ("huge.csv", 3 << 30)):
        refusal(name, content, lambda path: esquadro.check(TABLES / "model.toml", forces=path))
    for name, content in (*models(), ("huge.toml", 1 << 30)):
        refusal(name, content, esquadro.check)
    refusal("result.json", 3 << 30, esquadro.load_result)
