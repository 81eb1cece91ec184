"""Studies saved by Open-PHA."""
