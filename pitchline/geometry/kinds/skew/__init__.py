"""Gears for shafts that cross without meeting."""
