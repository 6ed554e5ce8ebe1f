"""Each model set beside its paper, computed from the packaged data."""
