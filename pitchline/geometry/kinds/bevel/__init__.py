"""Gears for shafts that meet."""
