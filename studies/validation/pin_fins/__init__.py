"""Pin fins in open air, against coupled CFD."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
