"""Parameters: their declarations, groups and units, and the refusals that they can meet."""
