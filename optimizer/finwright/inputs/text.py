"""Files as people save them, turned into text."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from finwright.inputs.errors import InputError, show

# UTF-32's marks come first: the little-endian one starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is not UTF-8, as surrogateescape keeps it


def read_bytes(path: Path, *, limit: int) -> bytes:
    """The contents of a file of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the path.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({reason}). Name a readable file.") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit / 1e6:g} MB. Check the path.")
    return data


class Decoded(NamedTuple):
    """`guess` says in words how the encoding was guessed; it is empty if the file showed it."""

    text: str
    guess: str = ""


def decode(data: bytes, origin: str, encoding: str | None = None) -> Decoded:
    """Text with plain line ends, from UTF-8, UTF-16 or UTF-32, or else from Windows-1252."""
    guess, chosen = "", encoding or _encoding(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(
            f"--encoding = {show(encoding)}: not a known encoding. Use a name such as cp1251."
        ) from None
    except ValueError:
        if encoding:
            raise InputError(f"{origin}: not {encoding} text. Name another --encoding.") from None
        text, guess = _guessed(data) if chosen.startswith("utf-8") else ("\0", "")
    if "\0" in text:
        raise InputError(f"{origin}: not text in a known encoding. Save it as UTF-8.")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(text, guess)


def _guessed(data: bytes) -> tuple[str, str]:
    """A file that is UTF-8 but for a few bytes keeps the rest of its text."""
    escaped = data.decode("utf-8", "surrogateescape")
    stray = _STRAY.search(escaped)
    assert stray
    strays = len(_STRAY.findall(escaped))
    whole = len(escaped) - len(escaped.encode("ascii", "ignore")) - strays
    line = escaped.count("\n", 0, stray.start()) + 1
    try:
        if whole >= strays:
            text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252"), escaped)
        else:
            text = data.decode("cp1252")
    except UnicodeDecodeError:
        return "\0", ""
    return text, f"line {line} is not UTF-8, so its encoding was guessed as Windows-1252"


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
