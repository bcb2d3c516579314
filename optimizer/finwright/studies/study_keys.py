"""Reading the keys and tables of a study file."""

from collections.abc import Mapping
from typing import Any

from finwright.inputs.document import ENTRY_LIMIT
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import suggest
from finwright.inputs.keys import Key, Table, fold
from finwright.inputs.units import as_typed


def read_key(key: Key, value: object, label: str) -> Any:
    """A checked value; the error names `label`."""
    try:
        return key.read(as_typed(value))
    except InputError as error:
        raise InputError(f"{label} = {show(value)}: {error}") from None


def members(
    raw: object, table: Table, label: str, homes: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """The items of a table under their declared names. `homes` answers misplaced keys."""
    found = {}
    for name, value in as_table(raw, label).items():
        path = f"{label}.{name}" if label else show(name)
        if (member := table.find(str(name))) is None:
            remedy = suggest(str(name), [known.name for known in table.members])
            remedy = (homes or {}).get(fold(str(name)), remedy)
            raise InputError(f"{path}: unknown key. {remedy}")
        if member.name in found:
            raise InputError(f"{path} is given twice. Remove one.")
        found[member.name] = value
    return found


def as_table(raw: object, label: str) -> Mapping[Any, Any]:
    if not isinstance(raw, Mapping):
        raise InputError(f"{label} = {show(raw)}: not a table. Write [{label}].")
    if len(raw) > ENTRY_LIMIT:
        raise InputError(f"{label or 'the study'}: {len(raw)} entries; the limit is {ENTRY_LIMIT}.")
    return raw
