"""A circuit board, which is the same part in open air and in a box."""
