"""Gears, rings and racks on parallel axes."""
