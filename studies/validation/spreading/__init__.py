"""Spreading under a source, against 3-D conduction."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
