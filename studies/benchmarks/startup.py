"""How long `design` and `--help` take, against importing pandas and scipy.optimize."""

import subprocess
import sys
from functools import partial

from timing import fastest

DESIGN = "design --power 20 --ambient 35 --max-temperature 85 --envelope 120x100x40"
COMMANDS = {
    "import": ["-c", "import pandas, scipy.optimize"],
    "--help": ["-m", "finwright", "--help"],
    "design": ["-m", "finwright", *DESIGN.split()],
    "design --package TO-247": ["-m", "finwright", *DESIGN.split(), "--package", "TO-247"],
}

if __name__ == "__main__":
    run = partial(subprocess.run, check=True, capture_output=True)
    jobs = {name: partial(run, [sys.executable, *words]) for name, words in COMMANDS.items()}
    seconds = fastest(jobs, rounds=5)
    for name, taken in seconds.items():
        print(f"{name:24} {taken:5.2f} s  {taken / seconds['import']:4.2f} x the import")
