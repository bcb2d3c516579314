"""Sinks near walls, against coupled CFD."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
