"""What information is worth: inspections, Bayes-revised branches, EVPI and EVSI."""
