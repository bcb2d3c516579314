"""OpenFOAM's file format."""

import re
from pathlib import Path

import numpy as np

from finwright.arrays import Array


def write_file(path: Path, kind: str, body: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{version 2.0; format ascii; class {kind}; object {path.name};}}"
    path.write_text(f"{header}\n{body}\n")


def listing(rows: list[str]) -> str:
    return f"{len(rows)}\n(\n" + "\n".join(rows) + "\n)"


def read_scalars(path: Path) -> Array:
    """The cell values of a field that was written in binary."""
    raw = path.read_bytes()
    found = re.search(rb"internalField\s+nonuniform List<scalar>\s+(\d+)\s*\(", raw)
    if found is None:
        raise ValueError(f"{path} holds no list of cell values")
    return np.frombuffer(raw, "<f8", int(found[1]), found.end())
