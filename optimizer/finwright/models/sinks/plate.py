"""The plate-fin sink."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.inputs.keys import Key, Rivals
from finwright.inputs.units import LENGTH
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.parts.materials import material_keys, read_solid
from finwright.models.parts.orientation import ORIENTATION, ORIENTATION_OR_TILT, TILT, read_tilt
from finwright.models.sinks.fin_row import FIN_KEYS, read_fins, shape_fields
from finwright.models.sinks.outline import Outline
from finwright.models.sinks.processes import Process
from finwright.models.sinks.sink import Areas, Sink, Stance
from finwright.physics.air import Air
from finwright.physics.conduction.spreading import Plate
from finwright.physics.forced.passages import Channels
from finwright.physics.plate_fins.convection import Conductances, FinConvection, TextbookConvection
from finwright.physics.plate_fins.efficiency import fin_efficiency
from finwright.physics.plate_fins.geometry import FinArray
from finwright.physics.plate_fins.open_stream import forced_conductances
from finwright.physics.radiation import radiating_area

SINK_FINISH = "black anodized"
ROUNDING = 1e-9  # a dimension that is on its limit keeps it
_KEYS = (
    Key("length", "along the fins", LENGTH, (1.5, 5000)),
    Key("width", "across the fins", LENGTH, (1.5, 5000)),
    *FIN_KEYS,
    Key("height", "instead of fin_height: with the base", LENGTH, (0.05, 1500)),
    Key("base_thickness", "of the plate under the fins", LENGTH, (0.05, 500)),
    ORIENTATION,
    TILT,
    *material_keys(material="6063-T5", finish=SINK_FINISH),
    Key(
        "back",
        "whether the back of the base loses heat too",
        options=("insulated", "exposed"),
        default="insulated",
    ),
    Key(
        "convection",
        "calibrated against CFD, or the textbook's vertical channel in every orientation",
        options=("calibrated", "textbook"),
        default="calibrated",
    ),
)


@dataclass(frozen=True)
class PlateFinSink(Sink):
    fins: FinArray
    textbook: bool = False

    name = "plate"
    keys = _KEYS
    is_simulated_installed = True
    rivals = (
        Rivals(("fin_spacing", "fin_count", "width"), keep=2),
        Rivals(("fin_height", "height")),
        ORIENTATION_OR_TILT,
    )

    @classmethod
    def is_described_by(cls, section: Section) -> bool:
        return section.has("fin_count") or section.has("fin_spacing")

    @classmethod
    def read(cls, section: Section, stance: Stance | None = None) -> Self:
        width = section.number("width") if section.has("width") else None
        length, base = section.number("length"), section.number("base_thickness")
        fins = read_fins(section, length, width, base, read_fin_height(section, base))
        if stance:
            return cls(read_solid(section), stance.tilt, stance.sideways, False, fins)
        tilt, sideways = read_tilt(section)
        textbook = section.text("convection") == "textbook"
        section.warn(
            "textbook_orientation",
            ((tilt != 0) | sideways) & textbook,
            lambda _: (
                "The textbook formula is for vertical fins only. It ignores this orientation."
            ),
        )
        exposed = section.text("back") == "exposed"
        return cls(read_solid(section), tilt, sideways, exposed, fins, textbook)

    @staticmethod
    def process_violations(process: Process, fields: Fields) -> dict[str, Array]:
        if "fin_thickness_mm" not in fields:
            return {}
        root, tip = fields["fin_thickness_mm"], fields["fin_tip_thickness_mm"]
        gap, height = fields["fin_spacing_mm"], fields["fin_height_mm"]
        base = fields["base_thickness_mm"]
        ratios = {
            f"fin at least {process.least_fin:g} mm": tip / process.least_fin,
            f"gap at least {process.least_gap:g} mm": gap / process.least_gap,
            f"base at least {process.least_base:g} mm": base / process.least_base,
        }
        if "length_mm" in fields:
            cut = fields["length_mm"] / process.least_length
            ratios[f"length at least {process.least_length:g} mm"] = cut
        if process.most_fin < math.inf:
            ratios[f"fin at most {process.most_fin:g} mm"] = process.most_fin / root
        if (most := process.most_height_to_gap) < math.inf:
            ratios[f"fin height at most {most:g} × gap"] = most * gap / height
        if least := process.least_base_to_fin:
            ratios[f"base at least {least:g} × fin"] = base / (least * root)
        if process.draft:
            least_root = process.least_root(tip, height)
            ratios[f"draft at least {process.draft:g}° a side"] = root / least_root
        return shortfalls(ratios)

    @property
    def size(self) -> tuple[Array, Array, Array]:
        return self.fins.length, self.fins.width, self.fins.height

    @cached_property
    def mass(self) -> Array:
        return self.solid.density * self.fins.section_area * self.fins.length

    @property
    def plate(self) -> Plate:
        return Plate(self.fins, self.solid.conductivity)

    @property
    def areas(self) -> Areas:
        return Areas(self.fins.channel_area, self.fins.outer_area, self.fins.fin_area)

    @property
    def gap(self) -> Array:
        return self.fins.mean_gap

    @property
    def hollow(self) -> Array:
        return self.fins.opening_area / self.fins.footprint

    def convection(self) -> FinConvection:
        method = TextbookConvection if self.textbook else FinConvection
        return method(
            self.fins, tilt=self.tilt, sideways=self.sideways, exposed_back=self.exposed_back
        )

    def stream_conductances(self, air: Air, speed: Array, along_length: Array) -> Conductances:
        return forced_conductances(
            self.fins, air, speed=speed, along_fins=along_length, exposed_back=self.exposed_back
        )

    def passage(self) -> Channels:
        fins = self.fins
        opening = fins.channel_count * fins.mean_gap * fins.fin_height
        share = 1 - fins.fin_count * fins.mean_thickness / fins.width
        return Channels(
            opening, share, fins.channel_area, fins.length, fins.mean_gap, fins.fin_height
        )

    def radiating_area(self, emissivity: Array) -> Array:
        return radiating_area(self.fins, emissivity)

    def fin_efficiency(self, h: Array) -> Array:
        return fin_efficiency(self.fins, self.solid.conductivity, h)

    def fin_biot(self, h: Array) -> Array:
        fins = self.fins
        biot = h * fins.mean_thickness / (2 * self.solid.conductivity)
        return np.where(fins.fin_count > 0, biot, 0.0)

    def fields(self) -> Fields:
        return shape_fields(self.fins)

    def thermal_fields(self, air: Air, rise: Array, fin_efficiency: Array) -> Fields:
        rayleigh = air.rayleigh(rise, self.fins.length)
        optimum = correlations.optimum_spacing(rayleigh=np.where(rayleigh > 0, rayleigh, np.nan))
        return {
            "textbook_spacing_mm": self.fins.length * optimum.value * 1e3,
            "fin_efficiency": fin_efficiency,
        }

    def outline(self) -> Outline:
        fins = self.fins
        length, width, top = map(in_mm, self.size)
        base, root, tip = map(in_mm, (fins.base_thickness, fins.root_thickness, fins.tip_thickness))
        pitch, taper = root + in_mm(fins.root_gap), (root - tip) / 2
        sections = []
        for i in reversed(range(int(fins.fin_count[0]))):
            xs = [round(i * pitch + x, 9) for x in (root, root - taper, taper, 0.0)]
            sections.append(list(dict.fromkeys(zip(xs, (base, top, top, base), strict=True))))
        return Outline(length, round(width, 9), top, base, sections)

    def describe(self, length: Callable[[float], str]) -> str:
        fins = self.fins
        if not fins.fin_count[0]:
            return "none (a bare plate)"
        sizes = fins.fin_height, fins.root_thickness, fins.tip_thickness, fins.root_gap
        height, root, tip, gap = (length(in_mm(size)) for size in sizes)
        taper = f" at the base and {tip} at the tip" if tip != root else ""
        return f"{fins.fin_count[0]:g}, each {height} high and {root} thick{taper}, {gap} apart"


def shortfalls(ratios: dict[str, Array]) -> dict[str, Array]:
    """Give the share by which each ratio is below 1. NaN, as of a bare plate, breaks no limit."""
    return {
        name: np.where(np.isfinite(ratio), 1 - ratio - ROUNDING, -1.0)
        for name, ratio in ratios.items()
    }


def read_fin_height(section: Section, base: Array) -> Array | None:
    """Give the fins' height from the overall `height`, or None if that is not given."""
    if not section.has("height"):
        return None
    if section.has("fin_height"):
        raise section.error(f"{section.path()} has both height and fin_height. Give one of them.")
    height = section.number("height")
    section.refuse(
        height < base,
        lambda at: (
            f"{section.path('height')} = {at(height) * 1e3:g} mm includes the base, which is "
            f"{at(base) * 1e3:g} mm thick. Give the overall height, or use fin_height."
        ),
        "height",
    )
    section.assume("fin_height", round(float((height - base)[0]) * 1e3, 9))
    return height - base


def in_mm(metres: Array) -> float:
    return round(float(metres[0]) * 1e3, 10)
