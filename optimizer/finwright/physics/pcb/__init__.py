"""Conduction in a printed circuit board."""
