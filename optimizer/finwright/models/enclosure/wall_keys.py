"""The keys of one wall of a box. Each defaults to that of the whole box."""

from dataclasses import replace

from finwright.inputs.keys import Key, Rivals, Table
from finwright.inputs.units import LENGTH, NUMBER
from finwright.models.parts.environment import temperature_key
from finwright.models.parts.materials import BARE, CLEAR, material_keys
from finwright.models.parts.orientation import BY_GRAVITY
from finwright.models.sinks.fin_row import FIN_KEYS
from finwright.physics.box.geometry import WALLS

SIDES = ("length", "width", "depth")
WALL_NAMES = (*WALLS, *BY_GRAVITY)
ONE_PIECE = "one piece"
JOINT = Key(
    "joint",
    "between a wall and its neighbours; default: one piece",
    options=(ONE_PIECE, "screwed", "gasket"),
    aliases={"welded": ONE_PIECE, "bolted": "screwed", "riveted": "screwed", "sealed": "gasket"},
    tabulated=True,
)
ALONG = Key("along", "the way that the fins run; default: the wall's first axis", options=SIDES)
FIN_RIVALS = (Rivals(("fin_spacing", "fin_count")),)

_MATTER = {key.name: replace(key, default=None) for key in material_keys(material="", finish=BARE)}
_FINISH = _MATTER["finish"]
_LINING = Table(
    "lining",
    "a layer on the wall's inside, such as foam",
    (
        replace(_MATTER["material"], default="foam"),
        _MATTER["conductivity"],
        Key("thickness", "of the layer", LENGTH, (0.01, 500)),
    ),
)
_SHIELD = Table(
    "shield",
    "a sheet outside the wall, with open edges, that shades it",
    (
        Key("gap", "from the wall, or from the tips of its fins", LENGTH, (1, 1000)),
        replace(
            _FINISH,
            default="white paint",
            options=tuple(o for o in _FINISH.options if o != BARE),
            aliases={a: o for a, o in _FINISH.aliases.items() if o != BARE},
        ),
        _MATTER["emissivity"],
        _MATTER["absorptance"],
    ),
)
_OF_A_WALL: tuple[Key | Table, ...] = (
    Key("thickness", "of this wall", LENGTH, (0.01, 500), usual=(0.1, 500)),
    *(_MATTER | {"finish": replace(_FINISH, options=(*_FINISH.options, CLEAR))}).values(),
    Key("inside_emissivity", "of its inside", NUMBER, (0, 1)),
    Key("transmittance", "the share of the sunlight that passes through it", NUMBER, (0, 1)),
    JOINT,
    temperature_key("max_temperature", "the limit of its outside"),
    Table("fins", "fins that cover its outside", (*FIN_KEYS, ALONG), FIN_RIVALS),
    _LINING,
    _SHIELD,
)
WALL_TABLES = Table(
    "walls",
    "walls that differ from the others",
    tuple(
        Table(name, "one wall; each key defaults to the box's", _OF_A_WALL) for name in WALL_NAMES
    ),
)
