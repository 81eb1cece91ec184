"""Bow-ties: the threats and consequences of one top event, and the barriers between."""
