"""Typed faces of the solvers in the Rust core: arrays in SI units in and out."""

from esquadro.analysis._arrays import Floats, bisect

__all__ = ["Floats", "bisect"]
