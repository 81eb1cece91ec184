"""Merging a workbook that was exported, and has come back edited."""
