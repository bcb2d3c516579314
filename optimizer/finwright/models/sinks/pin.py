"""The pin-fin sink."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.inputs.keys import Key, Table
from finwright.inputs.units import LENGTH, NUMBER
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.parts.materials import read_solid
from finwright.models.parts.orientation import read_tilt
from finwright.models.sinks.pin_outline import PinOutline
from finwright.models.sinks.plate import PlateFinSink, in_mm, read_fin_height, shortfalls
from finwright.models.sinks.processes import Process
from finwright.models.sinks.sink import Areas, Sink, Stance
from finwright.physics.air import Air
from finwright.physics.conduction.spreading import Plate
from finwright.physics.forced.passages import PinBank
from finwright.physics.pin_fins.convection import PinConvection
from finwright.physics.pin_fins.geometry import PinArray
from finwright.physics.plate_fins.convection import Conductances

MOST_PINS = 100  # along one side
_OF_PLATES = ("fin_count", "fin_spacing", "fin_thickness", "fin_tip_thickness", "convection")
_COUNTS = tuple(
    Key(side, f"along the {side}", NUMBER, (2, MOST_PINS), integer=True)
    for side in ("length", "width")
)
_KEYS: tuple[Key | Table, ...] = (
    *(key for key in PlateFinSink.keys if key.name not in _OF_PLATES),
    Table(
        "pin_count",
        "along the length and across the width, with a pin at each edge",
        _COUNTS,
        ordered=True,
    ),
    Key("pin_size", "the diameter, or the side", LENGTH, (0.1, 200), usual=(0.5, 200)),
    Key(
        "pin_section",
        "square is that of a cross-cut extrusion",
        options=("round", "square"),
        default="round",
    ),
)


@dataclass(frozen=True)
class PinFinSink(Sink):
    pins: PinArray

    name = "pin"
    keys = _KEYS

    @classmethod
    def is_described_by(cls, section: Section) -> bool:
        return section.has("pin_count") and not PlateFinSink.is_described_by(section)

    @classmethod
    def read(cls, section: Section, stance: Stance | None = None) -> Self:
        length, width, base, size = map(
            section.number, ("length", "width", "base_thickness", "pin_size")
        )
        height = read_fin_height(section, base)
        if height is None:
            height = section.number("fin_height")
        section.refuse(
            height <= 0,
            lambda _: f"{section.path('fin_height')} = 0: give the pins a height.",
            "fin_height",
        )
        counts = section.table("pin_count")
        rows, columns = counts.number("length"), counts.number("width")
        is_round = section.text("pin_section") == "round"
        pins = PinArray(length, width, base, rows, columns, size, height, is_round)
        section.refuse(
            pins.gap < 1e-6,
            lambda at: (
                f"{counts.path()} = [{at(rows):g}, {at(columns):g}]: so many pins of "
                f"{at(size) * 1e3:g} mm do not fit on {at(length) * 1e3:g} × "
                f"{at(width) * 1e3:g} mm. Use fewer or thinner ones."
            ),
            "pin_count",
        )
        solid = read_solid(section)
        if stance:
            return cls(solid, stance.tilt, stance.sideways, exposed_back=False, pins=pins)
        tilt, sideways = read_tilt(section)
        return cls(solid, tilt, sideways, exposed_back=section.text("back") == "exposed", pins=pins)

    @staticmethod
    def process_violations(process: Process, fields: Fields) -> dict[str, Array]:
        if "pin_size_mm" not in fields:
            return {}
        size, gap, height = (
            fields[f"{name}_mm"] for name in ("pin_size", "pin_spacing", "fin_height")
        )
        base, slender = fields["base_thickness_mm"], process.most_pin_slenderness
        ratios = {
            f"pin at least {process.least_pin:g} mm": size / process.least_pin,
            f"pin gap at least {process.least_gap:g} mm": gap / process.least_gap,
            f"base at least {process.least_base:g} mm": base / process.least_base,
            f"pin height at most {slender:g} × size": slender * size / height,
        }
        if (most := process.most_height_to_gap) < math.inf:
            ratios[f"pin height at most {most:g} × gap"] = most * gap / height
        return shortfalls(ratios)

    @property
    def size(self) -> tuple[Array, Array, Array]:
        return self.pins.length, self.pins.width, self.pins.height

    @property
    def mass(self) -> Array:
        pins = self.pins
        return self.solid.density * (
            pins.base.footprint * pins.base_thickness + pins.count * pins.section * pins.pin_height
        )

    @property
    def plate(self) -> Plate:
        """Pins do not conduct along the base."""
        return Plate(self.pins.base, self.solid.conductivity)

    @cached_property
    def areas(self) -> Areas:
        pins = self.pins
        tips = pins.count * pins.section
        edges = 2 * (pins.length + pins.width) * pins.base_thickness
        return Areas(pins.flanks + pins.base.footprint - tips, tips + edges, pins.flanks + tips)

    @property
    def gap(self) -> Array:
        return self.pins.gap

    @property
    def hollow(self) -> Array:
        return 1 - self.pins.columns * self.pins.side / self.pins.width

    def convection(self) -> PinConvection:
        return PinConvection(
            self.pins, tilt=self.tilt, sideways=self.sideways, exposed_back=self.exposed_back
        )

    def stream_conductances(self, air: Air, speed: Array, along_length: Array) -> Conductances:
        """A slanting stream is a blend of one along the length and one across it."""
        pins, weight = self.pins, along_length**2
        found = self._in_stream(pins, air, speed)
        if (weight == 1).all():
            return found
        turned = replace(
            pins, length=pins.width, width=pins.length, rows=pins.columns, columns=pins.rows
        )
        pairs = zip(found, self._in_stream(turned, air, speed), strict=True)
        return Conductances(*(weight * along + (1 - weight) * across for along, across in pairs))

    def passage(self) -> PinBank:
        return self._bank(self.pins)

    def _in_stream(self, pins: PinArray, air: Air, speed: Array) -> Conductances:
        """The stream's dynamic pressure drives it through the pins, along their length."""
        bank, inside = self._bank(pins), speed
        for _ in range(8):
            inside = speed / np.sqrt(1 + bank.contraction + bank.friction(air, inside))
        reynolds = speed * pins.length / air.kinematic_viscosity
        plate = correlations.nusselt_forced_plate(reynolds=reynolds, prandtl=air.prandtl).value
        h_plate = plate * air.conductivity / pins.length
        face = h_plate * pins.base.footprint
        # Even closed to the stream, a dense bank loses what a flat face would.
        dense = np.maximum(
            bank.to_inlet(air, inside, bank.dense_film(air, inside) * bank.wetted), face
        )
        of_pins = bank.to_inlet(air, inside, bank.sparse_pin_film(air, inside) * pins.flanks)
        sparse = h_plate * bank.floor_share * bank.wetted + of_pins
        channels = dense + bank.sparseness * (sparse - dense)
        return Conductances(channels, h_plate * self.areas.outer, face * self.exposed_back)

    def _bank(self, pins: PinArray) -> PinBank:
        open_share = 1 - pins.columns * pins.size / pins.width
        along, across = pins.pitches
        return PinBank(
            opening=open_share * pins.width * pins.pin_height,
            open_share=open_share,
            wetted=self.areas.channels,
            run=pins.length,
            size=pins.size,
            height=pins.pin_height,
            along=along / pins.size,
            across=across / pins.size,
            rows_per_metre=pins.rows / pins.length,
            floor_share=1 - pins.flanks / self.areas.channels,
        )

    def radiating_area(self, emissivity: Array) -> Array:
        return self.pins.radiating_area(emissivity)

    def fin_efficiency(self, h: Array) -> Array:
        return self.pins.efficiency(self.solid.conductivity, h)

    def fin_biot(self, h: Array) -> Array:
        return h * self.pins.size / (4 * self.solid.conductivity)

    def fields(self) -> Fields:
        pins = self.pins
        sizes = {
            "base_thickness": pins.base_thickness,
            "fin_height": pins.pin_height,
            "pin_size": pins.size,
            "pin_spacing": pins.gap,
        }
        in_millimetres = {f"{name}_mm": 1e3 * size for name, size in sizes.items()}
        return in_millimetres | {"pin_count": pins.count}

    def thermal_fields(self, air: Air, rise: Array, fin_efficiency: Array) -> Fields:
        return {"fin_efficiency": fin_efficiency}

    def outline(self) -> PinOutline:
        pins = self.pins
        length, width, top = map(in_mm, self.size)
        size, base = in_mm(pins.size), in_mm(pins.base_thickness)
        along = np.linspace(size / 2, length - size / 2, int(pins.rows[0])).tolist()
        across = np.linspace(size / 2, width - size / 2, int(pins.columns[0])).tolist()
        sections = []
        for centre in reversed(across):
            left, right = round(centre - size / 2, 9), round(centre + size / 2, 9)
            sections.append([(right, base), (right, top), (left, top), (left, base)])
        return PinOutline(length, width, top, base, sections, across, along, size, pins.is_round)

    def describe(self, length: Callable[[float], str]) -> str:
        pins = self.pins
        height, size, gap = (
            length(in_mm(value)) for value in (pins.pin_height, pins.size, pins.gap)
        )
        section = "round" if pins.is_round else "square"
        return (
            f"{pins.rows[0]:g} × {pins.columns[0]:g} {section} pins, each {height} high and "
            f"{size} thick, at least {gap} apart"
        )
