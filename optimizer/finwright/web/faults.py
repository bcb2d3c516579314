"""An error as the page shows it: at its field, and in the words of the form."""

import re
from collections.abc import Iterator, Sequence

from finwright.inputs.document import Parts
from finwright.inputs.errors import InputError
from finwright.web.forms import Json, label_of

_TABLE = re.compile(r"(?:an? )?\[([a-z_]+(?:\.[a-z_]+)*)(\.NAME)?\]")
_TABLE_TO_ADD = re.compile(rf"\b[Aa]dd {_TABLE.pattern}")
_KEY = re.compile(
    r"\b(?:environment|heatsink|enclosure|pcb|boards|fan|time|sources|nodes|paths)(?:\.[\w-]+)+"
    r"|(?<![\w'.])[a-z]+(?:_[a-z]+)+(?![\w'])"
)
_FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)")
_PARTS = {
    "heatsink": "heat sink",
    "pcb": "circuit board",
    "sources": "source",
    "nodes": "node",
    "paths": "path",
}


def in_words(path: Parts | None, message: str) -> Json:
    """Give an error with the labels of fields in the place of keys and tables.

    If its remedy is to add a table, `missing` describes a button that adds it.
    """
    missing = None
    if table := _TABLE_TO_ADD.search(message):
        parts = table[1].split(".")
        missing = {"path": parts, "is_named": bool(table[2]), "label": f"Add {_part(table)}"}
    message = _KEY.sub(_label, _TABLE.sub(_part, message))
    message = re.sub(r' = "([^"]*)"', r" set to \1", message).replace("” = ", "” is ")
    return {"path": path, "message": without_flags(message), "missing": missing}


def without_flags(text: str) -> str:
    """Put the label of a field in the place of each flag."""
    return _FLAG.sub(lambda flag: f"“{label_of(flag[1].replace('-', '_'))}”", text)


def _part(table: re.Match[str]) -> str:
    name = table[1].split(".")[-1]
    name = _PARTS.get(name, name)
    return name if name.endswith("s") else f"a{'n' * (name[0] in 'aeiou')} {name}"


def _label(key: re.Match[str]) -> str:
    *tables, name = key[0].split(".")
    if tables and tables[0] in ("sources", "nodes", "paths"):
        return name if len(tables) == 1 else f"{tables[1]}: “{label_of(name)}”"
    return f"“{label_of(_PARTS.get(name, name))}”"


def fault(error: InputError, groups: list[Json], changed: Sequence[Parts]) -> Json:
    """Place an error at the field of its key.

    An error of a whole table goes to the field that was changed last in that table. If there is
    none, or the error has no path, it goes to the field that was changed last of all.
    """
    latest_first = list(reversed(changed))
    in_its_table = [path for path in latest_first if _is_within(path, error.path)]
    fields = list(_field_paths(groups))
    for path in (error.path, *in_its_table, *latest_first):
        for field in fields:
            if _is_within(path, field):  # the sides of a size share one field
                return in_words(field, str(error))
    return in_words(None, str(error))


def _is_within(path: Parts, outer: Parts) -> bool:
    return path[: len(outer)] == outer


def _field_paths(groups: list[Json]) -> Iterator[Parts]:
    for group in groups:
        yield from (field["path"] for field in group["fields"])
        yield from _field_paths(group["groups"])
