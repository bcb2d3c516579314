"""What the page holds of a model or a question: values as they were typed, each under its path.

It is a list and not nested objects, because JavaScript would reorder names that are numbers.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from finwright.inputs.document import Document, Parts, by_position, leaves, override
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Points, Table
from finwright.inputs.tolerance import as_plain
from finwright.models.kinds import KINDS

Entry = tuple[Parts, Any]  # a value, or {} for a table that must stay when it is empty

_DEEPEST = 5
OF_KINDS = {"sources", *(marker for kind in KINDS.values() for marker in kind.markers)}


@dataclass(frozen=True)
class Draft:
    """`document` holds an error in the place of each bad value. `dropped` gave way to a change."""

    table: Table
    typed: Document
    document: Document
    dropped: tuple[Parts, ...] = ()

    @property
    def errors(self) -> dict[Parts, str]:
        return {p: str(v) for p, v in leaves(self.document) if isinstance(v, InputError)}

    def after(self, changed: Sequence[Parts]) -> "Draft":
        """Without the keys that the changed ones replace, as with `--set`."""
        before = dict(leaves(self.document))
        valid = {p: before[p] for p in changed if p in before and p not in self.errors}
        document = override(self.document, self.table, valid)
        return replace(self, document=document, dropped=tuple(_missing(self.document, document)))


def read_paths(raw: object) -> list[Parts]:
    if not isinstance(raw, list) or not all(
        isinstance(path, list) and 0 < len(path) <= _DEEPEST and all(type(n) is str for n in path)
        for path in raw
    ):
        raise InputError("The address holds no design that can be read. Start from an example.")
    return list(map(tuple, raw))


def nested(entries: object) -> Document:
    """The tables that a file with these entries would have."""
    pairs: list[Any] = entries if isinstance(entries, list) else [entries]
    paths = read_paths([p[0] if isinstance(p, list) and len(p) == 2 else None for p in pairs])
    tables: Document = {}
    for (*above, name), (_, value) in zip(paths, pairs, strict=True):
        table = tables
        for part in above:
            if not isinstance(table := table.setdefault(part, {}), dict):
                raise InputError(f"{part} is both a value and a table. Start from an example.")
        table[name] = table.get(name, {}) if value == {} else value
    return tables


def entries_of(raw: Mapping[str, Any], table: Table, parts: Parts = ()) -> Iterator[Entry]:
    """Of a file's tables, whose keys are all known. A bad value is kept, as text."""
    for name, value in raw.items():
        member = table.entry if table.named else table.find(name)
        assert member, name
        own = (*parts, name if table.named else member.name)
        if isinstance(member, Key):
            yield own, _plain(value, member)
            continue
        if member.ordered and not isinstance(value, Mapping):
            value = by_position(value, member, own)
        if table.named or not value or (not parts and member.name in OF_KINDS):
            yield own, {}
        yield from entries_of(value, member, own)


def as_lines(points: Points) -> str:
    return "".join(f"{first:.15g}, {second:.15g}\n" for first, second in points.rows)


def _plain(value: object, key: Key) -> object:
    try:
        read = key.read_toleranced(value)
    except InputError:
        is_plain = isinstance(value, str) or (type(value) is float and math.isfinite(value))
        return value if is_plain else str(value)
    return as_lines(read) if isinstance(read, Points) else as_plain(read)


def _missing(before: Document, after: Document, parts: Parts = ()) -> Iterator[Parts]:
    for name, value in before.items():
        if name not in after:
            yield (*parts, name)
        elif isinstance(value, dict):
            yield from _missing(value, after[name], (*parts, name))
