"""The results pane: report blocks on screen."""
