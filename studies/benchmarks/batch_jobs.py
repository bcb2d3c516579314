"""How much faster `batch --jobs 2` is than one process, on a minute of optimizations.

    python studies/benchmarks/batch_jobs.py [--seconds S]

Times whole commands, start-up included, and needs two idle cores. Exits 1 under 1.6×, or if the
two runs give different files.
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import finwright

STUDY = Path(__file__).resolve().parents[1] / "lightest.toml"
LEAST_GAIN = 1.6


def rows_for(seconds):
    finwright.optimize(STUDY)  # the first one also pays for imports
    start = time.perf_counter()
    finwright.optimize(STUDY)
    return 2 * math.ceil(seconds / (time.perf_counter() - start) / 2)


def measure(rows, jobs):
    """Seconds and results of one run."""
    with tempfile.TemporaryDirectory() as folder:
        ambients = "".join(f"{25 + 10 * row / rows:.4f}\n" for row in range(rows))
        Path(folder, "table.csv").write_text(f"environment.ambient\n{ambients}")
        command = [sys.executable, "-m", "finwright", "batch", "table.csv", "--study", STUDY]
        start = time.perf_counter()
        subprocess.run([*command, f"--jobs={jobs}"], cwd=folder, check=True, capture_output=True)
        return time.perf_counter() - start, Path(folder, "out/table/results.csv").read_bytes()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=60, help="of work for one process")
    rows = rows_for(parser.parse_args().seconds)
    (alone, expected), (paired, results) = measure(rows, 1), measure(rows, 2)
    print(f"{rows} optimizations: {alone:.1f} s alone, {paired:.1f} s with --jobs 2")
    print(
        f"{alone / paired:.2f}× as fast; the results {'match' if results == expected else 'DIFFER'}"
    )
    return int(alone / paired < LEAST_GAIN or results != expected)


if __name__ == "__main__":
    sys.exit(main())
