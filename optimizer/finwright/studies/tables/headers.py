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
from finwright.inputs.tables.values import Heading
from finwright.inputs.units import TEMPERATURE
from finwright.models.evaluation import evaluate_columns
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.studies.tables.short_headers import has_short_header

INPUT_MARK = " (input)"  # ends the name of an input's column where a result has that name

_LONGEST = 200  # characters; longer text is no key's header
_BRACKETS = re.compile(r"(.+?) ?(?:\[(.*)\]|\((.*)\))")
_WITH_UNIT = re.compile(r"[^\[(]+[\[(][^\])]+[\])]")
_QUALIFIER = re.compile(
    r"(?<![^\W_])(?:max|maximum|min|minimum|nom|nominal|typ|typical|rated|design|actual|approx|"
    r"total|avg|average|worst[ _-]?case|worst)(?![^\W_])\.?|[*†‡]+",
    re.IGNORECASE,
)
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
        """Those of the model as it stands; none if only a table completes it."""
        return list(evaluate_columns(self.model, {}, 1).fields)

    def likeness(self, header: str) -> int:
        """2 for a key's header, 1 for a mistaken one, 0 for other text."""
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
        """The headings of the columns that set keys, by place. `samples` are some of the cells.

        Two columns for one key are an error, unless `last_wins`.
        """
        columns = list(enumerate(zip(headers, samples, strict=True)))
        plain = {at: read for at, column in columns if (read := self.read(*column))}
        taken = [each.place for each in plain.values()]
        qualified = {
            at: self._qualified(*column, taken) for at, column in columns if at not in plain
        }
        found: dict[int, Heading] = {}
        for at, heading in sorted((plain | qualified).items()):
            if heading is None:
                continue
            for other in [other for other in found if heading.place.overlaps(found[other].place)]:
                if not last_wins:
                    place = min(heading.place, found[other].place, key=lambda p: len(p.parts))
                    raise InputError(
                        f"columns {show(headers[other])} and {show(headers[at])} both set "
                        f"{place.path}. Remove or rename one.",
                        path=place.parts,
                    )
                del found[other]
            found[at] = heading
        return found

    def read(self, header: str, cells: Sequence[object] = ()) -> Heading | None:
        """None for a column that passes through. One that nearly names a key is an error."""
        text = _tidy(header)
        if len(text) > _LONGEST or not text[:1].isalpha():
            return None
        bracketed = _BRACKETS.fullmatch(text)
        name, unit = (bracketed[1], bracketed[2] or bracketed[3] or "") if bracketed else (text, "")
        try:
            if heading := self._match(name, unit.strip(), cells):
                return None if self._is_answer(text, heading) else heading
            self._refuse_misspelling(name, unit.strip(), cells)
        except InputError as error:
            if not (("." in text or text.endswith("_C")) and text in self.result_fields):
                raise InputError(f"column {show(header)}: {error}", path=error.path) from None
        return None

    def _qualified(
        self, header: str, cells: Sequence[object] = (), taken: Sequence[Place] = ()
    ) -> Heading | None:
        """A key's header with more words, as `Power (W) max`, if no other column sets that key."""

        def free(text: str) -> Heading | None:
            with suppress(InputError):
                heading = self.read(text, cells)
                if heading and not any(map(heading.place.overlaps, taken)):
                    return heading if _could_hold(heading, cells) else None
            return None

        text = _tidy(header)
        if len(text) > _LONGEST or text in self.result_fields:
            return None
        rest = re.sub(r"\(\s*\)|\[\s*\]", "", _QUALIFIER.sub(" ", text)).strip(" ,-_")
        if rest != text and (heading := free(re.sub(r"[ ,]+(?=[\])])|(?<=[\[(])[ ,]+", "", rest))):
            return heading
        if (start := _WITH_UNIT.match(text)) and (heading := free(start[0])):
            raise InputError(
                f"column {show(header)}: does it set {heading.place.path}? If so, write "
                f"{show(start[0])}. {_RENAME}",
                path=heading.place.parts,
            )
        return None

    def _match(self, name: str, unit: str, cells: Sequence[object]) -> Heading | None:
        for stem, ending in [(name, unit), *([] if unit else _endings(name))]:
            headings = [Heading(place, ending) for place in self._places(stem)]
            if stem != name:
                headings = [heading for heading in headings if not heading.unit_fault()]
            if fold(stem) in _EVERYDAY and not ending:
                headings = [heading for heading in headings if _could_hold(heading, cells)]
            if len(headings) > 1:
                paths = " or ".join(heading.place.path for heading in headings[:6])
                raise InputError(f"this could be {paths}. Write the whole path.")
            if headings and _UNNAMED in headings[0].place.parts:
                table, _, key = headings[0].place.path.partition(f".{_UNNAMED}.")
                raise InputError(
                    f"the model has no {table}. Write {table}.NAME.{key}. {_RENAME}", path=(table,)
                )
            if headings and (fault := headings[0].unit_fault()):
                raise InputError(f"{fault} {_RENAME}", path=headings[0].place.parts)
            if headings:
                return headings[0]
        return None

    def _places(self, name: str) -> list[Place]:
        if "." in name:
            with suppress(InputError):
                return [self.model.locate(name)]
        letters = _letters(name)
        if letters in _NEVER:
            return []
        found = self._short_names.get(letters, [])
        least = min((len(place.parts) for place in found), default=0)
        return [place for place in found if len(place.parts) == least]

    def path_to_write(self, header: str, cells: Sequence[object]) -> str | None:
        """Of a numeric key that a copied column may have meant, and that needs its path."""
        name = _letters(re.split(r"[\[(]", _tidy(header))[0])
        for place in filter(self._needs_path, self._all_places):
            heading, is_named = Heading(place), name == _letters(place.parts[-1])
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
        """A temperature that the model solves for, under its result's name, is for comparison."""
        return (
            header.endswith("_C")
            and heading.place.path not in self.model.given()
            and header in self.result_fields
        )

    def _refuse_misspelling(self, name: str, unit: str, cells: Sequence[object]) -> None:
        if _PATH.fullmatch(name):
            first, *_, last = map(_letters, name.split("."))
            tables = [member.name for kind in KINDS.values() for member in kind.schema.members]
            if any(is_slip(first, fold(table)) for table in tables) or any(
                is_slip(last, fold(place.parts[-1])) for place in self._all_places
            ):
                try:
                    self.model.locate(name)
                except InputError as error:
                    reason = str(error).removeprefix(f"{show(name)}: ")
                    raise InputError(reason, path=error.path) from None
        for stem, ending in [(name, unit), *([] if unit else _endings(name))]:
            paths = [
                place.path
                for place in self._near(stem)
                if not Heading(place, ending).unit_fault() and _could_hold(Heading(place), cells)
            ]
            if paths:
                raise InputError(f"not a key. Did you mean {' or '.join(paths[:4])}? {_RENAME}")

    def _near(self, name: str) -> list[Place]:
        """The keys whose names differ from this by a slip, by a missing word or by word order."""
        letters, words = _letters(name), _words(name)
        if not words or (len(words) == 1 and words[0] in _NEVER | _EVERYDAY):
            return []
        near = [
            place
            for short, places in self._short_names.items()
            if short != letters and is_slip(letters, short)
            for place in places
        ]
        counted = {*words, "count"} if letters.endswith("s") else set()
        for place, own in self._all_words:
            if own[-len(words) :] == words or set(own) in (set(words), counted):
                near.append(place)
        # A key that needs its path is offered only beside one that a short header always named.
        return list(dict.fromkeys(near)) if not all(map(self._needs_path, near)) else []

    @cached_property
    def _all_places(self) -> dict[Place, int]:
        """Every key, with how many of its path's last parts a short name must have."""
        return dict(_walk(self.model.schema, self.model.document, ()))

    @cached_property
    def _all_words(self) -> list[tuple[Place, list[str]]]:
        return [
            (place, _words(" ".join(place.parts[-parts:])))
            for place in self._all_places
            for parts in (1, 2)
            if parts > 1 or len(place.parts) < 4
        ]

    @cached_property
    def _short_names(self) -> dict[str, list[Place]]:
        names: dict[str, list[Place]] = {}
        for place, least in self._all_places.items():
            if self._needs_path(place):
                continue
            parts = place.parts
            shorts = {_letters("".join(parts[at:])) for at in range(len(parts) - least + 1)}
            if least == 1:  # Board thickness, Source power, Sink length
                table = parts[0].removesuffix("s")
                words = (parts[0], table, table.removeprefix("heat"))
                shorts |= {_letters(word + parts[-1]) for word in words}
            if TEMPERATURE in Heading(place).quantities:  # Ambient temperature, Max temp
                stems = {short.removesuffix("temperature") for short in shorts} - {""}
                shorts |= {stem + word for stem in stems for word in ("temperature", "temp")}
            for short in sorted(shorts):
                names.setdefault(short, []).append(place)
        return names


