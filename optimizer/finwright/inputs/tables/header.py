"""Finding a table's header, which may take more than one row."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from finwright.inputs.errors import InputError, show
from finwright.inputs.tables.cells import Cell, Likeness, Row, Unusable

HEADER_SEARCH = 100  # filled rows in which the header is looked for
_MOST_ROWS = 3
_BRACKETED = re.compile(r"(.*?) ?[\[(](.*)[\])]")


class Header(NamedTuple):
    """`first` and `last` are the places of its rows."""

    names: list[str]
    first: int
    last: int


def find_header(rows: Iterable[Row], likeness: Likeness) -> tuple[int, int]:
    """The place of the row that names the most keys, and its score. Rows above it are a title."""

    def rank(cells: Sequence[Cell]) -> tuple[bool, int, bool, bool]:
        texts = set(_texts(cells)) - {""}
        score, words_only = sum(map(likeness, texts)), _words_only(texts)
        # A row of data, too, may mention keys; a title is mostly one cell.
        return score > 1 and words_only and len(texts) > 1, score, words_only, not _is_remark(cells)

    ranks = [rank(cells) for _, cells in islice(rows, HEADER_SEARCH)]
    best = max(ranks, default=(False, 0, False, False))
    return (ranks.index(best) if best[1] else 0), best[1]


def read_header(rows: Sequence[Row], likeness: Likeness, at: int | None = None) -> Header:
    """The header, joined with the rows next to it that belong to it. `at` is its known place."""
    if at is not None:
        return Header(_texts(rows[at][1]), at, at)
    first = last = find_header(rows, likeness)[0]
    names = _texts(rows[first][1])
    while last + 2 < len(rows) and last - first + 1 < _MOST_ROWS:
        below = _texts(rows[last + 1][1])
        both = _join(names, below, likeness)
        if not _words_only(below) or _score(both, likeness) <= _score(names, likeness):
            break
        if not any(
            likeness(new) for new, own in zip(both, below, strict=False) if _names(new, own)
        ):
            break  # a row of units, or of data
        names, last = both, last + 1
    while first and last - first + 1 < _MOST_ROWS and rows[first - 1][0] == rows[first][0] - 1:
        above = _texts(rows[first - 1][1])
        both = _join(above, names, likeness)
        is_title = not any(above[1:]) or not _words_only(above)
        if is_title or _is_remark(above) or both[: len(names)] == names:
            break
        if len(set(above) - {""}) == 1 and _score(both, likeness) < _score(names, likeness):
            break
        names, first = both, first - 1
    _refuse_unusable(rows[first : last + 1])
    _refuse_transposed(names, rows[last:], likeness)
    return Header(names, first, last)


def joined(upper: str, lower: str, likeness: Likeness) -> str | None:
    """The key's header that two levels make, such as Fin over Height, or Length over in."""
    group, unit = _split(upper)
    name, own_unit = _split(lower)
    ending = f" [{own_unit or unit}]" if own_unit or unit else ""
    options = [f"{group} {name}{ending}"] if group and name else []
    if name and not own_unit:
        options += [f"{name} [{unit or group}]"]
    if group and not unit:
        options += [f"{group} [{own_unit or name}]"]
    return next((option for option in options if likeness(option) == 2), None)


def _join(upper: list[str], lower: list[str], likeness: Likeness) -> list[str]:
    names, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        # A CSV file cannot merge cells, so a group's name stands over its first column only.
        group = (above or group) if below and above != below else ""
        names.append((group and joined(group, below, likeness)) or below or above)
    return names


def _names(header: str, cell: str) -> bool:
    """Whether a cell gave the header a word of its name, and not just its unit."""
    return bool(word := _split(cell)[0]) and word in _split(header)[0]


def _split(text: str) -> tuple[str, str]:
    found = _BRACKETED.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [str(cell).strip() for cell in cells[:1000]]


def _is_remark(cells: Sequence[Cell]) -> bool:
    return bool(cells) and bool(re.match(r"# ?[^\W\d]", str(cells[0])))


def _words_only(texts: Iterable[str]) -> bool:
    return not any(text.lstrip("+-")[:1].isdigit() for text in texts)


def _score(names: Iterable[str], likeness: Likeness) -> int:
    return sum(likeness(name) == 2 for name in set(names))


def _refuse_unusable(rows: Sequence[Row]) -> None:
    for line, cells in rows:
        for cell in cells:
            if isinstance(cell, Unusable) and cell.text.startswith("="):
                raise InputError(f"line {line}: the header {show(cell.text)} is {cell.reason}")


def _refuse_transposed(names: list[str], rows: Sequence[Row], likeness: Likeness) -> None:
    places = [at for at, name in enumerate(names) if likeness(name) == 2]
    if len(places) == 1:
        [at] = places
        below = {text for _, cells in rows[1:HEADER_SEARCH] for text in _texts(cells[at : at + 1])}
        values_beside = not _words_only(names[at + 1 :])
        if _score(below, likeness) >= 2 - values_beside or (values_beside and not below):
            raise InputError(
                f"the keys run down column {at + 1}, as {show(names[at])} on line {rows[0][0]} "
                "does. Transpose the table, so that each design is a row."
            )
