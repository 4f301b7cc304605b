"""What carries the teeth: bores, hubs, holes and turned blanks."""
