"""Event trees: what an initiating event leads to as each barrier works or fails."""
