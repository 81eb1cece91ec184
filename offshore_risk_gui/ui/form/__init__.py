"""The shared form, generated from a spec."""
