"""Which key a column's header names: by dotted path, or as people write it, `Length (in)`."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from finwright.inputs.document import Document, Parts, Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.hints import is_slip
from finwright.inputs.keys import Key, Table, fold
from finwright.inputs.tables.header_text import (
    LONGEST,
    Spelling,
    spellings,
    tidy,
    without_qualifiers,
)
from finwright.inputs.tables.values import Heading
from finwright.inputs.units import TEMPERATURE
from finwright.models.evaluation import evaluate_columns
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.studies.tables.short_headers import has_short_header

INPUT_MARK = " (input)"  # ends the name of an input's column where a result has that name

_WITH_UNIT = re.compile(r"[^\[(]+[\[(][^\])]+[\])]")
_PATH = re.compile(r"[^\W\d][\w -]*(?:\.[\w-]+)+")
# Names of keys that also head columns about other things; the cells tell which is meant.
_EVERYDAY = {"size", "position", "kind", "back", "count", "interface"}
_NEVER = {"case", "dept", "id", "name", "note", "type", "on", "from", "to"}
_SYNONYMS = {
    "gap|pitch": "spacing",
    "temp": "temperature",
    "maximum": "max",
    "(?:air|room) temperature": "ambient",
    "^(?:number|num|no|n)(?= )": "count",
}
_UNNAMED = "<NAME>"  # stands for an entry where the model has none
_RENAME = "If the column is only to be copied, rename it."


class Headers:
    """Reads headers for one model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._likeness: dict[str, int] = {}

    @cached_property
    def result_fields(self) -> list[str]:
        """The result fields of the model as it stands; none if only a table completes it."""
        return list(evaluate_columns(self.model, {}, 1).fields)

    def likeness(self, header: str) -> int:
        """Rate a text: 2 for a key's header, 1 for a mistaken one, and 0 for any other."""
        if header not in self._likeness:
            try:
                self._likeness[header] = 2 if self.read(header) or self._qualified(header) else 0
            except InputError:
                self._likeness[header] = 1
        return self._likeness[header]

    def read_all(
        self,
        headers: Sequence[str],
        samples: Sequence[Sequence[object]],
        *,
        last_wins: bool = False,
    ) -> dict[int, Heading]:
        """Return the headings of the columns that set keys, by place.

        `samples` are some cells of each column. Two columns for one key are an error, unless
        `last_wins`.
        """
        columns = list(enumerate(zip(headers, samples, strict=True)))
        headings = {}
        for at, (header, cells) in columns:
            if heading := self.read(header, cells):
                headings[at] = heading
        taken = [heading.place for heading in headings.values()]
        for at, (header, cells) in columns:
            if at not in headings and (heading := self._qualified(header, cells, taken)):
                headings[at] = heading
        return _one_for_each_key(headings, headers, last_wins=last_wins)

    def read(self, header: str, cells: Sequence[object] = ()) -> Heading | None:
        """Return the key that a header names, or None for a column that is only copied.

        A header that nearly names a key is an error.
        """
        text = _tidy(header)
        if len(text) > LONGEST or not text[:1].isalpha():
            return None
        try:
            if heading := self._match(spellings(text), cells):
                return None if self._is_answer(text, heading) else heading
            self._refuse_misspelling(spellings(text), cells)
        except InputError as error:
            may_be_result = "." in text or text.endswith("_C")
            if not (may_be_result and text in self.result_fields):
                raise InputError(f"column {show(header)}: {error}", path=error.path) from None
        return None

    def _qualified(
        self, header: str, cells: Sequence[object] = (), taken: Sequence[Place] = ()
    ) -> Heading | None:
        """Read a header with more words, as `Power (W) max`, if no other column sets that key."""
        text = _tidy(header)
        if len(text) > LONGEST or text in self.result_fields:
            return None
        shorter = without_qualifiers(text)
        if shorter != text and (heading := self._untaken(shorter, cells, taken)):
            return heading
        up_to_unit = _WITH_UNIT.match(text)
        if up_to_unit and (heading := self._untaken(up_to_unit[0], cells, taken)):
            raise InputError(
                f"column {show(header)}: does it set {heading.place.path}? If so, write "
                f"{show(up_to_unit[0])}. {_RENAME}",
                path=heading.place.parts,
            )
        return None

    def _untaken(
        self, text: str, cells: Sequence[object], taken: Sequence[Place]
    ) -> Heading | None:
        """Return the key that the text names, if it suits the cells and is not yet taken."""
        try:
            heading = self.read(text, cells)
        except InputError:
            return None
        if heading is None or any(map(heading.place.overlaps, taken)):
            return None
        return heading if _could_hold(heading, cells) else None

    def _match(self, ways: Sequence[Spelling], cells: Sequence[object]) -> Heading | None:
        """Return the key of the first spelling that names one."""
        for way in ways:
            headings = [Heading(place, way.unit) for place in self._places(way.name)]
            if way is not ways[0]:  # its unit is only a guess at the header's last word
                headings = [heading for heading in headings if not heading.unit_fault()]
            if fold(way.name) in _EVERYDAY and not way.unit:
                headings = [heading for heading in headings if _could_hold(heading, cells)]
            if headings:
                return _the_only(headings)
        return None

    def _places(self, name: str) -> list[Place]:
        """Return the keys of this name. Where there are several, the shortest paths win."""
        if "." in name:
            with suppress(InputError):
                return [self.model.locate(name)]
        letters = _letters(name)
        if letters in _NEVER:
            return []
        found = self._short_names.get(letters, [])
        shortest = min((len(place.parts) for place in found), default=0)
        return [place for place in found if len(place.parts) == shortest]

    def path_to_write(self, header: str, cells: Sequence[object]) -> str | None:
        """Return the path of a numeric key that a copied column would set if it had that path."""
        name = _letters(re.split(r"[\[(]", _tidy(header))[0])
        for place in filter(self._needs_path, self._all_places):
            heading = Heading(place)
            is_named = name == _letters(place.parts[-1])
            if is_named and heading.quantities and _could_hold(heading, cells):
                return place.path
        return None

    def _needs_path(self, place: Place) -> bool:
        """Whether a key answers to no short header in this model."""
        if has_short_header(self.model.kind, self.model.schema, place.parts):
            return False
        return place.path not in self._given

    @cached_property
    def _given(self) -> set[str]:
        return set(self.model.given())

    def _is_answer(self, header: str, heading: Heading) -> bool:
        """Whether a header names a temperature that is solved for, so its column only compares."""
        return (
            header.endswith("_C")
            and heading.place.path not in self.model.given()
            and header in self.result_fields
        )

    def _refuse_misspelling(self, ways: Sequence[Spelling], cells: Sequence[object]) -> None:
        name = ways[0].name
        if self._is_meant_as_path(name):
            try:
                self.model.locate(name)
            except InputError as error:
                reason = str(error).removeprefix(f"{show(name)}: ")
                raise InputError(reason, path=error.path) from None
        for way in ways:
            paths = [
                place.path
                for place in self._near(way.name)
                if not Heading(place, way.unit).unit_fault() and _could_hold(Heading(place), cells)
            ]
            if paths:
                raise InputError(f"not a key. Did you mean {' or '.join(paths[:4])}? {_RENAME}")

    def _is_meant_as_path(self, name: str) -> bool:
        """Whether a name with dots starts nearly as a table does, or ends nearly as a key does."""
        if not _PATH.fullmatch(name):
            return False
        first, *_, last = map(_letters, name.split("."))
        tables = [member.name for kind in KINDS.values() for member in kind.schema.members]
        if any(is_slip(first, fold(table)) for table in tables):
            return True
        return any(is_slip(last, fold(place.parts[-1])) for place in self._all_places)

    def _near(self, name: str) -> list[Place]:
        """Return the keys whose names differ from this by a slip, a missing word or word order."""
        letters, words = _letters(name), _words(name)
        if not words or (len(words) == 1 and words[0] in _NEVER | _EVERYDAY):
            return []
        near = []
        for short, places in self._short_names.items():
            if short != letters and is_slip(letters, short):
                near += places
        for place, own_words in self._all_words:
            is_ending = own_words[-len(words) :] == words
            is_reordered = set(own_words) == set(words)
            is_plural = letters.endswith("s") and set(own_words) == {*words, "count"}  # Fins
            if is_ending or is_reordered or is_plural:
                near.append(place)
        # A key that needs its path is offered only beside one that a short header always named.
        if all(map(self._needs_path, near)):
            return []
        return list(dict.fromkeys(near))

    @cached_property
    def _all_places(self) -> dict[Place, int]:
        """Every key, with how many of its path's last parts a short name must have."""
        return dict(_walk(self.model.schema, self.model.document, ()))

    @cached_property
    def _all_words(self) -> list[tuple[Place, list[str]]]:
        """The words of each key's name, alone and after the name of its table."""
        found = []
        for place in self._all_places:
            is_side_of_pair = len(place.parts) >= 4  # as in sources.NAME.size.width
            if not is_side_of_pair:
                found.append((place, _words(place.parts[-1])))
            found.append((place, _words(" ".join(place.parts[-2:]))))
        return found

    @cached_property
    def _short_names(self) -> dict[str, list[Place]]:
        """The keys that answer to each short header, by its letters."""
        names: dict[str, list[Place]] = {}
        for place, fewest_parts in self._all_places.items():
            if not self._needs_path(place):
                for short in sorted(_short_names_of(place, fewest_parts)):
                    names.setdefault(short, []).append(place)
        return names


