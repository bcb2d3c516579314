"""Reading the keys and tables of a study file."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from finwright.inputs.document import ENTRY_LIMIT, Parts
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import Key, Table, fold
from finwright.inputs.units import as_typed


def read_key(key: Key, value: object, path: Parts) -> Any:
    """Return the checked value of the key at this path."""
    try:
        return key.read(as_typed(value))
    except InputError as error:
        raise InputError(f"{'.'.join(path)} = {show(value)}: {error}", path=path) from None


def members(
    raw: object, table: Table, path: Parts, misplaced: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """Return the items of the table at this path, under their declared names.

    `misplaced` has the remedy for each key that belongs in another table.
    """
    found = {}
    for written, value in as_table(raw, path).items():
        name = str(written)
        label = ".".join((*path, name)) if path else show(written)
        member = table.find(name)
        if member is None:
            if misplaced and fold(name) in misplaced:
                remedy = misplaced[fold(name)]
            else:
                remedy = suggest(name, [known.name for known in table.members])
            raise InputError(f"{label}: unknown key. {remedy}", path=(*path, name))
        if member.name in found:
            raise InputError(f"{label} is given twice. Remove one.", path=(*path, member.name))
        found[member.name] = value
    return found


def as_table(raw: object, path: Parts) -> Mapping[Any, Any]:
    """Check that the value at this path is a table of a reasonable size."""
    label = ".".join(path)
    if not isinstance(raw, Mapping):
        raise InputError(f"{label} = {show(raw)}: not a table. Write [{label}].", path=path)
    if len(raw) > ENTRY_LIMIT:
        raise InputError(
            f"{label or 'the study'}: {len(raw)} entries; the limit is {ENTRY_LIMIT}.", path=path
        )
    return raw


@contextmanager
def errors_in(table: Parts) -> Iterator[None]:
    """Put a table of the study before the message and the path of any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"[{'.'.join(table)}]: {error}", path=(*table, *error.path)) from None


@contextmanager
def errors_at(path: Parts, label: str) -> Iterator[None]:
    """Make any input error one of the key at this path, and put `label` before its message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}", path=path) from None
