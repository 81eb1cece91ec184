"""Failure mode and effects analysis."""
