"""The package as users install it, away from the checkout."""

import json
import os
import site
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PLUGINS = ROOT / "plugins" / "purelib"
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def maturin(*arguments, out):
    subprocess.run([sys.executable, "-m", "maturin", *arguments, "--out", out], cwd=ROOT, check=True)
    (built,) = out.iterdir()
    return built


def plugin_files():
    return {
        p.relative_to(PLUGINS).as_posix() for p in PLUGINS.rglob("*") if p.is_file() and "__pycache__" not in p.parts
    }


def run_main_job(source, folder):
    """Installs into a new environment, which borrows only our dependencies, and checks the example building there."""
    home = folder / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python = Path(paths["scripts"], "python")
    environment = CLEAN | {"CARGO_TARGET_DIR": str(ROOT / "target")}
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-deps", source]
    subprocess.run(pip, check=True, env=environment)
    Path(paths["purelib"], "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    assert plugin_files() <= {p.relative_to(paths["purelib"]).as_posix() for p in Path(paths["purelib"]).rglob("*")}
    example = ROOT / "examples" / "building"
    command = [Path(paths["scripts"], "esquadro"), "check", example / "model.toml", "--forces", example / "forces.csv"]
    done = subprocess.run([*command, "--format", "json"], capture_output=True, cwd=folder, env=CLEAN)
    assert done.returncode == 1, done.stderr
    assert {member["status"] for member in json.loads(done.stdout)["members"]} == {"pass", "fail"}


def test_the_wheel_runs_the_main_job(tmp_path):
    wheel = maturin("build", "--release", out=tmp_path / "dist")
    assert "abi3" in wheel.name
    assert "esquadro_plugins.py" not in zipfile.ZipFile(wheel).namelist()
    run_main_job(wheel, tmp_path)


def test_the_sdist_has_all_the_sources(tmp_path):
    with tarfile.open(maturin("sdist", out=tmp_path / "dist")) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    assert {f"plugins/purelib/{name}" for name in plugin_files()} <= names
    assert {path.relative_to(ROOT).as_posix() for path in (ROOT / "rust").glob("*/src/**/*.rs")} <= names


@pytest.mark.from_source
def test_the_sdist_installs(tmp_path):
    run_main_job(maturin("sdist", out=tmp_path / "dist"), tmp_path)


@pytest.mark.from_source
def test_a_git_url_installs(tmp_path):
    run_main_job(f"git+{ROOT.as_uri()}", tmp_path)
