"""A part with no sink and no board."""
