"""Frank-Morgan ranking of departments or platform areas."""
