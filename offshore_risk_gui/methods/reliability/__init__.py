"""Structural reliability: the probability that a limit state g(X) is zero or less."""
