"""Convection in and around closed boxes, against CFD of isothermal bodies."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
