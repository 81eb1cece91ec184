"""Statistics of samples, extremes and processes."""
