"""A heat sink, with any walls near it, as a scene."""

import numpy as np

from finwright.cfd.scene import ENDLESS, FAR, Block, Heater, Region, Scene, about, first
from finwright.inputs.errors import InputError
from finwright.models.parts.clearance import Clearance
from finwright.models.parts.environment import Environment
from finwright.models.parts.mount import Mount
from finwright.models.parts.sources import Source
from finwright.models.result import Result, part_of
from finwright.models.sinks.sink import Sink
from finwright.physics.box.geometry import WALLS
from finwright.physics.conduction.series import Patch
from finwright.physics.constants import ZERO_CELSIUS

SKIN = 1e-5  # m; the depth of solid in which a source's heat appears
_BACK_COVER = 0.4e-3
# A wall is a skin of plastic with no heat through it: it absorbs radiation, and warms the air.
_WALL_SKIN, _WALL_CONDUCTIVITY, _WALL_EMISSIVITY = 1e-3, 0.2, 0.9


def sink_scene(result: Result) -> Scene:
    clearance, mount = part_of(result, Clearance), part_of(result, Mount)
    sink, notes = clearance.sink, list[str]()
    held = 0.0 if mount.sources else result.base_temperature_C + ZERO_CELSIUS
    blocks = sink_blocks(sink, 0.0, notes)
    blocks[0] = blocks[0]._replace(temperature=held)
    length, width, height = map(first, sink.size)
    envelope = [about(length), about(width), (0.0 if sink.exposed_back else -_BACK_COVER, height)]
    if not sink.exposed_back:
        blocks.append(Block("cover", (envelope[0], envelope[1], (-_BACK_COVER, 0.0)), 0.0))
    faces = {
        side: envelope[WALLS[side][0]][WALLS[side][1] > 0] + WALLS[side][1] * first(gap)
        for side, gap in clearance.gaps.items()
    }
    blocks += endless_walls(faces)
    if faces:
        notes.append(f"Each wall is {_WALL_SKIN * 1e3:g} mm of plastic, insulated on its far side.")
    whole = (envelope[0], envelope[1], (0.0, SKIN))
    heaters = [
        one_path(
            source, power_of(result, source, notes), under(mount.patches.get(source.name), whole)
        )
        for source in mount.sources
    ]
    return in_still_air(result, blocks, heaters, up_of(sink, notes), notes)


def sink_blocks(sink: Sink, floor: float, notes: list[str]) -> list[Block]:
    """The base, whose back is at the height `floor`, then the fins."""
    outline = sink.outline()
    metal = first(sink.solid.conductivity), first(sink.solid.emissivity)
    along, top = about(outline.length * 1e-3), floor + outline.base * 1e-3
    blocks = [Block("base", (along, about(outline.width * 1e-3), (floor, top)), *metal)]
    upright = top, floor + outline.height * 1e-3
    for spans in outline.blocks():
        z, x = (
            about((b - a) * 1e-3, (a + b - side) * 5e-4)
            for (a, b), side in zip(spans, (outline.length, outline.width), strict=True)
        )
        blocks.append(Block("fins", (z, x, upright), *metal))
    notes += filter(None, [outline.approximation])
    return blocks


def endless_walls(faces: dict[str, float]) -> list[Block]:
    """By side, a wall whose face has this coordinate."""
    blocks = []
    for depth, conductivity in ((0.0, _WALL_CONDUCTIVITY), (_WALL_SKIN, 0.0)):
        for side, face in faces.items():
            axis, way = WALLS[side]
            spans, ends = [ENDLESS] * 3, (face + way * depth, way * FAR)
            spans[axis] = min(ends), max(ends)
            blocks.append(
                Block("wall", (spans[0], spans[1], spans[2]), conductivity, _WALL_EMISSIVITY)
            )
    return blocks


def under(patch: Patch | None, whole: Region, normal: int = 2) -> Region:
    """The part of a flat region that a contact covers. Its axes are the two in that plane."""
    if patch is None:
        return whole
    spans = list(whole)
    sides = zip((patch.length, patch.width), (patch.along, patch.across), strict=True)
    for axis, (size, centre) in zip((a for a in range(3) if a != normal), sides, strict=True):
        spans[axis] = about(first(size), first(centre) + sum(whole[axis]) / 2)
    return spans[0], spans[1], spans[2]


def power_of(result: Result, source: Source, notes: list[str]) -> float:
    """At the model's temperature, and without what the package loses by itself."""
    node = source.node("case")
    own = sum(term.heat_W for term in result.terms.values() if term["from"] == node)
    if own or source.dissipation.coefficient is not None:
        notes.append(f"The heat that {source.name} passes on is taken from the model.")
    return result.sources[source.name].power_W - own


def one_path(source: Source, power: float, region: Region) -> Heater:
    resistance = first(source.junction_to_case + source.interface)
    return Heater(source.name, power, [(region, resistance)])


def in_still_air(
    result: Result,
    blocks: list[Block],
    heaters: list[Heater],
    up: tuple[float, float, float],
    notes: list[str],
) -> Scene:
    environment, given = part_of(result, Environment), result.model.given()
    for key in ("air_speed", "sun", "sky"):
        if given.get(f"environment.{key}", 0) != 0 or (key == "sky" and "environment.sky" in given):
            raise InputError(
                f"environment.{key} cannot be simulated: verify is for still air. Remove it."
            )
    conditions = environment.ambient, environment.surroundings, environment.pressure
    ambient, surroundings, pressure = map(first, conditions)
    return Scene(blocks, heaters, up, ambient, surroundings, pressure, notes)


def up_of(sink: Sink, notes: list[str]) -> tuple[float, float, float]:
    if sink.sideways:
        return 0.0, 1.0, 0.0
    tilt = first(sink.tilt)
    if abs(tilt + 45) < 0.5:  # OpenFOAM's reference height is undefined there
        tilt = -44.5
        notes.append(f"The tilt is {tilt:g}°, since OpenFOAM cannot solve −45°.")
    return round(np.cos(np.radians(tilt)), 9), 0.0, round(np.sin(np.radians(tilt)), 9)