def _one_for_each_key(
    headings: dict[int, Heading], headers: Sequence[str], *, last_wins: bool
) -> dict[int, Heading]:
    kept: dict[int, Heading] = {}
    for at, heading in sorted(headings.items()):
        rivals = [other for other in kept if heading.place.overlaps(kept[other].place)]
        for other in rivals:
            if not last_wins:
                whole = min(heading.place, kept[other].place, key=lambda place: len(place.parts))
                raise InputError(
                    f"columns {show(headers[other])} and {show(headers[at])} both set "
                    f"{whole.path}. Remove or rename one.",
                    path=whole.parts,
                )
            del kept[other]
        kept[at] = heading
    return kept


def _the_only(headings: Sequence[Heading]) -> Heading:
    """Return the heading that a header names, if it is the only one and can be used."""
    if len(headings) > 1:
        paths = " or ".join(heading.place.path for heading in headings[:6])
        raise InputError(f"this could be {paths}. Write the whole path.")
    [heading] = headings
    if _UNNAMED in heading.place.parts:
        table, _, key = heading.place.path.partition(f".{_UNNAMED}.")
        raise InputError(
            f"the model has no {table}. Write {table}.NAME.{key}. {_RENAME}", path=(table,)
        )
    if fault := heading.unit_fault():
        raise InputError(f"{fault} {_RENAME}", path=heading.place.parts)
    return heading


