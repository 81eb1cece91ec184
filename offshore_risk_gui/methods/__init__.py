"""The mathematics: numbers and arrays in and out. Knows no study, file or window."""
