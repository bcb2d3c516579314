"""Heat sources: their keys, their place on a plate, and the chain from plate to junction."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.kind import Fields
from finwright.models.core.section import Section
from finwright.models.parts.environment import celsius, temperature_key
from finwright.models.parts.materials import (
    INTERFACE_ALIASES,
    INTERFACES,
    PACKAGE_ALIASES,
    PACKAGES,
)
from finwright.physics.conduction.spreading import Patch, spreading
from finwright.physics.plate_fins.geometry import FinArray

MOST_SIZED_SOURCES = 32
_MOST_SPAN_TO_SOURCE = 300
_TOUCH = 1e-9  # m; edges this close count as touching


def _pair(name: str, help: str, bounds: tuple[float, float]) -> Table:
    sides = (Key(s, f"along the {s}", units.LENGTH, bounds) for s in ("length", "width"))
    return Table(name, help, tuple(sides), ordered=True)


SOURCES = Table(
    "sources",
    "the parts that make heat",
    (
        Key("power", "the heat it makes", units.POWER, (0, 1e5)),
        _pair("size", "of its contact, length by width; default: the whole surface", (0.5, 5000)),
        Key("package", "instead of size", options=tuple(PACKAGES), aliases=PACKAGE_ALIASES),
        _pair("position", "of its centre from the centre; default: spaced evenly", (-2500, 2500)),
        Key("junction_to_case", "from its data sheet", units.RESISTANCE, (0, 1e4), 0.0),
        Key(
            "interface",
            "case to sink: in K/W, in K·cm²/W, or a material's name",
            units.RESISTANCE,
            (0, 1e4),
            0.0,
            options=tuple(INTERFACES),
            aliases=INTERFACE_ALIASES,
            other_quantity=units.AREA_RESISTANCE,
        ),
        temperature_key("max_temperature", "the junction's limit"),
    ),
    rivals=(Rivals(("size", "package")),),
    named=True,
)


@dataclass(frozen=True)
class Source:
    """One source in SI. Without a `size` its heat is uniform; without a limit that is NaN."""

    name: str
    section: Section
    power: Array
    size: tuple[Array, Array] | None
    junction_to_case: Array
    interface: Array
    max_temperature: Array

    def fields(self, under: Array, patch: Patch | None = None) -> Fields:
        """Its results, given the mean temperature [K] of what it is mounted on."""
        case = under + self.power * self.interface
        junction = case + self.power * self.junction_to_case
        fields = {
            "power_W": self.power,
            "sink_temperature_C": celsius(under),
            "case_temperature_C": celsius(case),
            "junction_temperature_C": celsius(junction),
            "margin_K": self.max_temperature - junction,
        }
        if patch:
            fields |= {
                "length_mm": patch.length * 1e3,
                "width_mm": patch.width * 1e3,
                "position_length_mm": patch.along * 1e3,
                "position_width_mm": patch.across * 1e3,
            }
        return {f"sources.{self.name}.{field}": values for field, values in fields.items()}


def read_sources(root: Section) -> list[Source]:
    sources = []
    for name, section in root.table("sources").entries().items():
        size = _read_size(section)
        if size is None and section.has("position"):
            raise InputError(f"{section.path('position')} needs a size. Add size or package.")
        sources.append(
            Source(
                name,
                section,
                section.number("power"),
                size,
                section.number("junction_to_case"),
                _read_interface(section, size),
                section.number_or("max_temperature", np.nan),
            )
        )
    return sources


def place(sources: Sequence[Source], length: Array, width: Array) -> dict[str, Patch]:
    """Where each sized source lies on a plate. Those that overhang or overlap are refused."""
    sizes = {source.name: source.size for source in sources if source.size}
    if len(sizes) > MOST_SIZED_SOURCES:
        raise InputError(
            f"{len(sizes)} sources have a size; the limit is {MOST_SIZED_SOURCES}. "
            "Leave the size off the small ones."
        )
    sections = {source.name: source.section for source in sources}
    loose = [name for name in sizes if not sections[name].has("position")]
    even = dict(zip(loose, _spaced([sizes[name] for name in loose], length, width), strict=True))
    patches = {}
    for name, size in sizes.items():
        position = sections[name].table("position")
        if name in even:
            sections[name].assume("position", "spaced evenly" if len(even) > 1 else "centred")
        centre = even.get(name) or (position.number("length", 0.0), position.number("width", 0.0))
        patches[name] = Patch(*size, *centre)
        _refuse_overhang(sections[name], patches[name], length, width)
        sections[name].warn_outside(
            "small_source",
            f"The base's size over that of {sections[name].path()}",
            np.maximum(length / size[0], width / size[1]),
            0,
            _MOST_SPAN_TO_SOURCE,
            of="in which spreading is resolved",
        )
    for first, second in combinations(patches, 2):
        _refuse_overlap(sections[first], patches[first], sections[second], patches[second])
    return patches


def spread(
    plate: FinArray,
    conductivity: Array,
    conductance: Array,
    sources: Sequence[Source],
    patches: dict[str, Patch],
) -> tuple[dict[str, Array], Array]:
    """Rises above the plate's mean: under each source, by name, and at the hottest point."""
    rises = {source.name: np.zeros(1) for source in sources}
    if not patches:
        return rises, np.zeros(1)
    power = {source.name: source.power for source in sources}
    powers = [power[name] for name in patches]
    found = spreading(plate, conductivity, conductance, list(patches.values()), powers)
    for j, name in enumerate(patches):
        for i, watts in enumerate(powers):
            rises[name] = rises[name] + watts * found.resistances[:, i, j]
    return rises, found.peak


