"""Circuit boards, against 3-D conduction, coupled CFD and data sheets."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
