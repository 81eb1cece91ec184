"""Tables of numbers, such as test results and time series, from files and from the clipboard."""
