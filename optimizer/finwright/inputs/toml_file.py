"""TOML files, with syntax errors that say what to type."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from finwright.inputs.errors import InputError, show
from finwright.inputs.text import decode, read_bytes

SIZE_LIMIT = 1_000_000
BACKSLASH = "In double quotes, a backslash starts a special character. Write / in its place."


def read_file_or_dict(source: object, what: str) -> tuple[dict[str, Any], str, tuple[str, ...]]:
    """Its tables, the file's name for messages (a dict has none), and notes on the reading."""
    if isinstance(source, str | os.PathLike):
        tables, notes = read_toml(Path(source))
        return tables, str(source), notes
    if isinstance(source, Mapping):
        return dict(source), "", ()
    raise InputError(f"{show(source)} is not a {what}. Give a path or a dict.")


def read_toml(path: Path) -> tuple[dict[str, Any], tuple[str, ...]]:
    if path.suffix.lower() in (".csv", ".xlsx"):
        raise InputError(f"{path}: a table, not a TOML file. Use finwright batch for tables.")
    return parse_toml(read_bytes(path, limit=SIZE_LIMIT), str(path))


def parse_toml(data: bytes, path: str) -> tuple[dict[str, Any], tuple[str, ...]]:
    """Its tables, and notes on the reading. `path` only names it in messages."""
    text, guess = decode(data, path)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {_explain(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: a value is too long or too deeply nested. Remove it.") from None
    # The signs of units are the same in the common code pages, and comments do not matter.
    if guess and re.search(r"[^\x00-\x7f°²³µ·×±\xa0]", repr(tables)):
        return tables, (f"{path}: {guess}. If a name looks wrong, save the file as UTF-8.",)
    return tables, ()


def _explain(error: str, text: str) -> str:
    place = re.search(r" \(at (?:line (\d+).*|end of document)\)", error)
    lines = text.split("\n")
    number = int(place[1]) if place and place[1] else len(lines)
    line = lines[number - 1].strip()
    key, equals, value = (part.strip() for part in line.split("#")[0].partition("="))
    if re.search("[“”„‘’\u00a0]", line):
        remedy = 'Use straight quotes (") and plain spaces.'
    elif "\\" in value and value[0] == '"':
        remedy = BACKSLASH
    elif "overwrite" in error or "twice" in error:
        remedy = "Give each key and table once."
    elif equals and value and value[0] not in "\"'[{":
        remedy = f'Put a unit, a name or a decimal comma in quotes: {key[:40]} = "{value[:40]}".'
    else:
        remedy = "Write key = value or [table], and start a comment with #."
    reason = error[: place.start()] if place else error
    return f"line {number}, {show(line)}, is not valid TOML ({reason}). {remedy}"
