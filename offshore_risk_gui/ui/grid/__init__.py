"""The shared grid: an editor for any Sheet."""
