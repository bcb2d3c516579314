"""Rebuild reports/: `python studies/rebuild_reports.py`. It needs no OpenFOAM."""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
RUNS = {
    "amplifier": ("solve", "models/amplifier.toml"),
    "outdoor-box": ("solve", "models/outdoor-box.toml"),
    "mass-temperature": ("optimize", "studies/mass-temperature.toml"),
    "spacing": ("sweep", "studies/spacing.toml"),
}
LEFT_OUT = shutil.ignore_patterns(".*", "trials.csv")  # a search's trials take megabytes


def rebuild(name: str, reports: Path) -> None:
    with TemporaryDirectory() as fresh:
        _python("-m", "finwright", *RUNS[name], "--out", fresh)
        shutil.rmtree(reports / name, ignore_errors=True)
        shutil.copytree(fresh, reports / name, ignore=LEFT_OUT)
    (reports / name).chmod(0o755)  # a temporary folder is private


def _python(*arguments: str, folder: Path = ROOT) -> None:
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    for name in RUNS:
        rebuild(name, ROOT / "reports")
    _python("-m", "validation", "all", "report", folder=ROOT / "studies")
