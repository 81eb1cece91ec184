"""Accepting the changes in a returned workbook."""
