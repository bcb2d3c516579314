"""Time the usual jobs in this checkout and in any commit, in the same run.

    python studies/benchmarks/against_commit.py COMMIT [JOB ...]

Each version runs in a process of its own, and the two take turns. A figure is the least CPU time
of several rounds, after one round that is not counted.
"""

import argparse
import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

REPO = Path(__file__).parents[2]
ROUNDS, LONG_JOB = 7, 2.0  # a job of more seconds than this gets two rounds
Job = Callable[[], object]


def jobs() -> dict[str, Job]:
    import numpy as np
    import pandas as pd

    import finwright

    def table(model: object, rows: int, **ranges: tuple[float, float]) -> Job:
        random, loaded = np.random.default_rng(0), finwright.load_model(model)
        columns = {path: random.uniform(*span, rows).round() for path, span in ranges.items()}
        return lambda: finwright.evaluate(loaded, pd.DataFrame(columns))

    def sinks(rows: int = 100_000, source: dict | None = None, **keys: object) -> Job:
        shape = {"length": 100, "width": 100, "base_thickness": 5, "fin_thickness": 1.5}
        model = finwright.load_model(
            {
                "heatsink": shape | {"fin_count": 10, "fin_height": 30},
                "sources": {"part": {"power": 30, **(source or {})}},
            }
        )
        ranges = {"heatsink.fin_height": (10, 60), "heatsink.fin_count": (4, 24)}
        return table(model.with_values(keys), rows, **ranges)

    board = {"pcb": {"length": 60, "width": 40}, "sources": {"u": {"package": "DPAK", "power": 1}}}
    request = {"power": 20, "max_temperature": 85, "ambient": 35, "envelope": (120, 100, 40)}
    burst = {"power": 100, "max_temperature": 110, "envelope": (80, 60, 30), "duration": 40}
    computer = finwright.load_model(REPO / "models/computer-in-plastic.toml")
    return {
        "sinks": sinks(),
        "sized-sources": sinks(source={"size": [12, 12], "position": [-20, 10]}),
        "packages": sinks(source={"package": "TO-247", "junction_to_case": 0.5}),
        "lids": sinks(**{"heatsink.clearance.back": 0, "heatsink.clearance.front": 8}),
        "fans": sinks(**{"fan.free_flow": 15, "fan.max_pressure": 50}),
        "warm-ups": sinks(10_000, **{"time.duration": 600}),
        "boards": table(board, 10_000, **{"pcb.copper_area": (400, 2400)}),
        "boxes": table(
            REPO / "models/sealed-computer.toml", 10_000, **{"environment.ambient": (0, 50)}
        ),
        "one-box": lambda: finwright.solve(computer),
        "finned-box": lambda: finwright.optimize(REPO / "studies/finned-box.toml"),
        "design": lambda: finwright.design(**request),
        "design-package": lambda: finwright.design(**request, package="TO-247"),
        "design-burst": lambda: finwright.design(**burst, package="TO-247", junction_to_case=0.3),
    }


def serve() -> None:
    """Run each job whose name arrives on standard input, and answer with its CPU time."""
    known = jobs()
    print(*known, flush=True)
    for name in map(str.strip, sys.stdin):
        start = time.process_time()
        known[name]()
        print(time.process_time() - start, flush=True)


class Version:
    def __init__(self, checkout: Path) -> None:
        settings = {"PYTHONPATH": str(checkout / "optimizer"), "OMP_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [sys.executable, __file__, "--serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | settings,
        )
        self.jobs = self._process.stdout.readline().split()

    def seconds(self, job: str) -> float:
        print(job, file=self._process.stdin, flush=True)
        return float(self._process.stdout.readline())


def compare(commit: str, wanted: list[str]) -> None:
    archive = subprocess.check_output(["git", "archive", commit, "optimizer"], cwd=REPO)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        old, new = Version(Path(folder)), Version(REPO)
        print(f"{'Job':16} {commit:>10} {'Now':>10}  Speed")
        for job in wanted or new.jobs:
            rounds = 2 if max(old.seconds(job), new.seconds(job)) > LONG_JOB else ROUNDS
            times = [(old.seconds(job), new.seconds(job)) for _ in range(rounds)]
            before, now = map(min, zip(*times, strict=True))
            print(f"{job:16} {before:9.3f}s {now:9.3f}s  {before / now:.2f} x", flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    else:
        parser = argparse.ArgumentParser(description=__doc__)
        parser.add_argument("commit")
        parser.add_argument("jobs", nargs="*")
        arguments = parser.parse_args()
        compare(arguments.commit, arguments.jobs)
