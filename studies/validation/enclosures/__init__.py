"""Whole boxes with boards, vents and sinks, against coupled CFD."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
