"""A table file as the rows of a batch: the keys that each sets, and its text to pass through."""

import hashlib
import json
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from finwright.inputs.errors import InputError
from finwright.inputs.tables.file import TableFile, read_table
from finwright.inputs.tables.values import Heading, notation_of
from finwright.models.model import Model, errors_from
from finwright.studies.tables.frames import SAMPLE
from finwright.studies.tables.headers import Headers


@dataclass(frozen=True)
class BatchRows:
    """`values` are by dotted path, in the keys' own units. `faults` are by row."""

    file: TableFile
    headings: dict[int, Heading]
    values: dict[str, NDArray[Any]]
    faults: dict[int, str]

    def __len__(self) -> int:
        return len(self.file.lines)

    @property
    def passengers(self) -> list[str]:
        return [name for at, name in enumerate(self.file.headers) if at not in self.headings]

    def text(self) -> pd.DataFrame:
        """Every column as the file has it."""
        columns = [pd.Series(list(map(str, cells)), dtype="str") for cells in self.file.columns]
        return pd.concat(columns, axis=1).set_axis(self.file.headers, axis=1)

    def fingerprint(self) -> str:
        """The same for the same rows, however the file was saved."""
        digest = hashlib.sha256(json.dumps([self.file.headers, sorted(self.faults)]).encode())
        for cells in self.file.columns:
            digest.update(json.dumps(list(map(str, cells))).encode())
        for path, values in self.values.items():
            content = repr(values.tolist()).encode() if values.dtype == object else values.tobytes()
            digest.update(path.encode() + content)
        return digest.hexdigest()


def read_rows(path: Path, model: Model, sheet: str | None = None) -> BatchRows:
    headers = Headers(model)
    file = read_table(path, headers.likeness, sheet)
    if earlier := headers.earlier_results(file.headers):
        kept = [at for at, name in enumerate(file.headers) if name not in earlier]
        file = replace(
            file,
            headers=[file.headers[at] for at in kept],
            columns=[file.columns[at] for at in kept],
        )
    with errors_from(f"{path}, line {file.header_line}"):
        headings = headers.read_all(file.headers, [cells[:SAMPLE] for cells in file.columns])
        if not headings:
            raise InputError("no header names a key. Head each column with a key's dotted path.")
        file, headings = _with_units_row(file, headings)
    numeric = (set(file.columns[at]) for at, heading in headings.items() if heading.quantities)
    notation = notation_of(chain.from_iterable(numeric), file.separator)
    faults = {row: file.faults[line] for row, line in enumerate(file.lines) if line in file.faults}
    values = {}
    for at, heading in headings.items():
        values[heading.place.path], reasons = heading.read(file.columns[at], notation)
        for row, cell in enumerate(file.columns[at] if reasons else ()):
            if cell in reasons:
                faults.setdefault(row, reasons[cell])
    return BatchRows(file, headings, values, faults)


def _with_units_row(
    file: TableFile, headings: dict[int, Heading]
) -> tuple[TableFile, dict[int, Heading]]:
    """Take a row of units under the header as part of it."""
    units = {at: str(file.columns[at][0]).strip("[]() ") for at in headings}
    units = {at: unit for at, unit in units.items() if unit and headings[at].quantities}
    below = {at: replace(headings[at], unit=unit) for at, unit in units.items()}
    if not any(h.unit != "-" and not h.unit_fault() for h in below.values()):
        return file, headings
    names = list(file.headers)
    for at, heading in below.items():
        if heading.unit == "-":
            below[at] = headings[at]
        elif fault := heading.unit_fault():
            raise InputError(f"in the row of units, under {names[at]!r}: {fault}")
        elif not headings[at].unit:
            names[at] += f" [{heading.unit}]"
        elif any(heading.converted(np.arange(2)) != headings[at].converted(np.arange(2))):
            raise InputError(f"{names[at]!r} has {heading.unit!r} under it. Keep one of the units.")
    if len(file.lines) == 1:
        raise InputError("no rows under the header. Add one for each design.")
    columns = [cells[1:] for cells in file.columns]
    return replace(file, headers=names, columns=columns, lines=file.lines[1:]), headings | below
