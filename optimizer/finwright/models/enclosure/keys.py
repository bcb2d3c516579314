"""The keys of an enclosure's file."""

from collections.abc import Mapping
from dataclasses import replace

from finwright.inputs.keys import Key, Names, Table
from finwright.inputs.units import AREA, CONDUCTIVITY, LENGTH, NUMBER, RESISTANCE
from finwright.models.board.copper import COPPER_KEYS, VIAS
from finwright.models.core.time.keys import HEAT_CAPACITY
from finwright.models.enclosure.wall_keys import ALONG, FIN_RIVALS, JOINT, WALL_NAMES, WALL_TABLES
from finwright.models.parts.environment import temperature_key
from finwright.models.parts.fan import FAN
from finwright.models.parts.materials import BARE, material_keys
from finwright.models.parts.orientation import BY_GRAVITY, ORIENTATION
from finwright.models.parts.source_keys import SOURCES, pair
from finwright.models.sinks.fin_row import FIN_KEYS
from finwright.models.sinks.shapes import SINK_KEYS, SINK_RIVALS
from finwright.physics.box.geometry import WALLS

BOARD, AIR, CONTENTS, HEATSINK = "board", "air", "contents", "heatsink"
SURFACE = f"{HEATSINK}_surface"  # the node of the sink's fins

_SIDE = (3, 10000)
_BOARD = Table(
    "board",
    "a board parallel to the back, and centred on it",
    (
        Key("length", "along the box's length", LENGTH, (1.5, 10000)),
        Key("width", "along the box's width", LENGTH, (1.5, 10000)),
        Key("thickness", "of the board", LENGTH, (0.05, 500), 1.6),
        Key("standoff", "the clear gap from the back; default: midway", LENGTH, (0.1, 10000)),
        Key("emissivity", "of both faces", NUMBER, (0, 1), 0.9, doubt=(0.7, 0.95)),
        Key(
            "conductivity",
            "in its plane, instead of its copper; used by default only if no source has a package",
            CONDUCTIVITY,
            (0.01, 1e7),
            17.0,
            doubt=(8, 35),
        ),
        *COPPER_KEYS,
        VIAS,
    ),
)
_CONTENTS = Table(
    "contents",
    "equipment spread through the box, if a source is on it",
    (
        Key("area", "its surface; default: half that of the walls' inside", AREA, (10, 1e10)),
        Key("emissivity", "of its surface", NUMBER, (0, 1), 0.9, doubt=(0.4, 0.95)),
        replace(HEAT_CAPACITY, help="its mass times its specific heat; default: none"),
    ),
)
_VENTS = Table(
    "vents",
    "a low and a high opening",
    (
        Key("inlet_area", "free area of the low opening", AREA, (0, 1e8), usual=(1, 1e8)),
        Key("outlet_area", "free area of the high opening", AREA, (0, 1e8), usual=(1, 1e8)),
        Key(
            "height",
            "vertical distance between them; default, with both walls named: the most possible",
            LENGTH,
            (0, 10000),
            usual=(1, 10000),
        ),
        Names("inlet_on", "the wall or walls that share the inlet", options=WALL_NAMES),
        Names("outlet_on", "the wall or walls that share the outlet", options=WALL_NAMES),
        Key(
            "loss_coefficient",
            "of each opening: 2.78 for sharp-edged holes, 3 to 6 for louvres or mesh",
            NUMBER,
            (1, 1000),
            2.78,
            doubt=(2.5, 6),
        ),
    ),
)
_FINS = Table(
    "fins",
    "fins that cover the outside of one wall",
    (Key("wall", "which wall has them", options=WALL_NAMES, default="front"), *FIN_KEYS, ALONG),
    FIN_RIVALS,
)
_NOT_INSIDE = ("orientation", "tilt", "back", "convection", "absorptance")


def _explain_rating(given: Mapping[str, object]) -> str:
    if "rating" not in given:
        return ""
    return "A rating holds only in free air, so give the dimensions of a sink in a box."


_HEATSINK = Table(
    "heatsink",
    "a sink in the middle of the board, or else of the back, with its fins to the front",
    tuple(key for key in SINK_KEYS if key.name not in _NOT_INSIDE),
    tuple(rivals for rivals in SINK_RIVALS if "tilt" not in rivals.paths),
    remedy=_explain_rating,
)
ENCLOSURE = Table(
    "enclosure",
    "a box of six walls",
    (
        Key("length", "outside, from bottom to top", LENGTH, _SIDE),
        Key("width", "outside, from left to right", LENGTH, _SIDE),
        Key("depth", "outside, from back to front", LENGTH, _SIDE),
        Key(
            "wall_thickness",
            "of each wall",
            LENGTH,
            (0.01, 500),
            2.0,
            usual=(0.1, 500),
            doubt=(1.5, 3),
        ),
        ORIENTATION,
        *material_keys(material="ABS", finish=BARE),
        Key("inside_emissivity", "of the walls' inside; default: as outside", NUMBER, (0, 1)),
        Key(
            "mounting",
            "wall insulates the back, floor the lowest face, and feet leave a gap under that face",
            options=("free", "wall", "floor", "feet"),
            aliases={"free standing": "free", "wall mounted": "wall", "floor standing": "floor"},
            default="free",
        ),
        Key(
            "foot_height",
            "the gap under a box on feet; it implies that mounting",
            LENGTH,
            (0, 1000),
            5.0,
            doubt=(2, 10),
        ),
        JOINT,
        temperature_key("max_temperature", "the limit of the outside of every wall"),
        temperature_key("max_air_temperature", "the limit of the hottest air inside"),
        WALL_TABLES,
        _BOARD,
        _CONTENTS,
        _VENTS,
        _FINS,
        _HEATSINK,
    ),
)
BOX_FAN = replace(
    FAN,
    members=(
        *FAN.members,
        Key(
            "blows_on",
            "the part that it stands at; default: it drives the vents, or else stirs the air",
            options=(HEATSINK, BOARD),
            aliases={"PCB": BOARD, "sink": HEATSINK},
        ),
    ),
)
_ON = Key(
    "on",
    "where its heat enters; default: the board, or without one the contents",
    options=(BOARD, AIR, CONTENTS, HEATSINK, *WALLS, *BY_GRAVITY),
    aliases={"PCB": BOARD, "sink": HEATSINK},
)
_MATERIAL, _CONDUCTIVITY, *_ = material_keys(material="6063-T5", finish=BARE)
_SECOND_PATH = (
    Key(
        "cooled_by",
        "for a part on the board: a second path from the top of its case, through junction_to_case "
        "and interface",
        options=(HEATSINK, *WALLS, *BY_GRAVITY),
        aliases={"sink": HEATSINK},
    ),
    Key("junction_to_board", "from its data sheet", RESISTANCE, (0, 1e4)),
    Table(
        "bridge",
        "a block from the case to the wall that cools it",
        (
            pair("size", "of its section; default: the part's", (0.5, 5000)),
            _MATERIAL,
            _CONDUCTIVITY,
        ),
    ),
)
SOURCES_IN_A_BOX = replace(SOURCES, members=(*SOURCES.members, _ON, *_SECOND_PATH))
