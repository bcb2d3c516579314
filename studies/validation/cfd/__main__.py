"""Solve the cases of one file, a JSON object a line, and append the results to another.

Start one worker for each core. They may share all three paths: a case belongs to whichever makes
its folder, and the cases are read again before each one.
"""

import argparse
import json
import subprocess
from pathlib import Path

from validation.cfd.grids import Case
from validation.cfd.solver import solve


def claim(cases: Path, scratch: Path) -> Case | None:
    for case in map(json.loads, cases.read_text().splitlines()):
        try:
            (scratch / case["id"]).mkdir(parents=True)
        except FileExistsError:
            continue
        return case
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("cases", "results", "scratch"):
        parser.add_argument(name, type=Path)
    paths = parser.parse_args()
    while case := claim(paths.cases, paths.scratch):
        try:
            row = solve(case, paths.scratch / case["id"])
        except subprocess.CalledProcessError:
            row = case | {"failed": True}
        with paths.results.open("a") as results:
            results.write(json.dumps(row) + "\n")


if __name__ == "__main__":
    main()
