"""Distribution fitting: summaries, fitted laws, return levels and time series."""
