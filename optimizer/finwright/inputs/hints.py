"""What a mistyped name may stand for. A hint mends a slip; it never leads to another thing."""

import re
from collections.abc import Iterable

# Words that can be added to a name without changing what it names.
_FILLERS = {"temperature", "temp", "air", "sink", "heatsink", "of", "total", "mm", "c", "w", "deg"}


def nearest(name: str, known: Iterable[str]) -> list[str]:
    """The known names that `name` is a slip for, or else a short or a long form of."""
    typed = _words(name[:100])
    words = {option: _words(option) for option in known}
    digits, letters = re.sub(r"\D", "", name[:100]), "".join(typed)
    slips = [
        option
        for option, own in words.items()
        if re.sub(r"\D", "", option) == digits
        and (_within(letters, "".join(own), len(letters) > 2) and _starts_alike(letters, own))
    ]
    alike = [o for o, own in words.items() if _covers(own, typed) and _covers(typed, own)]
    meant = [word for word in typed if word not in _FILLERS] or typed
    shorter = [option for option, own in words.items() if typed and _covers(own, typed)]
    longer = [option for option, own in words.items() if meant and _covers(own, meant)]
    return (slips or alike or shorter or longer)[:4]


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known ones, or else all of them."""
    options = list(known)
    if matches := nearest(name, options):
        return f"Did you mean {' or '.join(matches)}?"
    return f"Use one of: {', '.join(options)}."


def is_slip(typed: str, name: str) -> bool:
    """Equal but for one slip, or two in a long name. Weight is no slip for height."""
    if min(len(typed), len(name)) < 4 or abs(len(typed) - len(name)) > 2:
        return typed == name
    if typed[0] != name[0] and len(name) < 9:
        return typed == name[1:]
    return _within(typed, name, 2 if len(name) > 8 else 1)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())


def _starts_alike(letters: str, words: list[str]) -> bool:
    name = "".join(words)
    return letters[:1] == name[:1] or letters == name[1:] or letters[1::-1] == name[:2]


def _covers(words: list[str], typed: list[str]) -> bool:
    """Whether each typed word is among `words`, mistyped or cut short. Numbers must be equal."""

    def stands_for(mine: str, word: str) -> bool:
        cut = len(mine) > 2 and word.startswith(mine)
        return mine == word or (mine.isalpha() and (cut or is_slip(mine, word)))

    return all(any(stands_for(mine, word) for word in words) for mine in typed)


def _within(a: str, b: str, slips: int) -> bool:
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    if not (a and b and slips):
        return max(len(a), len(b)) <= slips
    mended = [(a[1:], b), (a, b[1:]), (a[1:], b[1:]), (a[1::-1] + a[2:], b)]
    return any(_within(x, y, slips - 1) for x, y in mended)
