"""`[pcb]`: parts whose heat sink is the board that they are soldered to."""

from dataclasses import replace
from functools import reduce

import numpy as np

from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Table
from finwright.inputs.units import LENGTH, NUMBER
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network
from finwright.models.core.time.keys import TIME
from finwright.models.parts.copper import COPPER_KEYS, VIAS, read_copper
from finwright.models.parts.environment import ENVIRONMENT, Environment, celsius
from finwright.models.parts.materials import laminate
from finwright.models.parts.orientation import ORIENTATION, ORIENTATION_OR_TILT, TILT, read_tilt
from finwright.models.parts.source_keys import SOURCES
from finwright.models.parts.sources import read_sources
from finwright.models.pcb.surface import BOARD, Surface
from finwright.physics.pcb.field import HeatedBoard
from finwright.physics.plate_fins.geometry import bare_plate

# Of a pad's rise. It covers every simulated board, and is about the mean difference from data
# sheets: see reports/validation.
COOLING_ERROR = 0.12
_MOVING_AIR_ERROR = 0.3  # judgement

_PCB = Table(
    "pcb",
    "a circuit board in open air, with the sources on its top",
    (
        Key("length", "of the board", LENGTH, (2, 2000)),
        Key("width", "of the board", LENGTH, (2, 2000)),
        Key("thickness", "of the board", LENGTH, (0.1, 10), 1.6),
        *COPPER_KEYS,
        VIAS,
        replace(
            ORIENTATION,
            default="horizontal_up",
            aliases={"flat": "horizontal_up", "upright": "vertical"},
        ),
        TILT,
        Key("emissivity", "of both faces: 0.9 with solder mask", NUMBER, (0, 1), 0.9),
    ),
    (ORIENTATION_OR_TILT,),
)
SCHEMA = Table("", "a circuit board", (ENVIRONMENT, _PCB, SOURCES, TIME))


def build(root: Section) -> Assembly:
    environment, section = Environment(root), root.table("pcb")
    environment.refuse_unless_zero("sun", "sunlight on a bare board is not modelled. Remove it.")
    if not (sources := read_sources(root, environment)):
        raise InputError("there is no heat. Add [sources.NAME] with a power and a package.")
    plate = bare_plate(*map(section.number, ("length", "width", "thickness")))
    copper, emissivity = read_copper(section, plate, sources), section.number("emissivity")
    solid = laminate(emissivity)
    surface = Surface(plate, solid, read_tilt(section), copper.concentration, environment)
    mount = copper.mount(BOARD, surface.cooling)
    own = [
        term
        for source in sources
        if source.body
        for term in source.body.terms(
            source.node("case"), source.section.path(), environment, on_board=True
        )
    ]

    def fields(balance: Balance) -> Fields:
        peak, warm = mount.peak(balance), balance.state.once(surface.warm_state)
        solid.warn_if_soft(section, peak)
        environment.warn_if_hot(warm[surface.warm.surface])
        richardson = surface.warm.richardson(warm)
        share = COOLING_ERROR + _MOVING_AIR_ERROR * np.nan_to_num(1 / (1 + richardson))
        missing = reduce(np.maximum, [source.missing_rise(balance) for source in sources])
        return {
            "peak_temperature_C": celsius(peak),
            "board_temperature_C": celsius(balance.temperatures[BOARD]),
            "uncertainty_K": share * abs(peak - environment.ambient) + missing,
            "length_mm": plate.length * 1e3,
            "width_mm": plate.width * 1e3,
            "richardson": richardson,
            **mount.fields(balance),
        }

    def parts(balance: Balance) -> list[object]:
        heats = [balance.heat[node] for node in mount.contacts]
        cooling, mean = surface.cooling(balance.state), balance.temperatures[BOARD]
        solved = HeatedBoard(copper.stack, list(copper.lands.values()), cooling, heats, mean)
        return [solved, surface.warm.sink, mount.as_data(), environment]

    cases = {node: c for source in sources for node, c in source.case_capacity.items()}
    network = Network(
        [*surface.terms, *own], environment.fixed, capacities={BOARD: copper.capacity, **cases}
    )
    return Assembly(mount.joined_to(network), fields, parts)


PCB = Kind("pcb", ("pcb",), SCHEMA, build, "pcb")
