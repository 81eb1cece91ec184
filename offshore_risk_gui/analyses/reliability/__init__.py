"""The reliability calculator: random variables, a limit state, and its probability of failure."""
