"""What later releases must keep: the public API, the schemas, and the files of each format."""

import ast
import difflib
import json
import runpy
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

import esquadro

TESTS = Path(__file__).parent
FORMATS = sorted((TESTS / "formats").iterdir())
PLUGINS = sorted(path for path in (TESTS.parent / "plugins/purelib/esquadro_plugins").glob("*/__init__.py"))
OF_TUPLES = {"_replace", "_fields", "_asdict", "_make"}


def test_the_api_and_the_schemas_are_as_promised():
    changes = []
    for name, text in runpy.run_path(str(TESTS.parent / "scripts" / "snapshots.py"))["snapshots"]().items():
        kept = (TESTS / "snapshots" / name).read_text(encoding="utf-8")
        changes += difflib.unified_diff(kept.splitlines(), text.splitlines(), name, "now", n=1, lineterm="")
    assert not changes, "\n".join(["Nothing promised may change. For an addition, run `make snapshots`.", *changes])


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_the_files_of_an_earlier_release_open(folder):
    """These files are never written again."""
    model, result = esquadro.load(folder / "model.json"), esquadro.load_result(folder / "result.json")
    assert model == esquadro.load(folder / "model.toml")
    saved = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    for written in saved["members"]:
        item = result[written["id"]]
        assert (item.status, item.utilisation) == (written["status"], written["utilisation"])
        assert [(c.rule, list(c.values)) for c in item.checks] == [
            (c["rule"], list(c["values"])) for c in written["checks"]
        ]
    assert result["portal"]["ULS.A.Fz"].to("kN").magnitude == pytest.approx(1.4 * 20 * 6 / 2)
    assert [(item.id, item.type) for item in esquadro.check(model)] == [(item.id, item.type) for item in result]


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def is_public(module, name):
    if any(map(is_private, f"{module}.{name}".split("."))):
        return False
    found = import_module(module)
    return name in getattr(found, "__all__", ()) or (hasattr(found, "__path__") and find_spec(f"{module}.{name}"))


def trespasses(sources):
    """What a package takes from `esquadro` that is not public, and the private attributes that are not its own."""
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)} | OF_TUPLES
    own |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    own |= {a.attr for a in attributes if isinstance(a.ctx, ast.Store) and getattr(a.value, "id", "") == "self"}
    found = {node.attr for node in attributes if is_private(node.attr) and node.attr not in own}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and (node.module or "").partition(".")[0] == "esquadro":
            found |= {f"{node.module}.{name.name}" for name in node.names if not is_public(node.module, name.name)}
        elif isinstance(node, ast.Import):
            found |= {name.name for name in node.names if name.name.startswith("esquadro.") and "._" in name.name}
    return found


def test_bundled_plugins_use_only_what_is_public():
    sources = {path.parent.name: [file.read_bytes() for file in path.parent.rglob("*.py")] for path in PLUGINS}
    assert len(sources) > 20
    assert not {name: found for name, texts in sources.items() if (found := trespasses(texts))}


@pytest.mark.parametrize(
    "line",
    [
        "from esquadro.rules._calc import Calc",
        "from esquadro.testing import np",
        "import esquadro._core",
        "c._live",
    ],
)
def test_a_private_name_would_be_noticed(line):
    assert trespasses([line])
