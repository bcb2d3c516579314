"""The finished rows of a batch, on disk. SQLite commits them whole and keeps a second run out."""

import json
import sqlite3
from collections import Counter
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
# Version 0.1.0 did not record who computed a block. It can still read and extend this table.
_ADD_VERSION = "ALTER TABLE blocks ADD COLUMN version TEXT NOT NULL DEFAULT '0.1.0'"


class Checkpoint:
    """The stored blocks of results. The index of a block holds its row numbers in the table."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def changed(self, inputs: Mapping[str, str]) -> list[str]:
        """Return the names of the inputs that differ from those of the stored rows."""
        found = self._database.execute("SELECT inputs FROM batch").fetchone()
        stored = json.loads(found[0]) if found else inputs
        return [name for name in {**inputs, **stored} if stored.get(name) != inputs.get(name)]

    def rows_done(self) -> list[int]:
        stored = self._database.execute("SELECT rows FROM blocks")
        return [row for (rows,) in stored for row in json.loads(rows)]

    def rows_by_version(self) -> Counter[str]:
        """Count the rows that each version of finwright computed, in the order of their work."""
        counts: Counter[str] = Counter()
        stored = self._database.execute("SELECT version, rows FROM blocks ORDER BY id")
        for version, rows in stored:
            counts[version] += len(json.loads(rows))
        return counts

    def size(self) -> int:
        """Return how many rows the stored batch has to run in all."""
        return int(self._database.execute("SELECT total(size) FROM batch").fetchone()[0])

    def start(self, inputs: Mapping[str, str], size: int) -> None:
        """Forget every stored row."""
        with self._database as database:
            database.execute("DELETE FROM blocks")
            database.execute("DELETE FROM batch")
            database.execute("INSERT INTO batch VALUES (?, ?)", (size, json.dumps(inputs)))

    def add(self, block: pd.DataFrame, version: str) -> None:
        """Store finished rows, which this `version` of finwright computed."""
        numbers = block.select_dtypes("float64")
        columns = {
            name: None if name in numbers else as_objects(column).tolist()
            for name, column in block.items()
        }
        rows = json.dumps(block.index.tolist())
        doubles = numbers.to_numpy("<f8").tobytes(order="F")
        with self._database as database:
            database.execute(
                "INSERT INTO blocks (rows, columns, numbers, version) VALUES (?, ?, ?, ?)",
                (rows, json.dumps(columns), doubles, version),
            )

    def blocks(self) -> list[pd.DataFrame]:
        """Return the blocks of the version that worked last, and then those of earlier ones.

        A table that joins them thus has its columns in that version's order. The blocks of one
        version are in the order of the table, whatever the order they were finished in.
        """
        blocks = []
        for version in reversed(self.rows_by_version()):
            stored = self._database.execute(
                "SELECT rows, columns, numbers FROM blocks WHERE version = ?", (version,)
            )
            of_version = [_read_block(*record) for record in stored]
            blocks += sorted(of_version, key=lambda block: block.index[0])
        return blocks


def _read_block(rows: str, columns: str, numbers: bytes) -> pd.DataFrame:
    index = json.loads(rows)
    float_columns = iter(np.frombuffer(numbers, "<f8").reshape(-1, len(index)))
    table = {}
    for name, cells in json.loads(columns).items():
        table[name] = next(float_columns) if cells is None else cells
    return pd.DataFrame(table, index)


@contextmanager
def open_checkpoint(path: Path) -> Iterator[Checkpoint]:
    """Open or create a checkpoint, and lock other processes out of it until it is closed."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file is in its place" if path.parent.is_file() else error.strerror
        raise InputError(f"{path.parent}: cannot be made ({reason}). Name another --out.") from None
    try:
        with closing(sqlite3.connect(path, timeout=_WAIT_S)) as database:
            database.executescript("BEGIN EXCLUSIVE; PRAGMA locking_mode = EXCLUSIVE; COMMIT;")
            _check_format(database, path)
            _add_version_column(database)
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


def _add_version_column(database: sqlite3.Connection) -> None:
    columns = database.execute("SELECT name FROM pragma_table_info('blocks')").fetchall()
    if ("version",) not in columns:
        database.execute(_ADD_VERSION)
