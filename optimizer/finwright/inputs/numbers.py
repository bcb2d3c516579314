"""Numbers as people type them, split from their units."""

import re
import unicodedata
from typing import Literal

from finwright.inputs.errors import InputError

# Which numbers with a slash are fractions. The others are two values, as in -40/85.
Fractions = Literal["any", "usual", "none"]
_USUAL_DENOMINATORS = (2, 3, 4, 8, 16)

_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)([/⁄])(\d+)(.*)", re.ASCII | re.DOTALL)
_DECIMAL = re.compile(
    r"([+-]?) ?((?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d|[.,]\d)[\d.,]*)([eE][+-]?\d+)?(.*)",
    re.ASCII | re.DOTALL,
)
_ONE = r"[+-]?(?:\d+(?:[.,]\d+)?|\.\d+) ?(?:[^\d\s.,+±/~…:;-]\D{0,7}?)?"
_SEVERAL = re.compile(
    rf"({_ONE}) ?(±|\+/?-|\.{{2,3}}|[-—~…:/;]|to|bis|or|,) ?({_ONE})(?:[,;/: ].*)?"
)
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "′": "'", "″": '"', "”": '"'})


def split_number(
    text: str, decimal: str | None = None, fractions: Fractions = "any"
) -> tuple[float, str]:
    """The number that starts `text`, and the rest.

    `decimal` is the decimal mark, where a file has shown it. Without it `1,234` is refused.
    """
    plain = plain_digits(text)
    if (found := _FRACTION.fullmatch(plain)) and int(found[5]):
        above, below = int(found[3]), int(found[5])
        is_usual = fractions == "usual" and 0 < above < below and below in _USUAL_DENOMINATORS
        if fractions == "any" or is_usual or found[4] == "⁄":
            size = int(found[2] or 0) + above / below
            return (-size if found[1] == "-" else size), found[6].strip()
    if found := _DECIMAL.fullmatch(plain):
        digits = _with_point(re.sub("[ ']", "", found[2]), decimal)
        return float(found[1] + digits + (found[3] or "")), found[4].strip()
    raise InputError("not a number. Write a number, with a unit if you like.")


def plain_digits(text: str) -> str:
    """With single spaces, and with ASCII in the place of other scripts' digits and signs."""

    def plain(sign: str) -> str:
        if re.match("[¼-¾⅐-⅞]", sign):
            return " " + unicodedata.normalize("NFKC", sign)
        if "！" <= sign <= "～":  # the full-width forms of East Asian keyboards
            return unicodedata.normalize("NFKC", sign)
        return str(unicodedata.decimal(sign, sign))

    text = text[:200]
    spelled = text if text.isascii() else "".join(map(plain, text)).translate(_LOOKALIKES)
    return " ".join(spelled.split())


def several_values(text: str) -> tuple[str, str, str] | None:
    """What text with more than one number is ("a range" and so on), and its first two."""
    if not (found := _SEVERAL.fullmatch(plain_digits(text))):
        return None
    first, joint, second = (part.strip() for part in found.groups())
    if joint == "," and re.fullmatch(r"\d+,\d+\D*|\d{1,3}(,\d{3})+\D*", found[0].lstrip("+-")):
        return None  # one number with a comma in it
    if joint == "±" or joint[0] == "+":
        return "a value with a tolerance", first, second
    return ("two values" if joint in ("/", ";", "or", ",") else "a range"), first, second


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
