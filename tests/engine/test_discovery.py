"""Plugins as a stranger installs them: by entry point, in another process."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from helpers import NBR, beam_section, rc

MANUAL = Path(__file__).parents[2] / "docs" / "plugins.md"


def install(folder, name, source):
    (folder / f"{name}_plugin.py").write_text(source, encoding="utf-8")
    record = folder / f"{name}_plugin-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}_plugin\nVersion: 1\n")
    (record / "entry_points.txt").write_text(f"[esquadro]\n{name} = {name}_plugin\n")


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


def test_only_what_a_model_names_is_imported(tmp_path):
    model = {"standards": [NBR], "members": [rc("beam", beam_section(), {"My": "50 kN*m", "Vz": "9 kN"})]}
    script = f"import sys, esquadro; esquadro.check(esquadro.Model(**{model!r})); print(*sys.modules)"
    modules = set(python(tmp_path, "-c", script).stdout.split())
    assert "esquadro_plugins.nbr6118" in modules
    assert not modules & {"esquadro_plugins.en1992", "pint", "polars", "scipy", "matplotlib", "rich"}
