"""Searches over a function of arrays; they know nothing of heat."""
