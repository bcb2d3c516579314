"""The laws. Each gives, for every row of a batch, the share by which it is broken.

A breach of zero or less keeps the law, and NaN means that the law does not apply to that row.
"""

from collections.abc import Callable
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.board.part import Board
from finwright.models.core.terms import AMBIENT, total
from finwright.models.enclosure.shell import Shell
from finwright.models.enclosure.two_paths import TwoPathPackage
from finwright.models.parts.environment import Environment
from finwright.models.sinks.part import SinkPart
from validation.laws.products import Batch, numbers

Law = Callable[[Batch], Array | None]
# Air at sea level, from any textbook's table. They are rounded to the generous side.
_CONDUCTIVITY, _GAS_CONSTANT, _SPECIFIC_HEAT = 0.04, 287.0, 1050.0
_ORDINARY_RISE = 300.0  # K; a law that compares two models is not asked beyond this


def rise(batch: Batch) -> Array:
    """Give the rise of the hottest junction, or else of the hottest surface."""
    junctions = [f"sources.{name}.junction_temperature_C" for name in batch.entries("sources")]
    hottest = reduce(np.maximum, map(batch.field, junctions or ["peak_temperature_C"]))
    return hottest - batch.columns["environment.ambient"]


def difference(first: Batch, second: Batch, allowed: float) -> Array:
    """Give the breach of two batches that should have the same rise."""
    a, b = rise(first), rise(second)
    return np.where(b < _ORDINARY_RISE, (abs(a - b) - 0.01) / abs(b) - allowed, np.nan)


def energy_balances(batch: Batch) -> Array | None:
    if any("temperature" in node for node in batch.entries("nodes").values()):
        return None
    ways = ("convection_W", "radiation_W", "vent_W", "conduction_W")
    heats = [np.nan_to_num(batch.field(way)) for way in ways]
    missing = total(heats) - batch.field("heat_W") - batch.field("solar_W")
    return abs(missing) / (total([abs(heat) for heat in heats]) + 1e-6) - 1e-4


def more_power_is_hotter(batch: Batch) -> Array | None:
    heats = [path for path in batch.columns if path.endswith((".power", ".current"))]
    if not heats:
        return None
    more = batch.changed(
        {path: batch.columns[path] + 0.1 * abs(batch.columns[path]) for path in heats}
    )
    return (rise(batch) - rise(more)) / (abs(rise(batch)) + 1) - 1e-5


def no_surface_beats_a_generous_film(batch: Batch) -> Array | None:
    """A board or a sink gives air no more than h A ΔT, with h from the simplified plate laws."""
    if batch.has("fan"):
        return None
    product, balance = batch.solved.product, batch.solved.balance
    environment, at, breaches = product.the(Environment), balance.temperatures, []
    surfaces = []
    for sink in product.every(SinkPart):
        length, width, height = sink.sink.size
        area = sink.sink.areas.channels + sink.sink.areas.outer + length * width
        run = np.minimum(np.minimum(length, width), np.where(sink.sink.areas.fins > 0, height, 9))
        for name in ("heatsink.pin_size", "enclosure.heatsink.pin_size"):
            run = np.minimum(run, 4e-3 * batch.value(name, 9e3))
        surfaces.append((sink.terms.surface, area, run / 4, at[sink.terms.surface]))
    for board in product.every(Board):
        plate, warm = board.plate, board.open_surface.warm_part
        area = 2 * (plate.footprint + (plate.length + plate.width) * plate.base_thickness)
        surfaces.append(
            (board.node, area, np.minimum(warm.length, warm.width) / 4, board.hottest(balance))
        )
    for node, area, run, hottest in surfaces:
        terms = [t for t in balance.network.terms if t.source == node and "sources" not in t.name]
        to_air = [
            t for t in terms if t.mode in ("convection", "vent") and "opposite" not in t.target
        ]
        coldest = reduce(np.minimum, [at[term.target] for term in to_air])
        density = environment.pressure / (_GAS_CONSTANT * environment.ambient) / 1.2
        natural = 1.42 * (abs(hottest - coldest) * density**2 / run) ** 0.25
        forced = 3.9 * np.sqrt(batch.value("environment.air_speed", 0) * density / run)
        h = 1.5 * (natural + 2 * forced) + _CONDUCTIVITY / run
        most = h * area * np.maximum(at[node] - coldest, 0) + 1e-6
        breaches.append(total([balance.heat[term.name] for term in to_air]) / most - 1)
    return reduce(np.maximum, breaches) if breaches else None


