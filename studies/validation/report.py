"""Rebuild reports/validation/ from the stored simulations. It needs no OpenFOAM."""

import importlib
import sys
from pathlib import Path

STUDIES = Path(__file__).resolve().parents[1]
SECTIONS = (
    "convection",
    "radiation",
    "spreading",
    "boxes",
    "installed",
    "pcbs",
    "warm_up",
    "pins",
    "ducts",
)
HEADING = """# Validation

finwright against simulations that are stored in `studies/validation/data/`. The references are
simulated, not measured: [the manual](../../docs/validation.md) says how far to trust them.
`python studies/validation/report.py` writes this page.
"""


def write_report(out_dir: Path) -> None:
    out_dir.mkdir(parents=True, exist_ok=True)
    sections = [importlib.import_module(f"validation.{name}").section(out_dir) for name in SECTIONS]
    (out_dir / "README.md").write_text("\n".join([HEADING, *sections]), encoding="utf-8")


if __name__ == "__main__":
    sys.path[0] = str(STUDIES)  # so that this folder is found as a package
    write_report(STUDIES.parent / "reports" / "validation")
