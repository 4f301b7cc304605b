"""Elliptic and other non-circular gears."""
