"""Compound gear trains."""
