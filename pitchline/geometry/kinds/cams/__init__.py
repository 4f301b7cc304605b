"""Cams: motion programs, followers and their envelopes."""
