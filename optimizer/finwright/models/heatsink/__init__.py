"""One heat sink with its sources."""