def no_stream_carries_more_than_it_can(batch: Batch) -> Array | None:
    """A stream takes no more than ṁ c_p ΔT, where ΔT is that of the hottest surface."""
    if batch.has("enclosure.vents"):
        flow, heat = batch.field("vent_flow_L_s"), batch.field("vent_W")
    elif (
        batch.has("heatsink")
        and batch.entries("fan").get("position") != "open"
        and batch.has("fan")
    ):
        balance = batch.solved.balance
        flow, heat = batch.field("fan_flow_L_s"), balance.heat["channels"]
    else:
        return None
    environment, at = batch.solved.product.the(Environment), batch.solved.balance.temperatures
    density = environment.pressure / (_GAS_CONSTANT * environment.ambient)
    nodes = [node for node in ("air", "board", "heatsink_surface", "surface") if node in at]
    warmest = reduce(np.maximum, [at[node] for node in nodes]) - at[AMBIENT]
    return heat / (1e-3 * flow * density * _SPECIFIC_HEAT * np.maximum(warmest, 0) + 1e-6) - 1


def in_open_air(batch: Batch) -> Batch | None:
    """Give the board or the sink of a box that has all the heat, as it stands alone in the room."""
    if not batch.has("enclosure") or any(map(batch.has, _NOT_OF_A_BOARD)):
        return None
    sources = batch.entries("sources")
    places = {source.get("on") for source in sources.values()}
    if any("junction_to_board" in source or "cooled_by" in source for source in sources.values()):
        return None
    moves = {f"sources.{name}.on": None for name in sources}
    if places == {"heatsink"}:
        moves |= {"enclosure.heatsink": "heatsink", "enclosure.orientation": "heatsink.orientation"}
        return batch.rebuilt(moves | {"enclosure": None})
    if places != {"board"} or batch.has("enclosure.heatsink"):
        return None
    board = batch.solved.product.the(Board)
    if board.patches and not board.copper:  # [pcb] has no sheet of one conductivity
        return None
    unused = dict.fromkeys(("enclosure.board.standoff", "enclosure.board.conductivity"))
    alone = batch.rebuilt(moves | unused | {"enclosure.board": "pcb", "enclosure": None})
    orientation = batch.entries("enclosure").get("orientation", "vertical")
    return alone.changed({"pcb.orientation": orientation})


_NOT_OF_A_BOARD = (
    "fan",
    "environment.sun",
    "environment.sky",
    "environment.air_speed",
    "environment.surroundings",
)
_OF_THE_SHELL = ("mounting", "foot_height", "vents", "fins", "walls")


def a_box_that_grows_tends_to_open_air(batch: Batch) -> Array | None:
    if (alone := in_open_air(batch)) is None:
        return None
    free = batch.rebuilt({f"enclosure.{key}": None for key in (*_OF_THE_SHELL, "board.standoff")})
    huge = {f"enclosure.{side}": 10_000 for side in ("length", "width", "depth")}
    # A sink still stands on its board or on the back wall, which hinders it by up to an eighth.
    return difference(free.changed(huge), alone, 0.15 if alone.has("heatsink") else 0.03)


