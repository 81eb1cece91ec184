"""Decision trees: the best policy under uncertainty, and what it is worth."""
