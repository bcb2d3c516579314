"""Natural convection from plate fins, against CFD of isothermal sinks."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
