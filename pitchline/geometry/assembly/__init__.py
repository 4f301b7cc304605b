"""Parts, shafts, motion and contacts."""
