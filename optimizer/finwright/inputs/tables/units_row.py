"""A row of units under a table's header."""

import re
from dataclasses import replace

import numpy as np

from finwright.inputs.errors import InputError
from finwright.inputs.tables.file import TableFile
from finwright.inputs.tables.values import Heading


def with_units_row(
    file: TableFile, headings: dict[int, Heading]
) -> tuple[TableFile, dict[int, Heading]]:
    """Take a row of units under the header as part of it."""
    units = {
        at: re.sub(r"^in (?=\w)", "", str(file.columns[at][0]).strip().strip("[]() "))
        for at in headings
    }
    units = {at: unit for at, unit in units.items() if unit and headings[at].quantities}
    below = {at: replace(headings[at], unit=unit) for at, unit in units.items()}
    only_dashes = all(str(cells[0]).strip().strip("[]()") in ("", "-") for cells in file.columns)
    if not only_dashes and not any(h.unit != "-" and not h.unit_fault() for h in below.values()):
        return file, headings
    names = list(file.headers)
    for at, heading in below.items():
        if heading.unit == "-":
            below[at] = headings[at]
        elif fault := heading.unit_fault():
            raise InputError(
                f"in the row of units, under {names[at]!r}: {fault}", path=heading.place.parts
            )
        elif not headings[at].unit:
            names[at] += f" [{heading.unit}]"
        elif any(heading.converted(np.arange(2)) != headings[at].converted(np.arange(2))):
            raise InputError(
                f"{names[at]!r} has {heading.unit!r} under it. Keep one of the units.",
                path=heading.place.parts,
            )
    if len(file.lines) == 1:
        raise InputError("no rows under the header. Add at least one.")
    columns = [cells[1:] for cells in file.columns]
    return replace(file, headers=names, columns=columns, lines=file.lines[1:]), headings | below
