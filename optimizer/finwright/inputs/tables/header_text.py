"""A header's text, taken apart into a name and a unit. Every kind of table is read with this."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

LONGEST = 200  # characters; longer text is no header of ours

_BRACKETS_AT_END = re.compile(r"(.+?) ?(?:\[(.*)\]|\((.*)\))")
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(([^()]*)\)")
_QUALIFIER = re.compile(
    r"(?<![^\W_])(?:max|maximum|min|minimum|nom|nominal|typ|typical|rated|design|actual|approx|"
    r"total|avg|average|worst[ _-]?case|worst)(?![^\W_])\.?|[*†‡]+",
    re.IGNORECASE,
)


class Spelling(NamedTuple):
    """One way to read a header. The unit is empty if it has none."""

    name: str
    unit: str


def tidy(header: str) -> str:
    """Remove invisible signs, extra spaces, and the quotes and marks around a header."""
    visible = "".join(sign for sign in header[: 2 * LONGEST] if unicodedata.category(sign) != "Cf")
    text = " ".join(visible.split()).strip("'\"#*: ")
    return text.replace("（", "(").replace("）", ")")


def spellings(text: str) -> list[Spelling]:
    """List the ways to split a tidy header, the plainest first.

    Brackets at the end hold the unit. Without them the whole text may be the name, or its end may
    be a unit, as in `length_mm`, `Length, in`, `Length in mm` and `R / K/W`.
    """
    if bracketed := _BRACKETS_AT_END.fullmatch(text):
        text, unit = bracketed[1], (bracketed[2] or bracketed[3] or "").strip()
        if unit:
            return [Spelling(text, unit)]
    found = [Spelling(text, "")]
    for gap in list(re.finditer(r" in |[ _,/]+", text))[-4:]:
        if ending := text[gap.end() :]:
            found.append(Spelling(text[: gap.start()], ending.replace("_", "/", 1)))
    return found


def without_qualifiers(text: str) -> str:
    """Remove words such as `max` and `typ`, and the brackets that held only those."""
    rest = _QUALIFIER.sub(" ", text)
    if rest == text:
        return text
    rest = re.sub(r"\(\s*\)|\[\s*\]", "", rest).strip(" ,-_")
    return re.sub(r"[ ,]+(?=[\])])|(?<=[\[(])[ ,]+", "", rest)


def loose_spellings(header: str) -> Iterator[Spelling]:
    """Give `spellings`, and then those that allow for qualifiers and for words after the unit."""
    text = tidy(header)
    if len(text) > LONGEST:
        return
    for variant in dict.fromkeys([text, without_qualifiers(text)]):
        yield from spellings(variant)
        for brackets in _BRACKETS.finditer(variant):
            name = variant[: brackets.start()] + variant[brackets.end() :]
            yield Spelling(name.strip(), (brackets[1] or brackets[2] or "").strip())
