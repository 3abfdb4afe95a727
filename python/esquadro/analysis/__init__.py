"""Typed faces of the solvers in the Rust core: arrays in SI units in and out."""
