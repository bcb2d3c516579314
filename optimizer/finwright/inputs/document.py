"""Nested tables of values: checked against their declaration, and changed by dotted path."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import is_slip, nearest, suggest
from finwright.inputs.keys import Key, Points, Table, fold
from finwright.inputs.tolerance import as_plain
from finwright.inputs.units import as_typed, split_dimensions

Document = dict[str, Any]
Parts = tuple[str, ...]
ENTRY_LIMIT = 200
# A key of such a name in one table says nothing of another: a source's count is not that of vias.
_OF_ANY_TABLE = {"count", "length", "width", "height", "thickness", "area", "size", "position"}
_COUNTS = {"count", "quantity", "qty", "number"}


@dataclass(frozen=True)
class Place:
    """Where a dotted path leads: to a key, or to an ordered table such as a size."""

    parts: Parts
    member: Key | Table

    @property
    def path(self) -> str:
        return ".".join(self.parts)

    def overlaps(self, other: "Place") -> bool:
        """Whether they are the same key, or a pair and one of its sides."""
        return all(a == b for a, b in zip(self.parts, other.parts, strict=False))

    def read(self, value: object, decimal: str | None = None) -> Any:
        """The checked value; the error names the path and the value."""
        return _read(value, self.member, self.parts, decimal)

    def read_toleranced(self, value: object, decimal: str | None = None) -> Any:
        """Read a value for a model, whose numbers may have tolerances."""
        return _read(value, self.member, self.parts, decimal, tolerant=True)


class _UnknownKey(InputError):
    def __init__(self, label: str, name: str, remedy: str, path: Parts) -> None:
        super().__init__(f"{label}: unknown key. {remedy}", path=path)
        self.label, self.name = label, name


def check(raw: object, table: Table) -> Document:
    """`raw` with declared names, and with numbers in their keys' own units.

    A bad value is kept as its error, since an override may replace it. Then `refuse_bad_values`.
    """
    try:
        return _read(raw, table, (), None, patient=True, tolerant=True)
    except _UnknownKey as error:
        raise _misplaced(error, table) from None


def refuse_bad_values(document: Document) -> None:
    for _, value in leaves(document):
        if isinstance(value, InputError):
            raise value


def locate(path: str, table: Table, document: Document) -> Place:
    """Follow a dotted path. A named entry must exist in `document`, unless none does."""
    words = [word.strip() for word in path.split(".")]
    parts: list[str] = []
    member: Key | Table = table
    while words:
        if isinstance(member, Key):
            raise InputError(
                f"{show(path)}: unknown key. Did you mean {'.'.join(parts)}?", path=parts
            )
        if member.named:
            name, words = _entry_name(words, document, path, tuple(parts))
            member = member.entry
        elif found := member.find(words[0]):
            member, name, words = found, found.name, words[1:]
        else:
            remedy = _remedy(words, member, tuple(parts), document)
            unknown = _UnknownKey(show(path), words[-1], remedy, (*parts, *words))
            raise _misplaced(unknown, table)
        parts.append(name)
        document = document.get(name, {}) if isinstance(document, dict) else {}
    if isinstance(member, Table) and not member.ordered:
        example = ".".join([*parts, member.paths()[0]])
        raise InputError(
            f"{show(path)}: a table, not a key. Name one of its keys, as {example}.", path=parts
        )
    return Place(tuple(parts), member)


def override(document: Document, table: Table, changes: Mapping[Parts, Any]) -> Document:
    """A copy with checked values put in, and without the keys that they replace."""
    changed = _copy(document)
    for parts, value in changes.items():
        parent = changed
        for name in parts[:-1]:
            parent = parent.setdefault(name, {})
            if isinstance(parent, InputError):
                raise parent
        parent[parts[-1]] = _copy(value)
    _drop_rivals(changed, table, list(changes))
    return changed


def leaves(document: Document, parts: Parts = ()) -> Iterator[tuple[Parts, Any]]:
    for name, value in document.items():
        if isinstance(value, dict):
            yield from leaves(value, (*parts, name))
        else:
            yield (*parts, name), value


def as_written(document: Document, table: Table) -> Document:
    """The document as a file has it: ordered tables are lists."""
    written: Document = {}
    for name, value in document.items():
        member = table.entry if table.named else table.find(name)
        if not isinstance(member, Table):
            written[name] = value.rows if isinstance(value, Points) else as_plain(value)
        elif member.ordered and len(value) == len(member.members):
            written[name] = [as_plain(value[key.name]) for key in member.members]
        else:
            written[name] = as_written(value, member)
    return written


def _read(
    value: object,
    member: Key | Table,
    parts: Parts,
    decimal: str | None,
    *,
    patient: bool = False,
    tolerant: bool = False,
) -> Any:
    if patient and (isinstance(member, Key) or member.ordered):
        try:
            return _read(value, member, parts, decimal, tolerant=tolerant)
        except InputError as error:
            return error
    value = as_typed(value)
    if isinstance(member, Key):
        try:
            return (member.read_toleranced if tolerant else member.read)(value, decimal)
        except InputError as error:
            raise InputError(f"{_label(parts)} = {show(value)}: {error}", path=parts) from None
    if member.ordered and not isinstance(value, Mapping):
        value = by_position(value, member, parts)
    if not isinstance(value, Mapping):
        header = _label((*parts, "NAME") if member.named else parts)
        raise InputError(
            f"{_label(parts)} = {show(value)}: not a table. Write [{header}].", path=parts
        )
    if len(value) > ENTRY_LIMIT:
        raise InputError(
            f"{_label(parts)}: {len(value)} entries; the limit is {ENTRY_LIMIT}.", path=parts
        )
    checked = {}
    for given, item in value.items():
        name = str(given)
        child = member.entry if member.named else member.find(name)
        if child is None:
            remedy = _remedy([name], member, parts, value)
            raise _UnknownKey(_label((*parts, name)), name, remedy, (*parts, name))
        if member.named and member.find(name) and not isinstance(item, Mapping):
            raise InputError(
                f"[{_label(parts)}] needs a name. Write [{_label(parts)}.NAME].", path=parts
            )
        name = name if member.named else child.name
        if name in checked:
            raise InputError(
                f"{_label((*parts, name))} is given twice. Remove one.", path=(*parts, name)
            )
        checked[name] = _read(
            item, child, (*parts, name), decimal, patient=patient, tolerant=tolerant
        )
    return checked


def by_position(value: object, table: Table, parts: Parts) -> dict[str, object]:
    items = split_dimensions(value) if isinstance(value, str) else value
    names = [member.name for member in table.members]
    if not isinstance(items, list | tuple) or len(items) != len(names):
        remedy = f"Give {' x '.join(names)}."
        raise InputError(
            f"{_label(parts)} = {show(value)}: needs {len(names)} values. {remedy}",
            path=parts,
        )
    return dict(zip(names, items, strict=True))


def _label(parts: Parts) -> str:
    return ".".join(part if part.isprintable() and len(part) < 60 else show(part) for part in parts)


def _misplaced(error: _UnknownKey, root: Table) -> InputError:
    """The same error, or a better one if the key belongs in another table."""
    homes = [path for path in root.paths() if fold(path.split(".")[-1]) == fold(error.name)]
    if len(error.path) > 2 and fold(error.name) in _OF_ANY_TABLE:
        homes = [path for path in homes if path.split(".")[0] == error.path[0]]
    if homes and "Did you mean" not in str(error):
        return InputError(
            f"{error.label}: unknown key. Did you mean {' or '.join(homes)}?", path=error.path
        )
    return InputError(str(error), path=error.path)


def _remedy(words: list[str], table: Table, parts: Parts, values: Mapping[str, Any]) -> str:
    names = [member.name for member in table.members]
    matches = nearest(words[0], names)
    misspelt = any(is_slip(fold(words[0]), fold(match)) for match in matches)
    if table.remedy and not misspelt and (own := table.remedy(values)):
        return own
    if fold(words[0]) in _COUNTS and not matches and len(parts) == 2 and parts[0] == table.name:
        return (
            f"Each [{table.name}.NAME] stands for one. For several, give each a table of its own."
        )
    if matches:
        return f"Did you mean {' or '.join(_label((*parts, m, *words[1:])) for m in matches)}?"
    return suggest(words[0], names)


def _entry_name(
    words: list[str], entries: Document, path: str, parts: Parts
) -> tuple[str, list[str]]:
    """Split off an entry's name, which may itself hold dots."""
    for same in (str, str.casefold):
        known = {same(".".join(map(str.strip, name.split(".")))): name for name in entries}
        for end in range(len(words), 0, -1):
            if (name := known.get(same(".".join(words[:end])))) is not None:
                return name, words[end:]
    if entries:
        remedy = suggest(words[0], entries)
        if not nearest(words[0], entries):
            remedy += f" Or add [{_label((*parts, words[0]))}] to the model's file."
        raise InputError(f"{show(path)}: the model has no {show(words[0])}. {remedy}", path=parts)
    return words[0], words[1:]


def _copy(value: Any) -> Any:
    return {name: _copy(item) for name, item in value.items()} if isinstance(value, dict) else value


def _drop_rivals(document: Document, table: Table, changed: list[Parts]) -> None:
    for rivals in () if table.named else table.rivals:
        paths = [tuple(path.split(".")) for path in rivals.paths]
        given = [parts for parts in paths if parts[-1] in _parent(document, parts)]
        kept = [parts for parts in given if any(c[: len(parts)] == parts for c in changed)]
        excess = max(len(given) - rivals.keep, 0) if kept else 0
        for parts in [parts for parts in given if parts not in kept][:excess]:
            del _parent(document, parts)[parts[-1]]
            for name in dict(rivals.followers).get(parts[-1], ()):
                if not any(c[0] == name for c in changed):
                    document.pop(name, None)
    for name in {parts[0] for parts in changed if len(parts) > 1}:
        member = table.entry if table.named else table.find(name)
        assert isinstance(member, Table)
        _drop_rivals(document[name], member, [parts[1:] for parts in changed if parts[0] == name])


def _parent(document: Document, parts: Parts) -> Document:
    for name in parts[:-1]:
        document = document.get(name, {})
    return document
