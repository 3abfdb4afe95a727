"""Tables, for plugins: the layouts of other programs, and records of one quantity."""

from esquadro.io._layout import TableLayout, read_column

__all__ = ["TableLayout", "read_column"]
