"""Readings of result fields, and the operating points that they were taken at."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import Key, fold
from finwright.inputs.tables.values import Heading
from finwright.inputs.units import TEMPERATURE, field_quantity, field_stem
from finwright.models.model import Model
from finwright.studies.tables.headers import Headers

if TYPE_CHECKING:
    from pathlib import Path

    import pandas as pd

MOST_POINTS = 1000
_WITH_UNIT = re.compile(r"(.+?) ?[\[(](.*)[\])]")


@dataclass(frozen=True)
class Readings:
    """`keys` set each point, by dotted path.

    `values` are by result field, and NaN where not read.
    """

    keys: dict[str, NDArray[Any]]
    values: dict[str, NDArray[np.float64]]
    labels: list[str]
    notes: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.labels)


class ReadingHeaders(Headers):
    """A result field is a reading, even where a key has a like name."""

    def __init__(self, model: Model, fields: Sequence[str]) -> None:
        super().__init__(model)
        self.result_fields = list(fields)

    def place(self, name: str) -> Place | None:
        """A field may be named without its unit, and a source's without `sources.`."""
        if "." in name and name in self.model.given():
            return None
        for known in self.result_fields:
            if not known.endswith(("_mm", "count")) and fold(name) in self._spellings(known):
                quantity = field_quantity(known)
                bounds = (-273, 5000) if quantity is TEMPERATURE else (-np.inf, np.inf)
                return Place((known,), Key(known, "", quantity, bounds))
        return None

    def read(self, header: str, cells: Sequence[object] = ()) -> Heading | None:
        found = _WITH_UNIT.fullmatch(header.strip())
        name, unit = found.groups() if found else (header.strip(), "")
        if not (place := self.place(name)):
            return super().read(header, cells)
        if fault := Heading(place, unit).unit_fault():
            raise InputError(f"column {show(header)}: {fault}")
        return Heading(place, unit)

    def _spellings(self, known: str) -> set[str]:
        stem = field_stem(known)
        names = {known} if stem.endswith("power") else {known, stem}  # `power` is a key
        if known.startswith("sources."):
            names |= {name.removeprefix("sources.").replace(".", j) for name in names for j in ". "}
            if len(self.model.document.get("sources", {})) == 1 and "power" not in stem:
                names |= {name.rpartition(".")[2] for name in (known, stem)}
        return set(map(fold, names))


def from_values(headers: ReadingHeaders, measured: Mapping[str, object]) -> Readings:
    values = {}
    for name, value in measured.items():
        if not (place := headers.place(str(name).strip())):
            remedy = suggest(str(name), [f for f in headers.result_fields if f.endswith("_C")])
            raise InputError(f"{show(name)}: not a result of this model. {remedy}")
        if place.path in values:
            raise InputError(
                f"{place.path} is measured twice. Give the mean, or a table of readings."
            )
        values[place.path] = np.array([place.read(value)], float)
    return Readings({}, values, [""])


def from_table(headers: ReadingHeaders, table: "Path | pd.DataFrame") -> Readings:
    import pandas as pd

    from finwright.studies.batch.rows import read_rows
    from finwright.studies.tables.frames import key_columns

    if isinstance(table, pd.DataFrame):
        names = list(map(str, table.columns))
        headings, columns = key_columns(headers, names, [column for _, column in table.items()])
        labels, notes = [f"row {label}" for label in table.index], []
        unused = [name for at, name in enumerate(names) if at not in headings]
    else:
        rows = read_rows(table, headers)
        labels = [f"line {line}" for line in rows.file.lines]
        for row, fault in sorted(rows.faults.items()):
            raise InputError(f"{table}, {labels[row]}: {fault}")
        headings, columns, notes, unused = rows.headings, rows.values, rows.notes, rows.passengers
    if len(labels) > MOST_POINTS:
        raise InputError(f"{len(labels):,} rows of readings; the limit is {MOST_POINTS:,}.")
    places = [h.place for h in headings.values() if h.place.path in headers.result_fields]
    values = {
        place.path: np.array(
            [np.nan if pd.isna(c) or c == "" else place.read(c) for c in columns.pop(place.path)],
            float,
        )
        for place in places
    }
    if unused:
        notes = [*notes, f"These columns are not used: {', '.join(map(show, unused))}."]
    return Readings(columns, values, labels, notes)
