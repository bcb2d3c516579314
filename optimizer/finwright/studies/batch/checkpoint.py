"""The finished rows of a batch, on disk. SQLite commits them whole and keeps a second run out."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from finwright.inputs.errors import InputError
from finwright.studies.tables.frames import as_objects

FORMAT_VERSION = 1
_APPLICATION = int.from_bytes(b"FINW")
_WAIT_S = 1.0  # for a run that is just ending
# A block's `numbers` are its columns of floats, one after another, as little-endian doubles.
# `columns` is a JSON object of all its columns, in order, with null in the place of those.
_SCHEMA = f"""
BEGIN;
CREATE TABLE batch (size INTEGER NOT NULL, inputs TEXT NOT NULL);
CREATE TABLE blocks (id INTEGER PRIMARY KEY, rows TEXT, columns TEXT, numbers BLOB);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


class Checkpoint:
    """Blocks of results, each indexed by its rows' places in the table."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def changed(self, inputs: Mapping[str, str]) -> list[str]:
        """The names of the inputs that differ from those of the stored rows."""
        found = self._database.execute("SELECT inputs FROM batch").fetchone()
        stored = json.loads(found[0]) if found else inputs
        return [name for name in {**inputs, **stored} if stored.get(name) != inputs.get(name)]

    def rows_done(self) -> list[int]:
        stored = self._database.execute("SELECT rows FROM blocks")
        return [row for (rows,) in stored for row in json.loads(rows)]

    def size(self) -> int:
        """How many rows the stored batch has to run in all."""
        return int(self._database.execute("SELECT total(size) FROM batch").fetchone()[0])

    def start(self, inputs: Mapping[str, str], size: int) -> None:
        """Forget every stored row."""
        with self._database as database:
            database.execute("DELETE FROM blocks")
            database.execute("DELETE FROM batch")
            database.execute("INSERT INTO batch VALUES (?, ?)", (size, json.dumps(inputs)))

    def add(self, block: pd.DataFrame) -> None:
        numbers = block.select_dtypes("float64")
        columns = {
            name: None if name in numbers else as_objects(column).tolist()
            for name, column in block.items()
        }
        stored = json.dumps(block.index.tolist()), json.dumps(columns)
        with self._database as database:
            database.execute(
                "INSERT INTO blocks (rows, columns, numbers) VALUES (?, ?, ?)",
                (*stored, numbers.to_numpy("<f8").tobytes(order="F")),
            )

    def blocks(self) -> list[pd.DataFrame]:
        """In the order of the table, whatever the order they were finished in."""
        blocks = []
        for rows, columns, numbers in self._database.execute(
            "SELECT rows, columns, numbers FROM blocks"
        ):
            index = json.loads(rows)
            floats = iter(np.frombuffer(numbers, "<f8").reshape(-1, len(index)))
            cells = {name: cells or next(floats) for name, cells in json.loads(columns).items()}
            blocks.append(pd.DataFrame(cells, index))
        return sorted(blocks, key=lambda block: block.index[0])


@contextmanager
def open_checkpoint(path: Path) -> Iterator[Checkpoint]:
    """The checkpoint, new or old, for this process alone until the block or the process ends."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file is in its place" if path.parent.is_file() else error.strerror
        raise InputError(f"{path.parent}: cannot be made ({reason}). Name another --out.") from None
    try:
        with closing(sqlite3.connect(path, timeout=_WAIT_S)) as database:
            database.executescript("BEGIN EXCLUSIVE; PRAGMA locking_mode = EXCLUSIVE; COMMIT;")
            _check_format(database, path)
            yield Checkpoint(database)
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY":
            problem = "another batch is running in this folder. Let it end, or name another --out."
        elif isinstance(error, sqlite3.OperationalError):
            problem = f"{error}. Check the folder and the disk, then run the same command again."
        else:
            problem = f"damaged ({error}). Delete it to start again."
        raise InputError(f"{path}: {problem}") from None


def _check_format(database: sqlite3.Connection, path: Path) -> None:
    application, version, schema = (
        database.execute(f"PRAGMA {name}").fetchone()[0]
        for name in ("application_id", "user_version", "schema_version")
    )
    if not schema:
        database.executescript(_SCHEMA)
    elif application != _APPLICATION:
        raise InputError(f"{path}: not a checkpoint of finwright's. Name another --out.")
    elif version > FORMAT_VERSION:
        raise InputError(
            f"{path}: has format {version}, and this finwright reads up to {FORMAT_VERSION}. "
            "Upgrade finwright, or name another --out."
        )
