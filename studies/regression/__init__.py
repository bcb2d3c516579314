"""Random products of every kind, and a comparison of their results between two versions."""
