"""Fatigue of welded steel. Stresses are ranges in MPa, lengths are mm, and a year is 365.25 days."""

SECONDS_PER_YEAR = 365.25 * 86_400
"""Not the 8760 hours of `core.units`: never convert a fatigue time there."""
