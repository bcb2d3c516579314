"""`design`: from watts and space to a heat sink."""
