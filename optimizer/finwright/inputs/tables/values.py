"""The cells under a key's header, read with the header's unit and the file's decimal mark."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.numbers import plain_digits
from finwright.inputs.tables.cells import Cell, Number, Unusable
from finwright.inputs.tolerance import as_plain
from finwright.inputs.units import (
    DEGREES,
    Quantity,
    as_typed,
    conversion,
    is_bare,
    split_dimensions,
)

_PLAIN = re.compile(r"-?\d{1,15}(?:([.,])\d*)?", re.ASCII)
_DEGREES = re.compile(rf"\s*(?:{'|'.join(DEGREES)})\s*$", re.IGNORECASE)
_MARKED = re.compile(r"(?<!\d)\d*(?:[.,]\d+)+", re.ASCII)
_BEFORE_EXPONENT = re.compile(r"([.,])\d{3}[eE][-+]?\d", re.ASCII)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)  # a thousand and more, or a fraction


@dataclass(frozen=True)
class Notation:
    """What a file shows of its numbers. Where `doubts_point`, 1.234 is as ambiguous as 1,234."""

    decimal: str | None = None
    doubts_point: bool = False


def notation_of(cells: Iterable[Cell], separator: str) -> Notation:
    """The decimal mark, from those of the cells that can be read in only one way."""
    text = " ".join(cell[:200] for cell in cells if isinstance(cell, str))
    marks = set(_BEFORE_EXPONENT.findall(text)) if "e" in text or "E" in text else set()
    for digits in set(_MARKED.findall(text)):
        found = re.findall("[.,]", digits)
        if len(set(found)) > 1 or (len(found) == 1 and not _EITHER.fullmatch(digits)):
            marks.add(found[-1])
    if len(marks) == 1:
        return Notation(marks.pop())
    return Notation(None, doubts_point=bool(marks) or separator == ";")


@dataclass(frozen=True)
class Heading:
    """The key that a column sets, and the unit of its bare numbers if the header gives one."""

    place: Place
    unit: str = ""

    @property
    def quantities(self) -> list[Quantity]:
        member = self.place.member
        key = member if isinstance(member, Key) else member.members[0]
        assert isinstance(key, Key)
        return [quantity for quantity in (key.quantity, key.other_quantity) if quantity]

    def unit_fault(self) -> str:
        """Why the key cannot be in this unit; empty if it can."""
        faults = []
        for quantity in self.quantities:
            try:
                conversion(self.unit, quantity)
                return ""
            except InputError as error:
                faults.append(str(error))
        if faults or self.unit in ("", "-"):
            return faults[0] if faults else ""
        return f"{self.place.path} has no unit. Leave it out."

    @cached_property
    def _linear(self) -> tuple[float, float] | None:
        """Scale and offset, where a bare number needs nothing else."""
        if isinstance(self.place.member, Key) and self.quantities:
            with suppress(InputError):
                return conversion(self.unit, self.quantities[0])
        return None

    def converted(self, cells: NDArray[Any]) -> NDArray[Any]:
        """Cells that no longer depend on the header's unit. Checking them is left to the solver."""
        if not self.unit or self._linear == (1.0, 0.0):
            return cells
        if self._linear and cells.dtype.kind in "iuf":
            scale, offset = self._linear
            with np.errstate(over="ignore"):
                return np.round(cells.astype(float) * scale + offset, 11)  # 95 °F is exactly 35
        return np.fromiter(map(self._with_unit, cells.tolist()), object, len(cells))

    def read(
        self, cells: Sequence[Cell], notation: Notation
    ) -> tuple[NDArray[Any], dict[Cell, str]]:
        """A file's cells in the key's own unit, and the reason for each cell that has no value."""
        bare = {cell: self._bare(cell, notation) for cell in dict.fromkeys(cells)}
        numbers = self.converted(np.array(list(bare.values()), float)).tolist()
        values, faults = dict(zip(bare, numbers, strict=True)), {}
        for cell in [cell for cell, number in bare.items() if number is None]:
            try:
                values[cell] = self._value(cell, notation)
            except InputError as error:
                values[cell], faults[cell] = None, str(error)
        numeric = all(type(value) in (float, int, type(None)) for value in values.values())
        column = np.fromiter(map(values.__getitem__, cells), object, len(cells))
        return column.astype(float) if numeric else column, faults

    def _bare(self, cell: Cell, notation: Notation) -> float | None:
        """The quick way for most cells: a number with no unit and no doubt about it."""
        if self._linear and isinstance(cell, Number) and not cell.unit:
            return cell.value
        if self._linear and isinstance(cell, str) and (plain := _PLAIN.fullmatch(cell)):
            mark = None if notation.doubts_point else notation.decimal or "."
            return float(cell.replace(",", ".")) if plain[1] in (None, mark) else None
        return None

    def _value(self, cell: Cell, notation: Notation) -> Any:
        if isinstance(cell, Unusable):
            raise InputError(
                f"{self.place.path} = {show(cell.text)}: {cell.reason}", path=self.place.parts
            )
        if isinstance(cell, Number):
            return self.place.read(self._with_unit(f"{cell.value:.15g} {cell.unit}".strip()), ".")
        text = cell.strip().removeprefix("'")  # a spreadsheet's mark for text
        text = plain_digits(text) if self.quantities and len(text) < 200 else text
        if not text:
            return None
        for digits in _MARKED.findall(text[:200]) if notation.doubts_point else ():
            if "." in digits and _EITHER.fullmatch(digits) and self.quantities:
                raise InputError(
                    f"{self.place.path} = {show(text)}: the point is ambiguous in this file. "
                    f"Write {digits.replace('.', '')} or {digits}0.",
                    path=self.place.parts,
                )
        return self.place.read_toleranced(self._with_unit(text), notation.decimal)

    def _with_unit(self, cell: object) -> object:
        """A cell's own unit goes before the header's."""
        cell = as_typed(cell)
        if not self.unit or not self.quantities or cell is None or cell != cell:
            return cell
        if isinstance(cell, list | tuple):
            return list(map(self._with_unit, cell))
        text = f"{cell:.12g}" if type(cell) is float else str(as_plain(cell))
        if not isinstance(self.place.member, Key) and len(sides := split_dimensions(text)) > 1:
            return self._with_unit(sides)
        return f"{_DEGREES.sub('', text)} {self.unit}" if is_bare(text) else cell
