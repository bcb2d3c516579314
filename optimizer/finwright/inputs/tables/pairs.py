"""Two columns of numbers from a table, such as time and power."""

import re
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.inputs.tables.file import parse_table
from finwright.inputs.tables.units_row import with_units_row
from finwright.inputs.tables.values import Heading, notation_of

_UNIT = r"(?:[\s_,/]+(?:in )?|(?=[\[(])|$)[\[(]?([^\])]*)[\])]?"


def read_pairs(
    data: bytes, path: str, keys: Sequence[Key], refuse_length: Callable[[int], None]
) -> list[list[float]]:
    """A header is a key's name or one of its `aliases`, with any unit after it."""

    def heading(text: str) -> Heading | None:
        text = text.strip().strip("#\"' ")[:100]
        for key in keys:
            for name in (key.name, *key.aliases):
                if found := re.fullmatch(re.escape(name) + _UNIT, text, re.IGNORECASE):
                    return Heading(Place((key.name,), key), found[1].strip())
        return None

    names = " and ".join(key.name for key in keys)
    try:
        file = parse_table(data, path, lambda text: 2 * bool(heading(text)))
    except InputError as error:
        if "no header names a key" in str(error):
            raise InputError(
                f"{path} has no header that names its columns. Head them with {names}."
            ) from None
        raise
    refuse_length(len(file.lines))
    headings = {at: found for at, text in enumerate(file.headers) if (found := heading(text))}
    if sorted(h.place.path for h in headings.values()) != sorted(key.name for key in keys):
        raise InputError(
            f"{path} needs one column each of {names}, and has {', '.join(file.headers)}."
        )
    file, headings = with_units_row(file, headings)
    for line, fault in file.faults.items():
        raise InputError(f"{path}, line {line}: {fault}")
    notation = notation_of(chain.from_iterable(file.columns[at] for at in headings), file.separator)
    columns = {}
    for at, column in headings.items():
        key = column.place.member
        assert isinstance(key, Key)
        if fault := column.unit_fault():
            raise InputError(f"{path}, column {file.headers[at]!r}: {fault}")
        columns[key], faults = column.read(file.columns[at], notation)
        for row in np.flatnonzero(key.refuses(columns[key])).tolist():
            number, cell = columns[key][row], file.columns[at][row]
            why = (
                "is empty. Give it"
                if np.isnan(number)
                else f"= {number:g}: {key.objection(number)}"
            )
            raise InputError(
                f"{path}, line {file.lines[row]}: {faults.get(cell) or f'{key.name} {why}'}"
            )
    return np.column_stack([columns[key] for key in keys]).tolist()
