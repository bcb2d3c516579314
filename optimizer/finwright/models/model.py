"""A model: one checked description of a product."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from finwright.inputs.document import (
    Document,
    Place,
    as_written,
    check,
    leaves,
    locate,
    override,
    refuse_bad_values,
)
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import nearest
from finwright.inputs.keys import Key, Table, Value, fold
from finwright.inputs.series import files_beside
from finwright.inputs.tolerance import as_plain
from finwright.inputs.toml_file import read_file_or_dict
from finwright.models.kinds import KINDS

_MOUNTINGS = ("heatsink", "pcb")


@dataclass(frozen=True)
class Model:
    """One checked description of a product, as `load_model` returns it. It never changes.

    Attributes
    ----------
    kind : {"heatsink", "pcb", "part", "boards", "enclosure", "network"}

    Notes
    -----
    Only `kind`, `with_values` and `to_dict` are public.
    """

    kind: str
    document: Document = field(repr=False)
    origin: str = ""
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def with_values(self, values: Mapping[str, object]) -> "Model":
        """Make a copy with other values, as ``--set`` does.

        Parameters
        ----------
        values : dict
            By dotted path, such as ``{"heatsink.length": "4 in"}``. Bare numbers are in mm, °C, W
            and K/W.

        Returns
        -------
        Model
        """
        model = self.ready_for(values)
        places = {model.locate(path): value for path, value in values.items()}
        changes = {place.parts: place.read_toleranced(value) for place, value in places.items()}
        return replace(model, document=override(model.document, model.schema, changes))

    def ready_for(self, paths: Iterable[str]) -> "Model":
        """Give a model of bare parts the sink or the board that these paths describe."""
        tables = {fold(path.split(".")[0]) for path in paths}
        added: Document = {marker: {} for marker in _MOUNTINGS if marker in tables}
        if KINDS[self.kind].markers or not added:
            return self
        return read_leniently(self.to_dict() | added, self.origin, self.notes)

    def to_dict(self) -> dict[str, Any]:
        """Give the model in the shape of its file.

        Returns
        -------
        dict
            The given keys only, with bare numbers in mm, °C, W and K/W.
        """
        return as_written(self.document, self.schema)

    @property
    def schema(self) -> Table:
        return KINDS[self.kind].schema

    def locate(self, path: str) -> Place:
        """The key that a dotted path names, whatever its letter case."""
        with _naming_other_kinds(self.kind):
            return locate(path, self.schema, self.document)

    def given(self) -> dict[str, Value]:
        """The values that were given, by dotted path."""
        return {".".join(parts): value for parts, value in leaves(self.document)}

    def as_given(self) -> dict[str, object]:
        """Give the values of `given` with their tolerances, as JSON can hold them."""
        return {path: as_plain(value) for path, value in self.given().items()}


ModelSource = Model | Mapping[str, Any] | str | os.PathLike[str]


def read_model(source: ModelSource, change: Callable[[Model], Model] | None = None) -> Model:
    """A model whose values are each valid. Whether they fit together shows when it is solved.

    A bad value does no harm if `change` replaces it.
    """
    if isinstance(source, Model):
        return source
    model = read_leniently(*read_file_or_dict(source, "model"))
    model = change(model) if change else model
    with errors_from(model.origin):
        refuse_bad_values(model.document)
    return model


def read_leniently(raw: Mapping[str, Any], origin: str = "", notes: tuple[str, ...] = ()) -> Model:
    """A model whose document holds an error in the place of each bad value."""
    with errors_from(origin), files_beside(origin):
        kind = _kind_of([str(name) for name in raw])
        with _naming_other_kinds(kind):
            return Model(kind, check(raw, KINDS[kind].schema), origin, notes)


@contextmanager
def errors_from(origin: str) -> Iterator[None]:
    """Put the file's name before any input error."""
    try:
        yield
    except InputError as error:
        message = f"{origin}: {error}" if origin else str(error)
        raise InputError(message, path=error.path) from None


@contextmanager
def _naming_other_kinds(own: str) -> Iterator[None]:
    """Refuse by name a key or a table that only other kinds of model have."""
    try:
        yield
    except InputError as error:
        kind = KINDS[own]
        known = _declared_length(kind.schema, error.path)
        foreign = error.path[: known + 1]
        takers = [
            other.help
            for other in KINDS.values()
            if _declared_length(other.schema, foreign) > known
        ]
        is_misplaced = known == 0 and any(
            set(foreign) & set(path.split(".")) for path in kind.schema.paths()
        )
        if is_misplaced or not takers:
            raise
        name = f"[{foreign[0]}]" if known == 0 else ".".join(foreign)
        message = (
            f"{name} is not modelled for {kind.help}, only for {' or '.join(takers)}. Remove it."
        )
        raise InputError(message, path=foreign) from None


def _declared_length(table: Table, path: Sequence[str]) -> int:
    """Count the words at the start of a path that a schema declares."""
    member: Key | Table | None = table
    for count, word in enumerate(path):
        if isinstance(member, Table):
            member = member.entry if member.named else member.find(word)
            if member is not None:
                continue
        return count
    return len(path)


def _kind_of(tables: list[str]) -> str:
    markers = {marker: kind.name for kind in KINDS.values() for marker in kind.markers}
    found = {markers[fold(name)]: name for name in tables if fold(name) in markers}
    if len(found) == 1:
        return next(iter(found))
    if found:
        raise InputError(f"[{'] and ['.join(found.values())}] in one model. Keep one of them.")
    if "vary" in map(fold, tables):
        raise InputError("this is a study, not a model. Use optimize or sweep.")
    if "sources" in map(fold, tables) and all(map(_is_table_of_a_kind, tables)):
        return next(kind.name for kind in KINDS.values() if not kind.markers)
    for name in tables:
        if matches := nearest(name, markers):
            raise InputError(f"{show(name)}: unknown table. Did you mean [{matches[0]}]?")
    raise InputError(
        f"no [{'], ['.join(markers)}] table. `finwright new heatsink` prints a model to start from."
    )


def _is_table_of_a_kind(name: str) -> bool:
    return any(kind.schema.find(name) for kind in KINDS.values())
