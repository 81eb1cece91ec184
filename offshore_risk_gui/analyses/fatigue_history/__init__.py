"""Fatigue damage of a measured or simulated series of stress or strain."""
