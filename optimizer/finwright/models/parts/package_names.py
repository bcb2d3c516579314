"""The names that data sheets give to packages, and what to do about one that is not listed."""

import re
from collections.abc import Sequence

from finwright.inputs.keys import fold

# For each listed package: its names, the letters of its JEDEC variants, and its usual numbers of
# leads. None of these changes the metal that carries the heat by much.
_FAMILIES = {
    "TO-220": ("TO-220 SOT-78", "AB AC", (2, 3, 4, 5, 7)),
    "TO-247": ("TO-247 SOT-429", "AA AB AC AD", (2, 3, 4)),
    "TO-264": ("TO-264", "AA", (3,)),
    "TO-3": ("TO-204", "AA AE", (2, 3)),
    "TO-126": ("TO-126 TO-225 SOT-32", "AA", (3,)),
    "TO-92": ("TO-92 TO-226 SOT-54", "AA", (2, 3)),
    "D2PAK": ("D2PAK DDPAK TO-263 SOT-404", "AA AB", (2, 3, 5, 7)),
    "DPAK": ("DPAK TO-252 SOT-428", "AA", (2, 3, 4, 5)),
    "SOT-223": ("SOT-223 TO-261 SC-73", "AA", (3, 4, 5, 6)),
    "SOT-23": ("SOT-23 TO-236", "AB", (3,)),
    "SOIC-8-EP": ("SO-8-EP SOP-8-EP HSOIC-8 HSOP-8 ESOP-8", "", ()),
}
_OWN_RESISTANCE = "with the junction-to-case resistance of its own data sheet"
# Packages that look like a listed one and cool differently, by a pattern of the folded name.
_LOOKALIKES = {
    r"i?to220(f|is|sis|iso).*|ito220.*|sot186.*": (
        "It has plastic over its tab, and so several times the resistance of a TO-220. Give "
        f"TO-220, {_OWN_RESISTANCE}."
    ),
    r"to3pf.*|to247(f|iso).*|isoplus247": (
        "Its tab is insulated, and so it has more resistance than a TO-247. Give TO-247, "
        f"{_OWN_RESISTANCE}."
    ),
    r"to3p.*|to218.*": (
        "It is a plastic package with a tab, and differs from the metal can TO-3. Give TO-247, "
        f"which has nearly its size, {_OWN_RESISTANCE}."
    ),
    r"(soic|sop?|t?ssop|msop|[lt]?qfp)\d*[nw]?": (
        "It has no exposed pad, and so runs far hotter than SOIC-8-EP. Give its size instead, with "
        "the data sheet's junction-to-board resistance as junction-to-case. If it has no other "
        "cooling, give its junction_to_ambient."
    ),
    r"[a-z]?[qd]fn.*": (
        "The listed QFN is 5 × 5 mm, with a pad of 3.3 × 3.3 mm. For another, give the size of its "
        "pad instead."
    ),
    r"sot23[568]l?": (
        f"It has more leads than SOT-23, and so runs cooler. Give SOT-23, {_OWN_RESISTANCE}."
    ),
}


def package_aliases() -> dict[str, str]:
    """Return the listed package for each of its other names, such as TO-252AA or TO-220-3L."""
    aliases = {}
    for package, (names, variants, lead_counts) in _FAMILIES.items():
        endings = ["", *variants.split()]
        for count in lead_counts:
            endings += [f"-{count}", f"-{count}L"]
        for name in names.split():
            for ending in endings:
                aliases[name + ending] = package
    return aliases


def package_advice(name: str, listed: Sequence[str]) -> str:
    """Say what to give for a package that is not listed.

    One letter can make another package, so only swapped letters and a zero for an O count as slips.
    """
    typed = fold(name[:100])
    for pattern, advice in _LOOKALIKES.items():
        if re.fullmatch(pattern, typed):
            return advice
    for package in listed:
        if _is_mistyped(typed, fold(package)):
            return f"Did you mean {package}?"
    return f"Use one of: {', '.join(listed)}. For any other, give the size of its contact instead."


def _is_mistyped(typed: str, name: str) -> bool:
    if typed.replace("0", "o") == name.replace("0", "o"):
        return True
    same_digits = re.findall(r"\d", typed) == re.findall(r"\d", name)
    return same_digits and sorted(typed) == sorted(name)
