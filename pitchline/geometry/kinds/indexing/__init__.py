"""Mechanisms that move in steps."""
