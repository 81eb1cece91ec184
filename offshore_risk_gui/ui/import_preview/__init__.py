"""The preview in which the reading of a table is checked and corrected before it is imported."""
