"""The shared diagram editor."""