def _read_size(section: Section) -> tuple[Array, Array] | None:
    if section.has("size") and section.has("package"):
        raise InputError(f"{section.path()} has both size and package. Give one of them.")
    if section.has("package"):
        length, width = PACKAGES[section.text("package")]
        return np.array([length * 1e-3]), np.array([width * 1e-3])
    if section.has("size"):
        return section.table("size").number("length"), section.table("size").number("width")
    section.assume("size", "none (even heating)")
    return None


def _read_interface(section: Section, size: tuple[Array, Array] | None) -> Array:
    if not section.is_text("interface"):
        return section.number("interface")
    text = section.text("interface")
    if size is None:
        raise InputError(
            f"{section.path('interface')} = {text!r} depends on the contact's area. "
            "Give the source a size or a package, or give the interface in K/W."
        )
    per_area = INTERFACES[text] if text in INTERFACES else float(text.split()[0])
    return per_area * units.AREA_RESISTANCE.scale / (size[0] * size[1])


def _spaced(
    sizes: list[tuple[Array, Array]], length: Array, width: Array
) -> list[tuple[Array, Array]]:
    """Centres of equal cells: one line along the roomier side, or a grid where no line fits."""
    count = len(sizes)
    if count < 2:
        return [(np.zeros(1), np.zeros(1))] * count
    longest, widest = (np.max(np.broadcast_arrays(*side), 0) for side in zip(*sizes, strict=True))
    rows, best = np.ones(1), np.array([-np.inf])
    for option in range(1, count + 1):
        along, across = length / option - longest, width / np.ceil(count / option) - widest
        room = np.minimum(along, across)
        if option in (1, count):
            room = np.where(room >= -_TOUCH, 1e3 + (across if option == 1 else along), room)
        rows, best = np.where(room > best, option, rows), np.maximum(room, best)
    columns = np.ceil(count / rows)
    return [
        (
            ((i // columns + 0.5) / rows - 0.5) * length,
            ((i % columns + 0.5) / columns - 0.5) * width,
        )
        for i in range(count)
    ]


def _refuse_overhang(section: Section, patch: Patch, length: Array, width: Array) -> None:
    over = np.maximum(
        abs(patch.along) + (patch.length - length) / 2,
        abs(patch.across) + (patch.width - width) / 2,
    )
    section.refuse(
        over > _TOUCH,
        lambda at: (
            f"{section.path()}: its {at(patch.length) * 1e3:g} × {at(patch.width) * 1e3:g} mm "
            f"contact at ({at(patch.along) * 1e3:g}, {at(patch.across) * 1e3:g}) mm overhangs the "
            f"{at(length) * 1e3:g} × {at(width) * 1e3:g} mm surface by {at(over) * 1e3:.3g} mm. "
            "Change its position (from the centre, length first) or size, or give it more room."
        ),
    )


def _refuse_overlap(first: Section, a: Patch, second: Section, b: Patch) -> None:
    overlap = np.minimum(
        (a.length + b.length) / 2 - abs(a.along - b.along),
        (a.width + b.width) / 2 - abs(a.across - b.across),
    )
    first.refuse(
        overlap > _TOUCH,
        lambda at: (
            f"{first.path()} and {second.path()} overlap by {at(overlap) * 1e3:.3g} mm. "
            "Give each a position that keeps them apart."
        ),
    )
