"""Arrays of plate fins."""
