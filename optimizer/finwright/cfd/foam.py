"""OpenFOAM itself: where it is, how it runs, and the form of its files."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.inputs.errors import InputError

_SOLVER = "buoyantSimpleFoam"
_DEBIAN_HOME = Path("/usr/share/openfoam")


class Foam(NamedTuple):
    solver: str
    environment: dict[str, str]

    def run(self, case: Path) -> bool:
        """Whether the solver reached the end. Ctrl-C ends it too."""
        with (case / "log").open("a") as log:
            done = subprocess.run(
                [self.solver], cwd=case, env=self.environment, stdout=log, stderr=log, check=False
            )
        return done.returncode == 0


def find_foam() -> Foam:
    """On the path, or in the installation that `WM_PROJECT_DIR` names."""
    environment, solver = dict(os.environ), shutil.which(_SOLVER)
    home = environment.get("WM_PROJECT_DIR")
    if solver is None and home:
        for found in sorted(Path(home).glob(f"platforms/*/bin/{_SOLVER}"))[:1]:
            solver, libraries = str(found), found.parents[1] / "lib"
            paths = [libraries, libraries / "dummy", environment.get("LD_LIBRARY_PATH")]
            environment["LD_LIBRARY_PATH"] = os.pathsep.join(str(path) for path in paths if path)
    if solver is None:
        raise InputError(
            "verify needs OpenFOAM, and it was not found. Run `apt-get install openfoam`, or set "
            "WM_PROJECT_DIR to an installation from openfoam.com."
        )
    if not home and _DEBIAN_HOME.is_dir():
        environment["WM_PROJECT_DIR"] = str(_DEBIAN_HOME)
    return Foam(solver, environment)


def write_file(path: Path, kind: str, body: str | bytes) -> None:
    """A body of bytes is binary."""
    path.parent.mkdir(parents=True, exist_ok=True)
    form = "ascii" if isinstance(body, str) else "binary"
    head = f"FoamFile {{version 2.0; format {form}; class {kind}; object {path.name};}}\n"
    path.write_bytes(head.encode() + (body.encode() if isinstance(body, str) else body) + b"\n")


def packed(values: NDArray[Any], number_type: str) -> bytes:
    return b"%d\n(" % len(values) + np.ascontiguousarray(values, number_type).tobytes() + b")\n"


def scalars(values: Array) -> bytes:
    return b"nonuniform List<scalar> " + packed(values, "<f8")


def read_field(path: Path) -> Array:
    """The cells' values, with a column for each component of a vector."""
    content = path.read_bytes()
    found = re.search(rb"internalField\s+nonuniform List<(\w+)>\s+(\d+)\s*\(", content)
    if found is None:
        raise InputError(f"{path}: this OpenFOAM writes a form that finwright cannot read.")
    width = 3 if found[1] == b"vector" else 1
    values = np.frombuffer(content, "<f8", width * int(found[2]), found.end())
    return values.reshape(-1, 3) if width == 3 else values
