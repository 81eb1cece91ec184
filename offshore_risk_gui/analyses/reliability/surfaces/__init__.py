"""Response surfaces: responses fitted to a table of runs, and surfaces fitted to the limit state."""
