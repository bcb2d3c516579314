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
_RELEASES = (
    "verify needs a release from openfoam.com, such as 1912, which `apt-get install openfoam` "
    f"gives on Debian. Those of openfoam.org from 10 on have no {_SOLVER}."
)
_ARCHITECTURE = "LSB;label=32;scalar=64"  # of the files that we write; OpenFOAM converts them
_LOG = "log"
_LONGEST_QUOTE = 400  # characters of OpenFOAM's own message


class Foam(NamedTuple):
    solver: str
    environment: dict[str, str]

    def run(self, case: Path) -> bool:
        """Whether the solver reached the end. Ctrl-C ends it too."""
        with (case / _LOG).open("a") as log:
            done = subprocess.run(
                [self.solver], cwd=case, env=self.environment, stdout=log, stderr=log, check=False
            )
        return done.returncode == 0

    def refuse_if_unusable(self, case: Path) -> None:
        """After a first run that gave no result, raise if the installation is at fault.

        That is so if it never began to iterate, or did not understand a file of the case.
        """
        log = _read_log(case)
        if log is None or (re.search(r"^Time = ", log, re.MULTILINE) and "IO ERROR" not in log):
            return
        home = self.environment.get("WM_PROJECT_DIR")
        check = f"Check WM_PROJECT_DIR, which is {home}." if home else "Set WM_PROJECT_DIR."
        said = complaint(case)
        said = f'It says: "{said}"' if said else "It gives no reason."
        raise InputError(f"{self.solver} cannot run the case. {said} {check} {_RELEASES}")


def complaint(case: Path) -> str:
    """Return OpenFOAM's own last message on one line; empty if there is none."""
    log = (_read_log(case) or "")[-20_000:]
    if "FOAM FATAL" in log:
        message = re.split(r"FOAM FATAL (?:IO )?ERROR ?:?", log)[-1]
        message = re.split(r"\n\s*(?:From |FOAM exiting|FOAM aborting)", message)[0]
    elif "sigFpe::sigHandler" in log:
        message = "floating point exception"
    elif "Time = " in log:
        message = ""  # it was ended from outside, and its last lines are only residuals
    else:
        message = log
    message = " ".join(message.split())
    return message if len(message) <= _LONGEST_QUOTE else f"{message[:_LONGEST_QUOTE]}..."


def _read_log(case: Path) -> str | None:
    path = case / _LOG
    return path.read_text("utf-8", errors="replace") if path.is_file() else None


def find_foam() -> Foam:
    """Find the solver on the path, or in the installation that `WM_PROJECT_DIR` names."""
    environment, solver = dict(os.environ), shutil.which(_SOLVER)
    home = environment.get("WM_PROJECT_DIR")
    if solver is None and home:
        for found in sorted(Path(home).glob(f"platforms/*/bin/{_SOLVER}"))[:1]:
            solver, libraries = str(found), found.parents[1] / "lib"
            paths = [libraries, libraries / "dummy", environment.get("LD_LIBRARY_PATH")]
            environment["LD_LIBRARY_PATH"] = os.pathsep.join(str(path) for path in paths if path)
    if solver is None:
        raise InputError(
            f"OpenFOAM's {_SOLVER} was not found on the path or under WM_PROJECT_DIR. {_RELEASES}"
        )
    if not home and _DEBIAN_HOME.is_dir():
        environment["WM_PROJECT_DIR"] = str(_DEBIAN_HOME)
    return Foam(solver, environment)


def write_file(path: Path, kind: str, body: str | bytes) -> None:
    """Write a file of this class with OpenFOAM's header. A body of bytes is binary."""
    path.parent.mkdir(parents=True, exist_ok=True)
    form = "ascii" if isinstance(body, str) else f'binary; arch "{_ARCHITECTURE}"'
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
        raise InputError(
            f"this OpenFOAM writes {path.name} in a form that is not known. {_RELEASES}"
        )
    width = 3 if found[1] == b"vector" else 1
    header = content[: found.start()]
    order = ">" if b'"MSB' in header else "<"
    size = 4 if b"scalar=32" in header else 8
    values = np.frombuffer(content, f"{order}f{size}", width * int(found[2]), found.end())
    values = values.astype(float)
    return values.reshape(-1, 3) if width == 3 else values
