"""The warm-up under a small source, against 3-D conduction."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
