"""Load and resistance factors that meet a target reliability."""
