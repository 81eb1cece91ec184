"""Laying out and drawing trees, the same way for the screen, the PDF and a picture."""
