"""Searches and sampling over any member and any standard."""
