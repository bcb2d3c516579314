"""How long advice takes, against the README's `design` and a plain `solve`."""

import subprocess
import sys
from functools import partial
from pathlib import Path

from timing import fastest

BOX = Path(__file__).parents[2] / "models/computer-in-plastic.toml"
FAILING = [str(BOX), "--set", "environment.ambient=55"]
DESIGN = "design --power 20 --ambient 35 --max-temperature 85 --envelope 120x100x40 --margin auto"
FOR_A_BOX = "design --power 12 --max-temperature 85 --box 160x100x50"
FOR_A_CHIP = f"{FOR_A_BOX} --source-size 18 --junction-to-case 0.5 --junction-to-board 6"
# Each command, with the name of its baseline.
COMMANDS = {
    "design": (DESIGN.split(), "design"),
    "advise": (["advise", *FAILING], "design"),
    "design --box": (FOR_A_BOX.split(), "design"),
    "design --box, one part": (FOR_A_CHIP.split(), "design"),
    "solve, no changes": (["solve", str(BOX)], "solve, no changes"),
    "solve, three changes": (["solve", *FAILING], "solve, no changes"),
}

if __name__ == "__main__":
    run = partial(subprocess.run, check=False, stdout=subprocess.DEVNULL)
    start = [sys.executable, "-m", "finwright"]
    jobs = {name: partial(run, [*start, *words]) for name, (words, _) in COMMANDS.items()}
    seconds = fastest(jobs, rounds=5)
    for name, (_, baseline) in COMMANDS.items():
        ratio = seconds[name] / seconds[baseline]
        print(f"{name:24} {seconds[name]:5.2f} s  {ratio:4.2f} x {baseline}")
