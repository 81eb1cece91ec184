"""Offshore risk and reliability studies in one linked, traceable file."""

__version__ = "0.1.0"
