"""The `sweep` command's peak memory and time, on ten million designs and on a tenth of them.

    python studies/benchmarks/sweep_memory.py [--designs N] [--no-out]

Exits 1 if a run needs 1 GB, or if ten times the designs take over twelve times as long.
The full run writes about 3 GB to a temporary folder. Needs Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_BYTES = 1e9
MOST_TIME_RATIO = 12
DESIGNS_PER_LENGTH = 10_000
MODEL = """
[heatsink]
length = 100
width = 100
fin_count = 10
fin_height = 25
fin_thickness = 1.5
base_thickness = 4

[sources.chip]
power = 15
"""
STUDY = """
model = "sink.toml"

[vary]
"heatsink.length" = {{ min = 60, max = 200, steps = {lengths} }}
"heatsink.fin_count" = {{ min = 6, max = 15 }}
"heatsink.fin_height" = {{ min = 10, max = 50, steps = 100 }}
"heatsink.fin_thickness" = {{ min = 1, max = 3, steps = 10 }}

[optimize]
minimize = "mass_g"
constraints = ["peak_temperature_C <= 70"]
"""


def measure(lengths, flags):
    """Seconds and peak resident bytes of one run."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sink.toml").write_text(MODEL)
        Path(folder, "study.toml").write_text(STUDY.format(lengths=lengths))
        command = [sys.executable, "-m", "finwright", "sweep", "study.toml", *flags]
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        sys.exit("the sweep failed")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--designs", type=int, default=10_000_000, help="at least 200,000")
    parser.add_argument("--no-out", action="store_true", help="write no table")
    options = parser.parse_args()
    fewer = max(options.designs // DESIGNS_PER_LENGTH // 10, 2)
    runs = []
    for lengths in (fewer, 10 * fewer):
        seconds, peak = measure(lengths, [] if options.no_out else ["--out", "out"])
        print(f"{lengths * DESIGNS_PER_LENGTH:>12,} designs {seconds:7.1f} s {peak / 1e6:6.0f} MB")
        runs.append((seconds, peak))
    (short, little), (long, much) = runs
    print(f"ten times the designs: {long / short:.1f}× the time, {much / little:.2f}× the memory")
    return int(max(little, much) >= MOST_BYTES or long / short > MOST_TIME_RATIO)


if __name__ == "__main__":
    sys.exit(main())
