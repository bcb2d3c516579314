"""Convection, radiation and vents of a box."""
