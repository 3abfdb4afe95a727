"""Lets sections and results draw themselves, though the drawing belongs to a higher layer."""

from importlib import import_module
from typing import Any


def drawings() -> Any:
    return import_module("esquadro.report._notebook")
