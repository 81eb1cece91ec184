"""Worksheets from spreadsheets and delimited text: file → cells → column mapping → analysis."""
