"""Numbers as people type them, split from their units."""

import re
import unicodedata

from finwright.inputs.errors import InputError

_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/(\d+)(.*)", re.ASCII | re.DOTALL)
_DECIMAL = re.compile(
    r"([+-]?) ?((?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d|[.,]\d)[\d.,]*)([eE][+-]?\d+)?(.*)",
    re.ASCII | re.DOTALL,
)
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "⁄": "/"})


def split_number(text: str, decimal: str | None = None) -> tuple[float, str]:
    """The number that starts `text`, and the rest.

    `decimal` is the decimal mark, where a file has shown it. Without it `1,234` is refused.
    """
    spelled = re.sub("[¼-¾⅐-⅞]", lambda m: " " + unicodedata.normalize("NFKC", m[0]), text[:200])
    plain = " ".join(spelled.translate(_LOOKALIKES).split())
    if (found := _FRACTION.fullmatch(plain)) and int(found[4]):
        size = int(found[2] or 0) + int(found[3]) / int(found[4])
        return (-size if found[1] == "-" else size), found[5].strip()
    if found := _DECIMAL.fullmatch(plain):
        digits = _with_point(re.sub("[ ']", "", found[2]), decimal)
        return float(found[1] + digits + (found[3] or "")), found[4].strip()
    raise InputError("not a number. Write a number, with a unit if you like.")


def _with_point(digits: str, decimal: str | None) -> str:
    marks = re.findall("[.,]", digits)
    if not marks:
        return digits
    last = marks[-1]
    other = "," if last == "." else "."
    if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{last}]\d{{3}})+", digits):
        if len(marks) > 1 or decimal == other:
            return digits.replace(last, "")
        if last == "," and decimal is None:
            whole, fraction = digits.replace(",", ""), digits.replace(",", ".")
            raise InputError(f"the comma is ambiguous. Write {whole} or {fraction}.")
    if len(marks) == 1 or re.fullmatch(rf"\d{{1,3}}(?:[{other}]\d{{3}})+[{last}]\d*", digits):
        return digits.replace(other, "").replace(last, ".")
    raise InputError("not a number. Write it with one decimal mark.")
