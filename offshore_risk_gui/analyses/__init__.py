"""The kinds of analysis, one package each."""
