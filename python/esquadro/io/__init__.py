"""Model files, tables and results, in and out."""
