"""Columns of values for a model's keys, checked a whole column at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array
from finwright.inputs.document import Parts, Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.units import as_typed

Rows = NDArray[np.intp]
NUMBER, EMPTY, FIRST_TEXT = 0, 1, 2


@dataclass(frozen=True)
class Failure:
    """Rows that cannot be solved. `message(i)` is the reason for `rows[i]`."""

    rows: Rows
    message: Callable[[int], str]


@dataclass(frozen=True)
class Column:
    """One key's cells. `forms` says what each holds (None: all are numbers).

    A form is NUMBER, EMPTY, or FIRST_TEXT plus the place of the cell's text in `texts`.
    """

    parts: Parts
    numbers: Array
    forms: Rows | None = None
    texts: tuple[str, ...] = ()
    tabulated: bool = False
    spreads: Array | None = None  # the tolerance of each cell, if any has one


def read_column(place: Place, cells: NDArray[Any], failures: list[Failure]) -> Iterator[Column]:
    """The columns that these cells fill: one, or two for a pair. Bad cells join `failures`."""
    key = place.member
    if isinstance(key, Key) and key.quantity and cells.dtype.kind in "iuf":
        numbers = cells.astype(float, copy=False)
        exact = cells.dtype.kind != "f"
        yield _read_numbers(place, key, numbers if exact else key.without_dust(numbers), failures)
        return
    codes, distinct = _factorize(cells)
    values, errors = [], {}
    for code, cell in enumerate(distinct):
        try:
            values.append(None if _is_empty(cell) else place.read_toleranced(cell))
        except InputError as error:
            values.append(None)
            errors[code] = str(error)
    if errors:
        bad = np.flatnonzero(np.isin(codes, list(errors)))
        failures.append(Failure(bad, lambda i: errors[codes[bad[i]]]))
    if isinstance(key, Key):
        yield replace(_spread(place.parts, values, codes), tabulated=key.tabulated)
    else:
        for member in key.members:
            own = [value and value.get(member.name) for value in values]
            yield _spread((*place.parts, member.name), own, codes)


def _read_numbers(place: Place, key: Key, numbers: Array, failures: list[Failure]) -> Column:
    refused = key.refuses(numbers)
    if not refused.any():
        return Column(place.parts, numbers)
    empty = np.isnan(numbers)
    bad = np.flatnonzero(refused & ~empty)

    def message(i: int) -> str:
        number = float(numbers[bad[i]])
        return f"{place.path} = {show(number)}: {key.objection(number)}"

    failures.append(Failure(bad, message))
    return Column(place.parts, numbers, np.where(empty, EMPTY, NUMBER))


def _factorize(cells: NDArray[Any]) -> tuple[Rows, list[Any]]:
    items = cells.tolist()
    if not set(map(type, items)) <= {str, float, int, type(None)}:
        return np.arange(len(items)), items  # lists cannot be hashed, and True would pass for 1
    code_of = {item: code for code, item in enumerate(dict.fromkeys(items))}
    return np.fromiter(map(code_of.__getitem__, items), np.intp, len(items)), list(code_of)


def _is_empty(cell: object) -> bool:
    cell = as_typed(cell)
    if isinstance(cell, str):
        return not cell.strip()
    return cell is None or (isinstance(cell, float) and cell != cell)


def _spread(parts: Parts, values: list[Any], codes: Rows) -> Column:
    """The column in which row i holds `values[codes[i]]`."""
    texts = tuple(dict.fromkeys(value for value in values if isinstance(value, str)))
    form_of = {None: EMPTY} | {text: FIRST_TEXT + i for i, text in enumerate(texts)}
    forms = np.array([form_of.get(value, NUMBER) for value in values], np.intp)
    numbers = np.array([np.nan if value in form_of else value for value in values], float)
    spreads = np.array([getattr(value, "spread", 0.0) for value in values])
    column = Column(parts, numbers[codes], forms[codes], texts)
    return replace(column, spreads=spreads[codes]) if spreads.any() else column
