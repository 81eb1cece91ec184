"""Bayesian updating and the rules of probability."""
