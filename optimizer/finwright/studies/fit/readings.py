"""Readings of result fields, and the operating points that they were taken at."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.tables.cells import RowLimit
from finwright.inputs.tables.values import Heading
from finwright.inputs.units import RISE, TEMPERATURE, field_quantity
from finwright.models.model import Model, errors_from
from finwright.studies.fit.reading_headers import ReadingHeaders

if TYPE_CHECKING:
    import pandas as pd

MOST_POINTS = 1000
_TOO_MANY = "Keep one row for each operating point."
_OTHER_ERROR = 0.02  # of a reading that is not a temperature
_SETTLED = 4.0  # K; readings at one operating point that differ by more are not of a steady state
_TIME_HEADER = re.compile(
    r"(?:.*[^a-z])?(?:time|timestamp|elapsed|seconds|minutes)(?:[^a-z].*)?"
    r"|t ?[\[(](?:s|min|h)[\])]",
    re.IGNORECASE,
)


class Reading(NamedTuple):
    """One value of one result field, and how far off it may be."""

    field: str
    point: int
    value: float
    error: float


@dataclass(frozen=True)
class Readings:
    """`keys` set each operating point, by dotted path, and `labels` name the points in messages.

    `values` are by result field, and NaN where not read. `unused` are the other headers of a table.
    """

    keys: dict[str, NDArray[Any]]
    values: dict[str, Array]
    labels: list[str]
    notes: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.labels)

    def listed(self, temperature_error: float) -> list[Reading]:
        """List the readings that were taken, point by point."""
        readings = []
        for point in range(len(self)):
            for name, values in self.values.items():
                value = float(values[point])
                if not np.isfinite(value):
                    continue
                if field_quantity(name) in (TEMPERATURE, RISE):
                    error = temperature_error
                else:
                    error = max(_OTHER_ERROR * abs(value), 1e-9)
                readings.append(Reading(name, point, value, error))
        return readings


def is_empty(cell: object) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (isinstance(cell, float) and np.isnan(cell))


def from_values(headers: ReadingHeaders, measured: Mapping[str, object]) -> Readings:
    """Read the values of `--measured`, which are all of one operating point."""
    values = {}
    for name, value in measured.items():
        place = headers.place(str(name).strip())
        if place is None:
            temperatures = [known for known in headers.result_fields if known.endswith("_C")]
            remedy = suggest(str(name), temperatures)
            raise InputError(f"{show(name)}: not a result of this model. {remedy}")
        if place.path in values:
            raise InputError(
                f"{place.path} is measured twice. Give the mean, or a table of readings.",
                path=place.parts,
            )
        values[place.path] = np.array([place.read(value)], float)
    return Readings({}, values, [""])


def from_file(
    headers: ReadingHeaders, path: Path, sheet: str | None, encoding: str | None
) -> Readings:
    """Read a CSV or xlsx file as `batch` does, with a row for each operating point."""
    from finwright.studies.batch.rows import read_rows

    rows = read_rows(path, headers, sheet, encoding, RowLimit(MOST_POINTS, _TOO_MANY))
    labels = [f"line {line}" for line in rows.file.lines]
    if rows.faults:
        first = min(rows.faults)
        raise InputError(f"{path}, {labels[first]}: {rows.faults[first]}")
    notes = list(rows.notes)
    if rows.file.other_sheets:
        others = ", ".join(map(show, rows.file.other_sheets))
        notes.append(f"The sheet {show(rows.file.sheet)} is read. Not used: {others}.")
    table = Readings(rows.values, {}, labels, notes, rows.passengers)
    with errors_from(str(path)):
        return _checked(table, list(rows.headings.values()), headers)


def from_frame(headers: ReadingHeaders, frame: "pd.DataFrame") -> Readings:
    """Read a DataFrame as `evaluate` does, with a row for each operating point."""
    import pandas as pd

    from finwright.studies.tables.frames import key_columns

    if not isinstance(frame, pd.DataFrame):
        raise InputError("the readings are not a table. Give a DataFrame, or the path of a file.")
    names = list(map(str, frame.columns))
    headings, columns = key_columns(headers, names, [column for _, column in frame.items()])
    labels = [f"row {label}" for label in frame.index]
    unused = [name for at, name in enumerate(names) if at not in headings]
    return _checked(Readings(columns, {}, labels, [], unused), list(headings.values()), headers)


def _checked(table: Readings, headings: Sequence[Heading], headers: ReadingHeaders) -> Readings:
    """Part a table's columns, which are all under `keys`, into keys and readings."""
    if len(table) > MOST_POINTS:
        raise InputError(
            f"{len(table):,} rows of readings; the limit is {MOST_POINTS:,}. {_TOO_MANY}"
        )
    keys, values = dict(table.keys), {}
    for heading in headings:
        place = heading.place
        if place.path in headers.result_fields:
            cells = keys.pop(place.path)
            numbers = [np.nan if is_empty(cell) else place.read(cell) for cell in cells]
            values[place.path] = np.array(numbers, float)
    points = replace(table, keys=keys, values=values)
    _refuse_warm_up(points)
    notes = [*points.notes, *_on_empty_cells(points, headers.model)]
    if points.unused:
        notes.append(f"These columns are not used: {', '.join(map(show, points.unused))}.")
    return replace(points, notes=notes)


