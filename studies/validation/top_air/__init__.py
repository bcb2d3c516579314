"""The air at the top of a box. Its simulations are those of `enclosures`."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
