"""How a model kind reads its description: one table at a time, as SI arrays."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.inputs.document import Document, Parts, leaves
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Points, Table, Value
from finwright.inputs.series import Series

# A message about one design. Its argument picks that design's value out of an array.
Message = Callable[[Callable[[Array], float]], str]


@dataclass(frozen=True)
class RowMessage:
    """What holds for some designs of a batch. The words are only made for those who ask."""

    where: Mask
    message: Message

    def about(self, row: int) -> str:
        return self.message(lambda values: float(values[row if len(values) > 1 else 0]))


class Refusal(Exception):
    """Some designs cannot be solved; the others are tried again without them."""

    def __init__(self, reason: RowMessage, path: Parts) -> None:
        self.reason, self.path = reason, path


class Caveat(NamedTuple):
    """What the first line of an answer must say, as a clause that can follow "but".

    The real product `may_be` worse or better than the result, by more than the likely error
    covers. With None, the clause is only a remark and does not change the verdict.
    """

    reason: RowMessage
    may_be: Literal["worse", "better"] | None


@dataclass
class Log:
    """What reading and solving one batch has turned up."""

    warnings: list[tuple[str, RowMessage]] = field(default_factory=list)
    caveats: list[Caveat] = field(default_factory=list)
    assumed: dict[str, Value] = field(default_factory=dict)
    read: set[Parts] = field(default_factory=set)

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Drop what is found in a state that the user is not shown."""
        warnings, caveats = len(self.warnings), len(self.caveats)
        yield
        del self.warnings[warnings:]
        del self.caveats[caveats:]


@dataclass(frozen=True)
class Choice:
    """A name for each design, as its place among `names`."""

    names: tuple[str, ...]
    places: NDArray[np.intp]

    def lookup(self, number_of: Callable[[str], float]) -> Array:
        """The number that each design's name stands for."""
        numbers = np.array([number_of(name) for name in self.names], float)
        return numbers[:1] if len(set(numbers.tolist())) == 1 else numbers[self.places]

    def name(self, at: Callable[[Any], float]) -> str:
        """One design's name, within a `Message`."""
        return self.names[int(at(self.places))]


