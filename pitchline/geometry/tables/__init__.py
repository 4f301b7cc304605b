"""Curves from tables of an angle and a value: lifts, pitch curves and speed ratios."""
