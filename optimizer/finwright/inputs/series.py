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
from finwright.inputs.text import read_bytes
from finwright.inputs.units import as_typed

_FOLDER = ContextVar("folder", default=Path())
_MAY_READ = ContextVar("may_read", default=True)
_CELL = re.compile(r"[^,;'\"]*[^,;'\"\s][^,;'\"]*")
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
        rows = self._from_text(value) if isinstance(value, str) else self._from_list(value)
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

    def _from_text(self, text: str) -> list[list[float]]:
        """A list in brackets, lines as a spreadsheet copies them, or the name of a file."""
        if text.lstrip().startswith("["):
            return self._from_list([_CELL.findall(pair) for pair in _PAIR.findall(text)])
        if "\n" in text and re.match(r"\s*[-+.\d]", text):
            return self._from_list([_cells(line) for line in text.splitlines() if line.strip()])
        from finwright.inputs.tables.file import SIZE_LIMIT
        from finwright.inputs.tables.pairs import read_pairs

        if "\n" in text:
            data, name = text.encode(errors="replace"), "the table"
        elif _MAY_READ.get():
            path = _FOLDER.get() / text
            data, name = read_bytes(path, limit=SIZE_LIMIT), str(path)
        else:
            raise InputError("no file is read here. Paste the table itself.")
        return read_pairs(data, name, self.columns, self._refuse_length)

    def _refuse_length(self, count: int) -> None:
        if count > self.most:
            raise InputError(
                f"{count:,} pairs; the limit is {self.most:,}. Average neighbouring ones."
            )


def _cells(line: str) -> list[str]:
    """A comma parts the cells only if nothing else does, since it may be a decimal mark."""
    for separator in (r"[\t;]", r",\s", r"\s(?=[-+.\d])", ","):
        if len(cells := re.split(separator, line.strip())) > 1:
            break
    return cells