def _short_names_of(place: Place, fewest_parts: int) -> set[str]:
    """Return the letters of each header that names a key without its whole path."""
    parts = place.parts
    names = {_letters("".join(parts[-count:])) for count in range(fewest_parts, len(parts) + 1)}
    if fewest_parts == 1:  # Board thickness, Source power, Sink length
        singular = parts[0].removesuffix("s")
        for table in (parts[0], singular, singular.removeprefix("heat")):
            names.add(_letters(table + parts[-1]))
    if TEMPERATURE in Heading(place).quantities:  # Ambient temperature, Max temp
        for stem in {name.removesuffix("temperature") for name in names} - {""}:
            names |= {f"{stem}temperature", f"{stem}temp"}
    return names


def _walk(table: Table, document: Document, parts: Parts) -> Iterator[tuple[Place, int]]:
    """Give each key below a table, and how many of its path's last parts a short name must have."""
    members: dict[str, Key | Table]
    if table.named:
        members = dict.fromkeys(document or [_UNNAMED], table.entry)
    else:
        members = {member.name: member for member in table.members}
    is_inner_table = len(parts) > 1 and table.name == parts[-1]
    for name, member in members.items():
        if isinstance(member, Key) or member.ordered:
            # Alone, `height` does not say the vents' height; `inlet_area` says enough.
            needs_table = is_inner_table and "_" not in name
            yield Place((*parts, name), member), 2 if needs_table else 1
        if isinstance(member, Table):
            yield from _walk(member, document.get(name, {}), (*parts, name))


def _tidy(header: str) -> str:
    return tidy(header).removesuffix(INPUT_MARK)


def _letters(name: str) -> str:
    return fold(re.sub(r"[./:]", "", unicodedata.normalize("NFKC", name)))


def _words(name: str) -> list[str]:
    text = " ".join(re.findall(r"[^\W_]+", name.casefold()))
    for said, word in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{said})\b", word, text)
    return [word.removesuffix("s") for word in text.split() if word != "of"]


def _could_hold(heading: Heading, cells: Sequence[object]) -> bool:
    """Whether the column has a value that suits the key, or has no values at all."""
    filled = [cell for cell in cells if cell is not None and str(cell).strip() not in ("", "nan")]
    is_numeric = isinstance(heading.place.member, Key) and bool(heading.quantities)
    for cell in filled:
        if is_numeric and re.match(r"\s*[-+−]?[.,]?\d", str(cell)):
            return True
        with suppress(InputError):
            heading.place.read(cell if isinstance(cell, list | tuple) else str(cell), ".")
            return True
    return not filled
