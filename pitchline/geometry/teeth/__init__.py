"""Toothings, and the meshes that they make."""
