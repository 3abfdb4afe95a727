"""Plugins as a stranger installs them: by entry point, in another process."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from esquadro import InputError
from esquadro._new_plugin import write_plugin
from helpers import NBR, beam_section, rc

MANUAL = Path(__file__).parents[2] / "docs" / "plugins.md"


def install(folder, name, source):
    (folder / f"{name}_plugin.py").write_text(source, encoding="utf-8")
    declare(folder, name, f"{name}_plugin")


def declare(folder, name, module):
    record = folder / f"{name}_plugin-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}_plugin\nVersion: 1\n")
    (record / "entry_points.txt").write_text(f"[esquadro]\n{name} = {module}\n")


def python(folder, *arguments):
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    }
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, encoding="utf-8", cwd=folder, env=environment
    )


def test_the_manuals_plugin_works_beside_a_broken_one(tmp_path):
    install(tmp_path, "rods", re.search(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1])
    install(tmp_path, "broken", "raise RuntimeError('no licence')")
    steel = {"fy": "355 MPa", "fu": "490 MPa"}
    hanger = {"id": "H1", "type": "hanger", "steel": steel, "A": "10 cm**2", "forces": [{"N": "200 kN"}]}
    beam = rc("section", beam_section(), {"My": "50 kN*m"}, standards=[NBR, "broken:1"])
    (tmp_path / "m.json").write_text(json.dumps({"standards": ["rods:2026"], "members": [hanger, beam]}))
    done = python(tmp_path, "-m", "esquadro", "check", "m.json", "--format", "json")
    hanger, beam = json.loads(done.stdout)["members"]
    assert done.returncode == 3
    assert hanger["status"] == "pass"
    assert round(hanger["checks"][0]["values"]["N_Rd"]["value"], 1) == 322.7
    assert [check["status"] for check in beam["checks"]] == ["pass", "error"]
    assert "no licence" in beam["checks"][1]["reason"]


def test_a_new_plugin_passes_its_test_and_reaches_the_report(tmp_path):
    assert python(tmp_path, "-m", "esquadro", "new-plugin", "tie-rods").returncode == 0
    folder = tmp_path / "tie-rods"
    project = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))
    ((entry, package),) = project["project"]["entry-points"]["esquadro"].items()
    assert project["tool"]["setuptools"]["packages"] == [package]
    declare(folder, entry, package)
    script = """
import runpy, pathlib, esquadro
from esquadro.report._missing import missing
runpy.run_path("tests/test_cases.py")["test_case"](pathlib.Path("tests/rod.toml"))
esquadro.save_report(esquadro.check("example.toml"), "report.html", lang="pt-PT")
print(end=missing("tie-rods"))
"""
    done = python(folder, "-c", script)
    assert (done.stdout, done.stderr) == ("", "")
    page = (folder / "report.html").read_text(encoding="utf-8")
    formulas = re.sub(r"<[^>]*>|\s", "", page)
    assert "NRd=A⋅fyd=10cm²⋅322,7MPa=322,7kN" in formulas
    assert all(text in page for text in ("Cedência da secção bruta", "Tração em cada caso", "<svg"))


@pytest.mark.parametrize("name", ["../out", "Rods", "9", "", "plugins", "taken"])
def test_a_new_plugin_needs_a_free_and_plain_name(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match=r"lower-case|another name"):
        write_plugin(name)
    assert [path.name for path in tmp_path.rglob("*")] == ["taken"]


def test_only_what_a_model_names_is_imported(tmp_path):
    model = {"standards": [NBR], "members": [rc("beam", beam_section(), {"My": "50 kN*m", "Vz": "9 kN"})]}
    script = f"import sys, esquadro; esquadro.check(esquadro.Model(**{model!r})); print(*sys.modules)"
    modules = set(python(tmp_path, "-c", script).stdout.split())
    assert "esquadro_plugins.nbr6118" in modules
    assert not modules & {"esquadro_plugins.en1992", "pint", "polars", "scipy", "matplotlib", "rich"}