def a_box_that_opens_tends_to_open_air(batch: Batch) -> Array | None:
    if (alone := in_open_air(batch)) is None:
        return None
    free = batch.rebuilt({f"enclosure.{key}": None for key in _OF_THE_SHELL})
    sides = [free.columns[f"enclosure.{side}"] for side in ("length", "width", "depth")]
    half = 0.999 * (sides[0] * sides[1] + (sides[0] + sides[1]) * sides[2])
    vents = {"inlet_area": half, "outlet_area": half, "height": np.max(sides, axis=0)}
    cage = free.changed({f"enclosure.vents.{key}": value for key, value in vents.items()})
    # A sink keeps the wall that it stands on, and a package radiates to what is left of the front.
    has_package = any("package" in source for source in batch.entries("sources").values())
    found = difference(cage, alone, 0.2 if alone.has("heatsink") or has_package else 0.15)
    # The edges of the walls remain, and they hinder a part that nearly touches them.
    return np.where(_least_gap(batch) > 3e-3, found, np.nan)


def _least_gap(batch: Batch) -> Array:
    [shell] = batch.solved.product.every(Shell)
    gaps = [gap.distance for gap in shell.box.facing.values()]
    if shell.box.sink:
        gaps.append(shell.box.over_sink.distance)
    return reduce(np.minimum, gaps)


def no_box_is_much_cooler_than_open_air(batch: Batch) -> Array | None:
    """A chimney or a wall that is very near can cool a little better than open air."""
    if (alone := in_open_air(batch)) is None:
        return None
    applies = (_least_gap(batch) > 5e-3) & (rise(alone) < _ORDINARY_RISE)
    return np.where(applies, 0.8 - rise(batch) / rise(alone), np.nan)


def a_vent_that_closes_tends_to_a_sealed_box(batch: Batch) -> Array | None:
    if not batch.has("enclosure.vents"):
        return None
    shut = batch.changed({f"enclosure.vents.{end}_area": 1e-4 for end in ("inlet", "outlet")})
    gone = ["enclosure.vents"] if batch.has("fan.blows_on") else ["enclosure.vents", "fan"]
    return difference(shut, batch.rebuilt(dict.fromkeys(gone)), 0.002)


def a_fan_that_slows_tends_to_one_that_has_stopped(batch: Batch) -> Array | None:
    if not batch.has("fan"):
        return None
    return difference(batch.changed({"fan.speed": 1e-6}), batch.changed({"fan.speed": 0}), 0.005)


def a_bridge_that_vanishes_tends_to_none(batch: Batch) -> Array | None:
    bridged = [
        f"sources.{n}" for n, source in batch.entries("sources").items() if "bridge" in source
    ]
    if not bridged:
        return None
    thin = {"bridge.conductivity": 0.01, "bridge.size.length": 0.5, "bridge.size.width": 0.5}
    faint = batch.changed({f"{name}.{key}": thin[key] for name in bridged for key in thin})
    upper_path = ("cooled_by", "bridge", "junction_to_case", "foster", "interface")
    without = batch.rebuilt({f"{name}.{key}": None for name in bridged for key in upper_path})
    # A package's own loss leaves from its top in one case, and from its foot in the other.
    if not any(batch.has(f"{name}.package") for name in bridged):
        return difference(faint, without, 0.005)
    between = reduce(np.maximum, [batch.value(f"{name}.junction_to_board", 0) for name in bridged])
    return np.where(between < 100, difference(faint, without, 0.1), np.nan)


def no_contact_beats_a_half_space(batch: Batch) -> Array | None:
    """On a thick solid, the resistance is at least 1/(4 k a), where a is the contact's radius."""
    product, at = batch.solved.product, batch.solved.balance.temperatures
    heat, breaches = batch.solved.balance.heat, []
    contacts = []  # the node, its heat, its size, and the solid's conductivity and thickness
    for sink in product.every(SinkPart):
        solid = sink.sink.solid.conductivity, sink.sink.plate.shape.base_thickness
        for node, patch in sink.patches.items():
            contacts.append((node, heat[node], (patch.length, patch.width), *solid))
    for part in product.every(TwoPathPackage):
        if part.bridge:
            solid = part.bridge.conductivity, part.bridge.length
            contacts.append((part.case, heat[part.upper_contact.node], part.source.size, *solid))
    coldest = reduce(np.minimum, batch.solved.balance.network.fixed.values())
    for node, entering, (length, width), conductivity, thickness in contacts:
        radius = np.sqrt(length * width / np.pi)
        # A solid of this thickness has nine tenths of that, and a slender contact a little less.
        applies = (thickness > 5 * radius) & (abs(np.log(length / width)) < 1.2) & (entering > 0)
        least = 0.8 * entering / (4 * conductivity * radius)
        breaches.append(np.where(applies, 1 - (at[node] - coldest) / least, np.nan))
    return reduce(np.fmax, breaches) if breaches else None