class Section:
    """One table of a batch of designs. Numbers and choices vary by design; text does not.

    Defaults that are read are logged as assumed. A given key that is never read is refused.
    """

    def __init__(self, values: Document, table: Table, log: Log, parts: Parts = ()) -> None:
        self._values, self._table, self._log, self._parts = values, table, log, parts

    def path(self, name: str = "") -> str:
        return ".".join(self._path_of(name))

    def error(self, message: str, key: str = "") -> InputError:
        """Make the error of one of its keys, or else of this table, for all designs."""
        return InputError(message, path=self._path_of(key))

    def has(self, name: str) -> bool:
        return name in self._values

    def declares(self, name: str) -> bool:
        return self._table.find(name) is not None

    def given(self, name: str, default: Any) -> Any:
        """Give a single design's value as its file has it, or else `default`."""
        return self._values.get(name, default)

    def all_given(self) -> dict[str, Any]:
        return dict(self._values)

    def is_text(self, name: str) -> bool:
        return isinstance(self._values.get(name), str | Choice)

    def table(self, name: str) -> "Section":
        """A table within this one; empty if it was not given."""
        member = self._table.find(name)
        assert isinstance(member, Table), name
        return Section(self._values.get(name, {}), member, self._log, (*self._parts, name))

    def entries(self) -> dict[str, "Section"]:
        """The entries of a named table, in file order."""
        return {
            name: Section(values, self._table.entry, self._log, (*self._parts, name))
            for name, values in self._values.items()
        }

    def text(self, name: str, default: str | None = None) -> str:
        assert not self._table.key(name).tabulated, name
        return str(self._value(name, default))

    def names(self, name: str) -> list[str]:
        """Give the options that a key of several names holds."""
        return self.text(name).split(", ")

    def points(self, name: str) -> Array:
        """The two columns of a series, in SI. All designs share them."""
        key, value = self._table.key(name), self._value(name, None)
        assert isinstance(key, Series)
        assert isinstance(value, Points)
        if notes := " ".join(note[0].upper() + note[1:] for note in value.notes):
            self.warn("table_note", np.ones(1, bool), lambda _: f"{self.path(name)}: {notes}")
        scales = [[column.quantity.scale] for column in key.columns if column.quantity]
        return np.array(value.rows).T * scales

    def choice(self, name: str) -> Choice:
        """The names of a tabulated key."""
        value = self._value(name, None)
        return value if isinstance(value, Choice) else Choice((str(value),), np.zeros(1, np.intp))

    def number(self, name: str, default: float | None = None) -> Array:
        """A key's values in SI. `default`, in the key's own unit, replaces the declared one."""
        key = self._table.key(name)
        assert key.quantity
        quantity = key.quantity
        values = np.atleast_1d(np.asarray(self._value(name, default), dtype=float))
        if key.usual and self.has(name):
            self.warn(
                "unusual_value",
                ((values < key.usual[0]) | (values > key.usual[1])) & (values != 0),
                lambda at: (
                    f"{self.path(name)} = {quantity.format(at(values))} is unusual."
                    f"{key.unit_hint(at(values))}"
                ),
            )
        scaled = values * quantity.scale if quantity.scale != 1 else values
        return scaled + quantity.offset if quantity.offset else scaled

    def number_or(self, name: str, fallback: Array | float) -> Array:
        """A key's values in SI, or else `fallback` (SI), which follows from other keys."""
        if self.has(name):
            return self.number(name)
        self._log.read.add((*self._parts, name))
        return np.atleast_1d(np.asarray(fallback, dtype=float))

    def allow(self, name: str) -> None:
        """Let a key be given, though its value is not needed."""
        if self.has(name):
            self._log.read.update(
                parts for parts, _ in leaves({name: self._values[name]}, self._parts)
            )

    def unused(self, name: str, reason: str, where: Mask | None = None) -> None:
        """Let a key be given, and warn that it has no effect in these designs, or in all."""
        if self.has(name):
            self.allow(name)
            where = np.ones(1, bool) if where is None else where
            self.warn("unused", where, lambda _: f"{self.path(name)} is not used, since {reason}.")

    def assume(self, name: str, value: Value) -> None:
        self._log.assumed[self.path(name)] = value

    def refuse(self, where: Mask, message: Message, key: str = "") -> None:
        """Give these designs an input error. Code after this call sees only the others."""
        if where.any():
            raise Refusal(RowMessage(where, message), self._path_of(key))

    def warn(self, code: str, where: Mask, message: Message) -> None:
        if where.any():
            self._log.warnings.append((code, RowMessage(where, message)))

    def caveat(
        self, where: Mask, clause: Message, may_be: Literal["worse", "better"] | None
    ) -> None:
        """Put a clause into the first line of these designs' answers. See `Caveat`."""
        if where.any():
            self._log.caveats.append(Caveat(RowMessage(where, clause), may_be))

    def warn_outside(
        self, code: str, what: str, values: Array, low: float, high: float, *, of: str
    ) -> None:
        """Warn where `values` leave a range; `of` says whose, as in "validated against CFD"."""
        self.warn(
            code,
            (values < low) | (values > high),
            lambda at: f"{what} is {at(values):.4g}, outside the range {of}: {low:g} to {high:g}.",
        )

    def refuse_unread(self) -> None:
        """No key is dropped in silence."""
        for parts, _ in leaves(self._values, self._parts):
            if parts not in self._log.read:
                used = sorted(read[-1] for read in self._log.read if read[:-1] == parts[:-1])
                others = f" Keys that apply here: {', '.join(used)}." if used else ""
                raise InputError(
                    f"{'.'.join(parts)} does not apply here. Remove it.{others}", path=parts
                )

    def _path_of(self, key: str) -> Parts:
        return (*self._parts, key) if key else self._parts

    def _value(self, name: str, default: Value | None) -> object:
        self._log.read.add((*self._parts, name))
        if name in self._values:
            return self._values[name]
        key = self._table.key(name)
        value = key.default if default is None else default
        if value is None:
            raise self.error(f"{self.path(name)} is missing. Add it ({key.help}).", name)
        self.assume(name, value)
        return value
