"""The manual's code runs, its links lead somewhere and its generated tables are current; the examples run."""

import re
import runpy
import shutil
from pathlib import Path

import pytest

import esquadro

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("README*.md"), *(ROOT / "docs").rglob("*.md")])


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def assert_has_answers(result):
    assert not [str(item) for item in result if item.status == "error" or any(c.status == "error" for c in item.checks)]


def name(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / link).exists(), link
    for model in (block for block in blocks(page, "toml") if block.startswith("format = 1")):
        Path("model.toml").write_text(model, encoding="utf-8")
        assert_has_answers(esquadro.check("model.toml"))
    if blocks(page, "python"):
        shutil.copytree(ROOT / "examples", "examples")
    names = {"__name__": "manual"}
    for code in blocks(page, "python"):
        exec(code, names)


def test_the_generated_tables_are_current():
    for page, text in runpy.run_path(str(ROOT / "scripts" / "generate_docs.py"))["pages"]():
        assert page.read_text(encoding="utf-8") == text, f"run `make docs`: {name(page)} is out of date"


@pytest.mark.parametrize("example", sorted((ROOT / "examples").glob("*.toml")), ids=name)
def test_an_example(example):
    assert_has_answers(esquadro.check(example))


def test_the_example_building_fails_where_its_file_says():
    folder = ROOT / "examples" / "building"
    result = esquadro.check(folder / "model.toml", forces=folder / "forces.csv")
    assert {item.id: item.governing.rule for item in result if item.status != "pass"} == {
        **dict.fromkeys(["P6-E2", "P6-E3"], "bending_axial"),
        **dict.fromkeys(["V3-AB2", "V3-AB3"], "shear"),
        **dict.fromkeys(["P1-B4", "P1-C4"], "minimum_moment"),
        **{f"P1-{line}1": "cover" for line in "ABCDE"},
    }


def test_the_tutorial_goes_as_it_says(tmp_path):
    page = ROOT / "docs" / "tutorial.md"
    (model,), (forces,) = blocks(page, "toml"), blocks(page, "csv")
    (tmp_path / "forces.csv").write_text(forces)

    def open_checks(text):
        (tmp_path / "model.toml").write_text(text, encoding="utf-8")
        result = esquadro.check(tmp_path / "model.toml", forces=tmp_path / "forces.csv")
        return [(item.id, c.rule, c.reason) for item in result for c in item.checks if c.status != "pass"]

    assert open_checks(model) == [("V1", "shear", "too few stirrups")]
    assert open_checks(model.replace('spacing = "20 cm"', 'spacing = "15 cm"')) == []
