"""Prints the project's requirements with those of an optional group, to install them without building the project."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
group = [] if sys.argv[1] == "none" else project["optional-dependencies"][sys.argv[1]]
print("\n".join([*project["dependencies"], *group]))
