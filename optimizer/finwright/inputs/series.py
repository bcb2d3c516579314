"""Keys whose value is a list of pairs, written in place or kept in a table file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Points
from finwright.inputs.units import as_typed

_FOLDER = ContextVar("folder", default=Path())
_MAY_READ = ContextVar("may_read", default=True)
_PAIR = re.compile(r"\[([^\[\]]*)\]")


@contextmanager
def files_beside(origin: str) -> Iterator[None]:
    """Within this, a table file is looked for in the folder of the file that names it."""
    token = _FOLDER.set(Path(origin).parent)
    try:
        yield
    finally:
        _FOLDER.reset(token)


@contextmanager
def without_files() -> Iterator[None]:
    """Within this, no table file is opened, whoever names it."""
    token = _MAY_READ.set(False)
    try:
        yield
    finally:
        _MAY_READ.reset(token)


@dataclass(frozen=True, eq=False)
class Series(Key):
    """If it is `rising`, its first column must grow from pair to pair."""

    columns: tuple[Key, ...] = ()
    most: int = 1000
    rising: bool = False

    def read(self, value: object, decimal: str | None = None) -> Points:
        if isinstance(value, str) and value.lstrip().startswith("["):
            value = [
                re.findall(r"[^,;'\"]*[^,;'\"\s][^,;'\"]*", pair) for pair in _PAIR.findall(value)
            ]
        rows = (
            self._from_file(_FOLDER.get() / value)
            if isinstance(value, str)
            else self._from_list(value)
        )
        firsts = [first for first, _ in rows]
        if self.rising and (steps := np.diff(firsts) <= 0).any():
            at = int(steps.argmax())
            raise InputError(
                f"its {self.columns[0].name} goes from {firsts[at]:g} to {firsts[at + 1]:g}. "
                "Put the pairs in rising order, each value once."
            )
        return Points.of(rows)

    def _from_list(self, value: object) -> list[list[float]]:
        first, second = (column.name for column in self.columns)
        pairs = list(map(as_typed, value)) if isinstance(value, list | tuple) else []
        self._refuse_length(len(pairs))
        if not pairs or not all(isinstance(p, list | tuple) and len(p) == 2 for p in pairs):
            raise InputError(
                f"not a list of pairs. Write [[{first}, {second}], [{first}, {second}]]."
            )
        rows: list[list[float]] = []
        for pair in pairs:
            rows.append([])
            for column, cell in zip(self.columns, pair, strict=True):
                try:
                    rows[-1].append(float(column.read(as_typed(cell))))
                except InputError as error:
                    raise InputError(f"{column.name} {show(cell)}: {error}") from None
        return rows

    def _from_file(self, path: Path) -> list[list[float]]:
        if not _MAY_READ.get():
            names = " and ".join(column.name for column in self.columns)
            raise InputError(f"no file is read here. Paste its pairs of {names}, one on each line.")
        from finwright.inputs.tables.pairs import read_pairs

        return read_pairs(path, self.columns, self._refuse_length)

    def _refuse_length(self, count: int) -> None:
        if count > self.most:
            raise InputError(
                f"{count:,} pairs; the limit is {self.most:,}. Average neighbouring ones."
            )
