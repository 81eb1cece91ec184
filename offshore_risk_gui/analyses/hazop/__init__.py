"""HAZOP and HAZID worksheets."""