_METAL = ("base_thickness", "heat_capacity", "copper_thickness")


def more_metal_never_makes_a_burst_hotter(batch: Batch) -> Array | None:
    """In a burst of a second, no air has time to matter."""
    metal = [path for path in batch.columns if path.endswith(_METAL)]
    if not (metal and batch.entries("sources")):
        return None
    burst = batch.changed({"time.duration": 1})
    heavier = burst.changed({path: 1.5 * batch.columns[path] for path in metal})
    is_ordinary = rise(burst) < _ORDINARY_RISE
    for sink in batch.solved.product.every(SinkPart):  # a base of plastic is no metal
        is_ordinary = is_ordinary & (sink.sink.solid.conductivity > 5)
    return np.where(is_ordinary, (rise(heavier) - 0.02) / rise(burst) - 1.005, np.nan)


# These are upper or lower bounds on something else, and have no effect until it reaches them.
_BOUNDS = ("fan.size", "vents.height", ".copper_area", "spacing", "boards.pitch", "boards.depth")
_STORES = ("specific_heat", "heat_capacity")


def every_number_counts_or_is_named(batch: Batch) -> Array | None:
    """A number that was given changes the first design's result, or is named as unused."""
    # A design that is colder than the room has no time constant, in which these would show.
    exempt = _BOUNDS + (_STORES if np.isnan(batch.field("time_constant_s")[0]) else ())
    keys = {path: key for path, key in numbers(batch.model).items() if not path.endswith(exempt)}
    table = batch.rows(np.zeros(1 + len(keys), int))
    columns = {path: column.copy() for path, column in table.columns.items()}
    for row, (path, key) in enumerate(keys.items(), 1):
        value = columns[path][row]
        step = 1 if key.integer else 0.02 * abs(value) + 1e-3
        columns[path][row] = value - step if value + step > key.bounds[1] else value + step
    found = Batch(batch.model, columns).evaluation
    results = np.nan_to_num(np.array(list(found.fields.values())))
    is_same = np.isclose(results, results[:, :1], rtol=1e-11, atol=0).all(axis=0)[1:]
    said = " ".join(
        reason.about(0) for _, reason in batch.rows(np.zeros(1, int)).solved.log.warnings
    )
    silent = [p for p, same in zip(keys, is_same, strict=True) if same and _leaf(p) not in said]
    if silent:
        print("These have no effect, and no warning names them:", *silent)
    return np.r_[float(len(silent)), np.full(batch.size - 1, np.nan)]


def _leaf(path: str) -> str:
    """Give the word by which a warning names a key, or the pair or the table that it is in."""
    *_, parent, name = path.split(".")
    return parent if parent in ("size", "position", "pin_count", "vias") else name


LAWS: list[Law] = [
    energy_balances,
    more_power_is_hotter,
    no_surface_beats_a_generous_film,
    no_stream_carries_more_than_it_can,
    a_box_that_grows_tends_to_open_air,
    a_box_that_opens_tends_to_open_air,
    no_box_is_much_cooler_than_open_air,
    a_vent_that_closes_tends_to_a_sealed_box,
    a_fan_that_slows_tends_to_one_that_has_stopped,
    a_bridge_that_vanishes_tends_to_none,
    no_contact_beats_a_half_space,
    more_metal_never_makes_a_burst_hotter,
    every_number_counts_or_is_named,
]


def breach(law: Law, batch: Batch) -> Array:
    with np.errstate(all="ignore"):
        found = law(batch)
    return np.broadcast_to(np.nan if found is None else found, batch.size)
