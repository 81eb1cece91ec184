"""Risk measures and their criteria."""
