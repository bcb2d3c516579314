"""The other names under which people know a material, a finish or an interface."""

from collections.abc import Iterable

BARE = "bare"  # the finish that is the material's own surface

_ALLOYS = {"6063": "6063-T5", "6061": "6061-T6", "1050": "1050A", "A380": "A380"}
_USUAL_ALLOY = "6063-T5"
_OTHER_MATERIALS = {
    "Cu": "copper", "C110": "copper", "Cu C110": "copper", "copper C110": "copper",
    "mild steel": "steel", "stainless steel": "stainless", "stainless 304": "stainless",
    "304": "stainless", "PC": "polycarbonate", "galvanized steel": "galvanised steel",
    "PMMA": "acrylic", "GRP": "glass-filled polyester", "fibreglass": "glass-filled polyester",
    "fiberglass": "glass-filled polyester", "plywood": "wood", "PU foam": "foam",
    "PE foam": "foam",
}  # fmt: skip

# The colours of one shade absorb the same share of sunlight, as paint and as plastic.
_COLOURS_BY_SHADE = {
    "black": ("black",),
    "white": ("white",),
    "grey": ("grey", "gray"),
    "light": ("light", "light grey", "light gray", "beige", "cream", "ivory", "yellow"),
    "coloured": (
        "coloured", "colored", "green", "blue", "red", "brown", "orange", "dark grey", "dark gray",
    ),
}  # fmt: skip
_COATS = ("paint", "painted", "powder coat", "powder coated", "powder coating")


def material_aliases() -> dict[str, str]:
    """Return the listed material for each other name, such as `Al 6061` or `Cu`."""
    aliases = dict(_ALLOYS)
    for metal in ("Al", "aluminium", "aluminum"):
        aliases[metal] = _USUAL_ALLOY
        for number, alloy in _ALLOYS.items():
            aliases[f"{metal} {number}"] = alloy
            aliases[f"{metal} {alloy}"] = alloy
    return aliases | _OTHER_MATERIALS


def finish_aliases(finishes: Iterable[str]) -> dict[str, str]:
    """Return the listed finish for each other spelling, and for each colour."""
    aliases = {"none": BARE, "mill": BARE, "mill finish": BARE, "plastic": "black plastic"}
    aliases["galvanized"] = "galvanised"
    for name in finishes:
        aliases[name.replace("ized", "ised")] = name
        aliases[name.replace("ium", "um")] = name
    for coat in _COATS:
        aliases[coat] = "powder coat"  # of an unknown colour, so taken as dark
    for shade, colours in _COLOURS_BY_SHADE.items():
        for colour in colours:
            aliases[f"{colour} plastic"] = f"{shade} plastic"
            for coat in _COATS:
                aliases[f"{colour} {coat}"] = f"{shade} paint"
    return aliases
