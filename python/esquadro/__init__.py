"""Checks structural members against design standards."""

from esquadro._api import check, save_result
from esquadro._errors import Fault, InputError
from esquadro._reports import save_report
from esquadro._sweep import sweep
from esquadro.io._model_file import load, save
from esquadro.io._result_file import load_result
from esquadro.model import (
    Circle,
    Concrete,
    Model,
    Polygon,
    RCBeam,
    RCColumn,
    RCSection,
    RCSlab,
    Rebar,
    Rectangle,
    Steel,
    Tee,
)
from esquadro.report._explain import explain
from esquadro.rules import Result

__all__ = [
    "Circle",
    "Concrete",
    "Fault",
    "InputError",
    "Model",
    "Polygon",
    "RCBeam",
    "RCColumn",
    "RCSection",
    "RCSlab",
    "Rebar",
    "Rectangle",
    "Result",
    "Steel",
    "Tee",
    "check",
    "explain",
    "load",
    "load_result",
    "save",
    "save_report",
    "save_result",
    "sweep",
]
