"""The study as an immutable value, and what a kind of analysis declares."""
