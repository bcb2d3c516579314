"""`optimize`: the best design of a study."""
