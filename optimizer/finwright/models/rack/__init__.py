"""A rack of parallel boards."""
