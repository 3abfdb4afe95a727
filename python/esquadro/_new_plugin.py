"""Writes the package that a plugin's author starts from."""

import re
from pathlib import Path
from string import Template

from esquadro._errors import Fault, InputError, shown
from esquadro.io._text import refused

_TEMPLATE = Path(__file__).with_name("_template")


def write_plugin(name: str) -> Path:
    """Makes the folder `name`, with a package, its standard `name:1`, an example and a test."""
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name) or len(name) > 60:
        raise InputError([Fault("NAME", f"{shown(name)}: use up to 60 lower-case letters, digits and hyphens")])
    if name == "plugins":
        raise InputError([Fault("NAME", "'plugins' is the package of the bundled ones; give another name")])
    folder, snake = Path(name), name.replace("-", "_")
    words = {"name": name.replace("_", "-"), "package": f"esquadro_{snake}", "type": f"{snake}_rod"}
    words["words"] = words["type"].replace("_", " ")
    try:
        folder.mkdir()
        for source in _TEMPLATE.rglob("*.in"):
            parts = source.relative_to(_TEMPLATE).with_suffix("").parts
            target = folder.joinpath(*(words["package"] if part == "package" else part for part in parts))
            target.parent.mkdir(exist_ok=True)
            target.write_text(Template(source.read_text(encoding="utf-8")).substitute(words), encoding="utf-8")
    except FileExistsError:
        raise refused(folder, "exists already; give another name") from None
    except OSError as error:
        raise refused(folder, f"cannot be written: {error.strerror}") from None
    return folder
