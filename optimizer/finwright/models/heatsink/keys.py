"""The keys of a heat sink's file."""

from dataclasses import replace

from finwright.inputs import units
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.time.keys import HEAT_CAPACITY, TIME
from finwright.models.parts.clearance import CLEARANCE
from finwright.models.parts.environment import ENVIRONMENT, temperature_key
from finwright.models.parts.source_keys import SOURCES
from finwright.models.sinks.blown import SINK_FAN
from finwright.models.sinks.rated import RATED_RISE
from finwright.models.sinks.shapes import SINK_KEYS, SINK_RIVALS

BASE = "base"

_RATING = Key(
    "rating",
    "instead of its dimensions: a bought sink's resistance in still air",
    units.RESISTANCE,
    (0, 1e4),
    by_path=True,
)
_OF_A_SHAPE = (*(key.name for key in SINK_KEYS), CLEARANCE.name)
_HEATSINK = Table(
    "heatsink",
    "a heat sink",
    (
        *SINK_KEYS,
        _RATING,
        replace(RATED_RISE, by_path=True),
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
            followers=(("length", _OF_A_SHAPE), ("rating", ("rated_rise", "heat_capacity"))),
        ),
    ),
)
SCHEMA = Table(
    "",
    "a heat sink",
    (ENVIRONMENT, _HEATSINK, SOURCES, SINK_FAN, TIME),
    rivals=(Rivals(("heatsink.base_temperature", "sources")),),
)
