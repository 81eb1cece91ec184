"""Fault-tree logic: exact probability, minimal cut sets and the models of basic events."""
