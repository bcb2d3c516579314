"""Keys whose value is a list of pairs, written in place or kept in a table file."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Points
from finwright.inputs.pairs import (
    NO_HEADER,
    Pairs,
    as_curve,
    as_logged_steps,
    as_typed_steps,
    refuse_out_of_range,
    without_noise,
)
from finwright.inputs.tables.cells import RowLimit
from finwright.inputs.text import read_bytes
from finwright.inputs.toml_file import BACKSLASH
from finwright.inputs.units import TIME, as_typed

_FOLDER = ContextVar("folder", default=Path())
_MAY_READ = ContextVar("may_read", default=True)
_NAMED_FILES: ContextVar[list[Path] | None] = ContextVar("named_files", default=None)

_CELL = re.compile(r"[^,;'\"]*[^,;'\"\s][^,;'\"]*")
_PAIR = re.compile(r"\[([^\[\]]*)\]")
_BRACKETED_HEADER = re.compile(r"\s*\[[^\W\d]")  # as in [s],[W]
_FILE_ENDING = re.compile(r"\.(?:csv|tsv|txt|dat|log|xlsx?)$", re.IGNORECASE)
_TOO_MANY = "Average neighbouring ones."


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


@contextmanager
def named_files() -> Iterator[list[Path]]:
    """Collect the table files that are named within this, so that no output replaces one."""
    files: list[Path] = []
    token = _NAMED_FILES.set(files)
    try:
        yield files
    finally:
        _NAMED_FILES.reset(token)


@dataclass(frozen=True, eq=False)
class Series(Key):
    """If it is `rising`, its first column grows from pair to pair.

    Over time that makes it a profile of steps, and over anything else a curve. A note asks about
    the unit of a column whose highest value is below its `usual` ones.
    """

    columns: tuple[Key, ...] = ()
    most: int = 1000
    rising: bool = False

    def read(self, value: object, decimal: str | None = None) -> Points:
        if isinstance(value, Points):  # it was read before, as a study's case is
            return value
        pairs = self._from_text(value) if isinstance(value, str) else self._from_list(value)
        rows = np.column_stack([pairs.first, pairs.second]).tolist()
        return Points.of(rows, (*pairs.notes, *self._on_low_values(pairs)))

    @property
    def _is_profile(self) -> bool:
        return self.rising and self.columns[0].quantity is TIME

    def _from_list(self, value: object) -> Pairs:
        listed = list(map(as_typed, value)) if isinstance(value, list | tuple) else []
        self._refuse_length(len(listed))
        are_pairs = all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in listed)
        if not listed or not are_pairs:
            raise self._not_pairs()
        first, second = np.array([self._read_pair(pair) for pair in listed]).T
        if self._is_profile:
            return as_typed_steps(Pairs(first, second))
        if self.rising:
            return as_curve(Pairs(first, second), self.columns[0])
        return Pairs(first, second)

    def _read_pair(self, pair: list[object]) -> list[float]:
        numbers = []
        for column, cell in zip(self.columns, pair, strict=True):
            try:
                numbers.append(float(column.read(as_typed(cell))))
            except InputError as error:
                raise InputError(f"{column.name} {show(cell)}: {error}") from None
        return numbers

    def _from_text(self, text: str) -> Pairs:
        """Read a list in brackets, a table that was pasted, or the file that the text names."""
        if text.lstrip().startswith("[") and not _BRACKETED_HEADER.match(text):
            return self._from_brackets(text)
        if _FILE_ENDING.search(text) and not text.isprintable():
            raise InputError(
                rf"not a file's name, since \n is a line break and \t a tab. {BACKSLASH}"
            )
        if "\n" not in text:
            return self._from_file(text)
        if not re.match(r"\s*[-+.\d]", text):
            return self._from_table(text.encode(errors="replace"), "the table")
        lines = [line for line in text.splitlines() if line.strip()]
        self._refuse_length(len(lines))
        if ":" not in text and "\t" not in text and ";" not in text:
            return self._from_list([_cells(line) for line in lines])
        # A spreadsheet's or a logger's rows, whose columns the user has put in our order.
        pasted = self._from_table(text.encode(errors="replace"), "the table")
        return replace(pasted, notes=tuple(note for note in pasted.notes if note != NO_HEADER))

    def _from_brackets(self, text: str) -> Pairs:
        between_pairs = re.sub(r"[\s,;]", "", _PAIR.sub("", text))
        if between_pairs not in ("", "[]"):
            raise self._not_pairs()
        return self._from_list([_CELL.findall(pair) for pair in _PAIR.findall(text)])

    def _from_file(self, name: str) -> Pairs:
        from finwright.inputs.tables.file import SIZE_LIMIT

        if not _MAY_READ.get():
            raise InputError("no file is read here. Paste the table itself.")
        path = _FOLDER.get() / name
        if not os.path.exists(path):  # a model saved on Windows may part folders with backslashes
            path = _FOLDER.get() / name.replace("\\", "/")
        if (files := _NAMED_FILES.get()) is not None:
            files.append(path)
        return self._from_table(read_bytes(path, limit=SIZE_LIMIT), str(path))

    def _from_table(self, data: bytes, name: str) -> Pairs:
        from finwright.inputs.tables.pairs import read_pairs

        pairs = read_pairs(data, name, self.columns, RowLimit(self.most, _TOO_MANY))
        self._refuse_length(len(pairs.first))
        if self.rising:
            pairs = without_noise(pairs, self.columns)
        if self._is_profile:
            pairs = as_logged_steps(pairs, longest=self.columns[0].bounds[1])
        elif self.rising:
            pairs = as_curve(pairs, self.columns[0])
        refuse_out_of_range(pairs, self.columns)
        return pairs

    def _on_low_values(self, pairs: Pairs) -> Iterator[str]:
        for column, numbers in zip(self.columns, (pairs.first, pairs.second), strict=True):
            assert column.quantity
            if column.usual and numbers.max() < column.usual[0]:
                yield (
                    f"a highest {column.name} of {column.quantity.format(numbers.max())} is "
                    "unusually low. Is it in another unit?"
                )

    def _not_pairs(self) -> InputError:
        pair = f"[{', '.join(column.name for column in self.columns)}]"
        return InputError(f"not a list of pairs. Write [{pair}, {pair}].")

    def _refuse_length(self, count: int) -> None:
        if count > self.most:
            raise InputError(f"{count:,} pairs; the limit is {self.most:,}. {_TOO_MANY}")


def _cells(line: str) -> list[str]:
    """A comma parts the cells only if nothing else does, since it may be a decimal mark."""
    for separator in (r",\s", r"\s(?=[-+.\d])", ","):
        if len(cells := re.split(separator, line.strip())) > 1:
            break
    return cells
