"""Checks of structural members against design standards."""
