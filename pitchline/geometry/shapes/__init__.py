"""Curves, outlines and bodies, and the envelopes and trimming that make them."""
