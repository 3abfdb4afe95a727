"""The one call that checks a model."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from esquadro._errors import Fault, InputError
from esquadro.io._model_file import load
from esquadro.io._result_file import json_pieces
from esquadro.io._text import write_whole
from esquadro.model import Analysis, Design, ForceTable, Item, Model
from esquadro.rules import Result
from esquadro.rules._context import Progress
from esquadro.rules._run import run, uncollected


def check(
    model: Model | Item | Sequence[Item] | str | PathLike[str],
    standards: str | Sequence[str] | None = None,
    *,
    forces: ForceTable | str | PathLike[str] | None = None,
    parameters: Mapping[str, Mapping[str, Any]] | None = None,
    progress: Progress | None = None,
) -> Result:
    """Runs a model: a `Model`, the path of its file, or just members, analyses and designs.

    `standards` and `forces` replace the model's; `parameters` go over its own. Refused input raises InputError.
    """
    with uncollected():
        whole = _as_model(model)
        if standards is not None:
            whole = whole.replace(standards=[standards] if isinstance(standards, str) else standards)
        if parameters:
            merged = {id: {**whole.parameters.get(id, {}), **given} for id, given in parameters.items()}
            whole = whole.replace(parameters=whole.parameters | merged)
        if not whole.items:
            raise InputError([Fault("members", "the model has nothing to check; add members, analyses or designs")])
        table = whole.forces if forces is None else forces
        if table is not None and not isinstance(table, ForceTable):
            raise NotImplementedError
        return run(whole, table, progress)


def _as_model(given: Model | Item | Sequence[Item] | str | PathLike[str]) -> Model:
    if isinstance(given, Model):
        return given
    if isinstance(given, str | PathLike):
        return load(given)
    items = [given] if isinstance(given, Item) else list(given)
    return Model(
        members=[item for item in items if not isinstance(item, Analysis | Design)],
        analyses=[item for item in items if isinstance(item, Analysis)],
        designs=[item for item in items if isinstance(item, Design)],
    )


def save_result(result: Result, path: str | PathLike[str]) -> None:
    """Writes a result as the JSON that `esquadro check --format json` prints."""
    with uncollected():
        write_whole(Path(path), b"".join(json_pieces(result)))
