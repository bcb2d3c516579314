"""What every scene takes from a product's parts: blocks, heaters and the room."""

import numpy as np

from finwright.cfd.scene import ENDLESS, FAR, Block, Heater, Region, Scene
from finwright.inputs.errors import InputError
from finwright.models.core import solids
from finwright.models.core.part import Product
from finwright.models.core.solids import first
from finwright.models.parts.environment import Environment
from finwright.models.parts.package import Package
from finwright.models.parts.place import Contact, Place
from finwright.models.result import Result
from finwright.models.sinks.sink import Stance
from finwright.physics.box.geometry import WALLS

SKIN = 1e-5  # m; the depth of solid in which a source's heat appears
# A wall is a skin of plastic with no heat through it: it absorbs radiation, and warms the air.
WALL_SKIN, _WALL_CONDUCTIVITY, _WALL_EMISSIVITY = 1e-3, 0.2, 0.9

Direction = tuple[float, float, float]


def region_of(region: solids.Region) -> Region:
    """Give the first design's region. Its ends are rounded, so that faces which touch are equal."""
    a, b, c = ((round(first(low), 12), round(first(high), 12)) for low, high in region)
    return a, b, c


def at_depth(region: Region, low: float, high: float) -> Region:
    return region[0], region[1], (low, high)


def blocks_of(found: list[solids.Block]) -> list[Block]:
    """Give the solids that conduct, and the air that cuts holes in them."""
    blocks = []
    for solid in found:
        region = region_of(solid.region)
        if solid.matter:
            conductivity, emissivity, _ = map(first, solid.matter)
            blocks.append(Block(solid.name, region, conductivity, emissivity))
        elif solid.role == "air":
            blocks.append(Block(solid.name, region, None))
    return blocks


def region_under(contact: Contact, place: Place) -> Region:
    """Give the solid that a contact's heat enters."""
    if (seat := place.seat()) is None:
        raise contact.source.section.error(
            f"{contact.source.section.path('on')} = {place.name!r} has no shape to simulate. "
            "Put the source on the board, the heat sink or a wall. Contents can be simulated if "
            "they are alone in the box, and their area is not much more than that of the walls.",
            "on",
        )
    return region_of(seat.under(place.patches.get(contact.node)))


def heater_of(package: Package, region: Region, result: Result, notes: list[str]) -> Heater:
    """Give a source with one path. Its heat is the model's, less what the package loses itself."""
    source = package.source
    own_loss = sum(term.heat_W for term in result.terms.values() if term["from"] == package.case)
    if own_loss or source.dissipation.coefficient is not None:
        notes.append(f"The heat that {source.name} passes on is taken from the model.")
    resistance = first(source.junction_to_case + source.interface)
    power = result.sources[source.name].power_W - own_loss
    return Heater(source.name, power, [(region, resistance)])


def endless_walls(faces: dict[str, float]) -> list[Block]:
    """Give, for each side, a wall whose face has this coordinate."""
    blocks = []
    for depth, conductivity in ((0.0, _WALL_CONDUCTIVITY), (WALL_SKIN, 0.0)):
        for side, face in faces.items():
            axis, way = WALLS[side]
            spans, ends = [ENDLESS] * 3, (face + way * depth, way * FAR)
            spans[axis] = min(ends), max(ends)
            region = spans[0], spans[1], spans[2]
            blocks.append(Block("wall", region, conductivity, _WALL_EMISSIVITY))
    return blocks


def in_still_air(
    product: Product, blocks: list[Block], heaters: list[Heater], up: Direction, notes: list[str]
) -> Scene:
    environment = product.the(Environment)
    section = environment.section
    for key in filter(section.has, ("air_speed", "sun", "sky")):
        if key == "sky" or section.number(key).any():
            raise InputError(
                f"environment.{key} cannot be simulated: verify is for still air. Remove it.",
                path=("environment", key),
            )
    conditions = environment.ambient, environment.surroundings, environment.pressure
    ambient, surroundings, pressure = map(first, conditions)
    return Scene(blocks, heaters, up, ambient, surroundings, pressure, notes)


def up_of(stance: Stance, notes: list[str]) -> Direction:
    if stance.sideways:
        return 0.0, 1.0, 0.0
    tilt = first(stance.tilt)
    if abs(tilt + 45) < 0.5:  # OpenFOAM's reference height is undefined there
        tilt = -44.5
        notes.append(f"The tilt is {tilt:g}°, since OpenFOAM cannot solve −45°.")
    return round(np.cos(np.radians(tilt)), 9), 0.0, round(np.sin(np.radians(tilt)), 9)
