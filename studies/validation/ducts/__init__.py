"""Ducted plate fins, against laminar CFD of one channel."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
