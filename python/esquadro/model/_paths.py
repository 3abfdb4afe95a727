"""The files that a model names, found from the folder of the model's own file."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike, fspath
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

_folder: ContextVar[Path] = ContextVar("folder", default=Path())


@contextmanager
def relative_to(folder: Path) -> Iterator[None]:
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def _as_text(path: Any) -> Any:
    return fspath(path) if isinstance(path, PathLike) else path


def _absolute(path: str) -> str:
    return str((_folder.get() / path.replace("\\", "/")).absolute())


FilePath = Annotated[str, Field(min_length=1, max_length=4096), BeforeValidator(_as_text), AfterValidator(_absolute)]
