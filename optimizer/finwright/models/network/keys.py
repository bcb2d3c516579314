"""The keys of `[nodes]` and `[paths]`, and the kinds of path."""

from collections.abc import Mapping
from dataclasses import replace

from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table, fold
from finwright.models.core.time.keys import HEAT_CAPACITY, PULSE_OR_PROFILE, SCHEDULE_KEYS
from finwright.models.network import gaps, plates, solids, surfaces
from finwright.models.parts.environment import temperature_key
from finwright.models.parts.orientation import ORIENTATION
from finwright.models.sinks.rated import RATED_RISE
from finwright.models.sinks.shapes import SINK_KEYS, SINK_RIVALS

PATH_KINDS = plates.KINDS | surfaces.KINDS | gaps.KINDS | solids.KINDS
COMMON_KEYS = ("from", "to", "kind")
_CORRELATIONS = tuple(
    dict.fromkeys(plates.CORRELATIONS + surfaces.CORRELATIONS + gaps.CORRELATIONS)
)

NODES = Table(
    "nodes",
    "places with one temperature each; ambient always exists",
    (
        temperature_key("temperature", "holds the node there, and finds its heat"),
        Key(
            "power", "instead: the heat put in, or taken out if negative", units.POWER, (-1e6, 1e6)
        ),
        temperature_key("max_temperature", "the node's limit"),
        replace(HEAT_CAPACITY, help="its mass times its specific heat; default: none"),
        *SCHEDULE_KEYS,
    ),
    rivals=(Rivals(("temperature", "power")), PULSE_OR_PROFILE),
    named=True,
)


def _size(name: str, help: str, least_usual: float = 1.5) -> Key:
    return Key(name, help, units.LENGTH, (1e-3, 1e7), usual=(least_usual, 1e7))


def _area(name: str, help: str) -> Key:
    return Key(name, help, units.AREA, (1e-4, 1e11), usual=(2, 1e11))


_OWN_KEYS = (
    Key("from", "the node of the surface, the inner body or the sink's base"),
    Key("to", "the node of the air, or of the other wall or end"),
    Key(
        "kind",
        "what joins them",
        options=tuple(PATH_KINDS),
        aliases={
            "rated": "rated_sink", "rated_heatsink": "rated_sink", "resistor": "resistance",
            "air_gap": "cavity", "vertical_channel": "channel", "parallel_plates": "channel",
        },
    ),
    _size("length", "up the slope; or along a cylinder, a bar, a slot or fins"),
    _size("width", "across the length"),
    _area("area", "instead of length or width; in conduction, what the heat flows through"),
    _size("diameter", "of a body, a bar, or the disc under a jet", 0.5),
    _size("inner_diameter", "of the gap or the tube's wall", 0.5),
    _size("outer_diameter", "of the gap or the tube's wall", 0.5),
    _size("gap", "between the walls", 0.2),
    _size("thickness", "of a layer that heat crosses", 0.01),
    Key("heated_sides", "1 leaves the other wall adiabatic", units.NUMBER, (1, 2), 2, integer=True),
    Key("count", "of channels side by side", units.NUMBER, (1, 1e4), 1, integer=True),
    _size("nozzle_diameter", "of the jet", 0.2),
    _size("nozzle_width", "of the jet", 0.2),
    _size("distance", "from the nozzle to the surface", 0.5),
    Key("speed", "at the nozzle's exit", units.SPEED, (0.01, 150)),
    Key("resistance", "from end to end, or a sink's rating", units.RESISTANCE, (0, 1e9)),
    RATED_RISE,
    Key("radiates_to", "the node that takes the radiation; default: to"),
    Key("to_emissivity", "of the other surface; default: the same", units.NUMBER, (0, 1)),
    _area("to_area", "of the other surface; default: the same"),
    Key("view_factor", "the share of the radiation that reaches to", units.NUMBER, (0, 1), 1.0),
    Key(
        "correlation",
        "a published relation in place of the continuous default",
        options=_CORRELATIONS,
        aliases={"mcadams": "power-law"},
    ),
    replace(
        ORIENTATION,
        help="which way the from face looks; length runs up when vertical, width when sideways",
        aliases={**ORIENTATION.aliases, "up": "horizontal_up", "down": "horizontal_down"},
    ),
)  # fmt: skip


def kind_remedy(entry: Mapping[str, object]) -> str:
    """What to say of a key that a path does not take; empty while its kind is unknown."""
    given = next((value for name, value in entry.items() if fold(str(name)) == "kind"), "")
    try:
        kind = str(PATHS.key("kind").read(given))
    except InputError:
        return ""
    return f"The keys of a {kind} are: {', '.join((*COMMON_KEYS, *PATH_KINDS[kind].keys))}."


def _members() -> tuple[Key | Table, ...]:
    """Every key that some kind takes, with those kinds named in its help."""
    own = {key.name for key in _OWN_KEYS}
    members = []
    for key in (*_OWN_KEYS, *(key for key in SINK_KEYS if key.name not in own)):
        # Kinds that share a builder go by their first name.
        takers = {
            kind.build: name for name, kind in reversed(PATH_KINDS.items()) if key.name in kind.keys
        }
        if key.name in COMMON_KEYS or len(takers) > 4:
            members.append(key)
        elif takers:
            members.append(
                replace(key, help=f"{key.help} ({', '.join(reversed(takers.values()))})")
            )
    return tuple(members)


PATHS = Table(
    "paths",
    "the ways that heat takes between nodes",
    _members(),
    SINK_RIVALS,
    named=True,
    remedy=kind_remedy,
)
