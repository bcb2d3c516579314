"""The keys of a heat sink's file."""

from dataclasses import replace

from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.time.keys import HEAT_CAPACITY
from finwright.models.parts.clearance import CLEARANCE
from finwright.models.parts.environment import temperature_key
from finwright.models.sinks.rated import RATED_RISE
from finwright.models.sinks.shapes import SINK_KEYS, SINK_RIVALS

BASE = "base"

_RATING = Key(
    "rating",
    "instead of its dimensions: a bought sink's resistance in still air",
    units.RESISTANCE,
    (0, 1e4),
)
OF_A_SHAPE = (*(key.name for key in SINK_KEYS), CLEARANCE.name)
HEATSINK = Table(
    "heatsink",
    "a heat sink",
    (
        *SINK_KEYS,
        _RATING,
        RATED_RISE,
        replace(
            HEAT_CAPACITY, help="of a sink with a rating: about 0.9 J/K for each gram of aluminium"
        ),
        temperature_key("base_temperature", "instead of sources: find the heat"),
        CLEARANCE,
    ),
    (
        *SINK_RIVALS,
        Rivals(
            ("rating", "length"),
            followers=(("length", OF_A_SHAPE), ("rating", ("rated_rise", "heat_capacity"))),
        ),
    ),
)
HEAT_OR_TEMPERATURE = Rivals(("heatsink.base_temperature", "sources"))