def _refuse_warm_up(points: Readings) -> None:
    """Refuse temperatures that change with nothing but a time column, which is not used."""
    times = [header for header in points.unused if _TIME_HEADER.fullmatch(header[:200].strip())]
    if not times:
        return
    rows_by_point = defaultdict(list)
    for row in range(len(points)):
        rows_by_point[tuple(str(cells[row]) for cells in points.keys.values())].append(row)
    for name, values in points.values.items():
        for rows in rows_by_point.values():
            taken = values[rows][np.isfinite(values[rows])]
            if name.endswith("_C") and len(taken) and np.ptp(taken) > _SETTLED:
                raise InputError(
                    f"{name} goes from {taken[0]:g} to {taken[-1]:g} °C with {show(times[0])}, as "
                    "in a warm-up, but each row is taken as a steady state. Keep only the settled "
                    'rows. Or head that column "time.duration [s]", count it from the cold start, '
                    "and remove the row of time zero."
                )


def _on_empty_cells(points: Readings, model: Model) -> list[str]:
    """Name the empty cells of keys, which take the model's value.

    People also leave a cell empty to mean "as above". Where that would differ, it is an error.
    """
    notes, given = [], model.given()
    was_read = np.zeros(len(points), bool)
    for values in points.values.values():
        was_read |= np.isfinite(values)
    for path, cells in points.keys.items():
        empty = [row for row, cell in enumerate(cells) if is_empty(cell) and was_read[row]]
        if not empty:
            continue
        where = f"{path} is empty in {_some([points.labels[row] for row in empty])}"
        above = None
        for row, cell in enumerate(cells):
            if not is_empty(cell):
                above = row
                continue
            if above is None or not was_read[row] or cells[above] == given.get(path):
                continue
            if not _has_alternative(points, path, row, above):
                raise InputError(
                    f"{where}. That may mean {show(cells[above])} as above, or what the model "
                    "has. Fill in those cells, or give the value once in the model.",
                    path=model.locate(path).parts,
                )
        notes.append(f"{where}, so the model is used as it stands there.")
    return notes


def _has_alternative(points: Readings, path: str, row: int, above: int) -> bool:
    """Whether a row gives another key of the same table instead, as a current for a power."""
    table = path.rpartition(".")[0]
    return any(
        other.rpartition(".")[0] == table and is_empty(cells[above]) and not is_empty(cells[row])
        for other, cells in points.keys.items()
    )


def _some(labels: Sequence[str]) -> str:
    if len(labels) > 6:
        return f"{', '.join(labels[:5])} and {len(labels) - 5:,} more"
    if len(labels) > 1:
        return f"{', '.join(labels[:-1])} and {labels[-1]}"
    return labels[0]