def _walk(table: Table, document: Document, parts: Parts) -> Iterator[tuple[Place, int]]:
    members = (
        dict.fromkeys(document or [_UNNAMED], table.entry)
        if table.named
        else {member.name: member for member in table.members}
    )
    for name, member in members.items():
        if not isinstance(member, Table) or member.ordered:
            # Alone, `height` does not say the vents' height; `inlet_area` says enough.
            inner = len(parts) > 1 and table.name == parts[-1] and "_" not in name
            yield Place((*parts, name), member), 2 if inner else 1
        if isinstance(member, Table):
            yield from _walk(member, document.get(name, {}), (*parts, name))


def _tidy(header: str) -> str:
    visible = "".join(c for c in header[: 2 * _LONGEST] if unicodedata.category(c) != "Cf")
    text = " ".join(visible.split()).strip("'\"#*: ")
    return text.removesuffix(INPUT_MARK).replace("（", "(").replace("）", ")")


def _endings(name: str) -> Iterator[tuple[str, str]]:
    """Each way to take the end as a unit: `length_mm`, `Length, in`, `Length in mm`, `R / K/W`."""
    for gap in list(re.finditer(r" in |[ _,/]+", name))[-4:]:
        if ending := name[gap.end() :]:
            yield name[: gap.start()], ending.replace("_", "/", 1)


def _letters(name: str) -> str:
    return fold(re.sub(r"[./:]", "", unicodedata.normalize("NFKC", name)))


def _words(name: str) -> list[str]:
    text = " ".join(re.findall(r"[^\W_]+", name.casefold()))
    for said, word in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{said})\b", word, text)
    return [word.removesuffix("s") for word in text.split() if word != "of"]


def _could_hold(heading: Heading, cells: Sequence[object]) -> bool:
    """False only if the column has values, and none of them suits the key."""
    filled = [cell for cell in cells if cell is not None and str(cell).strip() not in ("", "nan")]
    numeric = isinstance(heading.place.member, Key) and heading.quantities
    for cell in filled:
        if numeric and re.match(r"\s*[-+−]?[.,]?\d", str(cell)):
            return True
        with suppress(InputError):
            heading.place.read(cell if isinstance(cell, list | tuple) else str(cell), ".")
            return True
    return not filled
