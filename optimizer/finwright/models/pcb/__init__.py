"""A circuit board in open air."""
