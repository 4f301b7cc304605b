"""Pulleys, stepped cones and fusees."""
