"""Fatigue life of many hot spots under a long-term loading: a histogram, waves, a Weibull law or spectra."""
