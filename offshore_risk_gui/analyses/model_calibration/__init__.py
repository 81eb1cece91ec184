"""Calibration of a computer model against tests."""
