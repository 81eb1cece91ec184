"""Fatigue failure probability against years, updating on inspections, and inspection planning."""
