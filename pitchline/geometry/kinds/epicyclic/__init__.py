"""Sets whose gears ride on a carrier."""
