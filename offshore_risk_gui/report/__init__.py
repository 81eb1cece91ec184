"""Reports as data, and their renderers: terminal, workbook and PDF."""
