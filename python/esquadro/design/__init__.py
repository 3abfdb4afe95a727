"""Searches and sampling over any member and any standard."""

from esquadro.design._targets import Varied

__all__ = ["Varied"]
