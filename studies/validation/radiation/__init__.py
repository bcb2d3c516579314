"""Radiation from plate fins, against ray tracing."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
