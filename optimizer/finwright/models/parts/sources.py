"""Heat sources: their keys, and the nodes and terms from each junction to its contact."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key, Rivals, Table
from finwright.models.core.kind import Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import Term
from finwright.models.parts.environment import celsius, temperature_key
from finwright.models.parts.materials import (
    INTERFACE_ALIASES,
    INTERFACES,
    PACKAGE_ALIASES,
    PACKAGES,
)
from finwright.physics.conduction.spreading import Patch

NO_PATH = "no_case_resistance"  # warns of a source whose own heat path is not described
_NO_RESISTANCE = 1e-15  # K/W


def pair(name: str, help: str, bounds: tuple[float, float]) -> Table:
    sides = (Key(s, f"along the {s}", units.LENGTH, bounds) for s in ("length", "width"))
    return Table(name, help, tuple(sides), ordered=True)


SOURCES = Table(
    "sources",
    "the parts that make heat",
    (
        Key("power", "the heat it makes", units.POWER, (0, 1e5)),
        pair("size", "of its contact, length by width; default: the whole surface", (0.5, 5000)),
        Key(
            "package",
            "instead of size",
            options=tuple(PACKAGES),
            aliases=PACKAGE_ALIASES,
            tabulated=True,
        ),
        pair("position", "of its centre from the centre; default: spaced evenly", (-2500, 2500)),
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
            tabulated=True,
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
    centre: tuple[Array, Array] | None = None  # where another surface has fixed it

    def node(self, place: Literal["junction", "case", "contact"]) -> str:
        """`contact` is the surface under a source that has a size."""
        return f"sources.{self.name}.{place}"

    def terms(self, under: str) -> list[Term]:
        """From the junction through the case to the node that the source is mounted on."""
        junction, case = self.node("junction"), self.node("case")
        return [
            resistor(self.section.path("junction_to_case"), junction, case, self.junction_to_case),
            resistor(self.section.path("interface"), case, under, self.interface),
        ]

    def fields(self, at: Mapping[str, Array], under: str, patch: Patch | None) -> Fields:
        """Its results, given the temperature [K] of each node."""
        junction = at[self.node("junction")]
        fields = {
            "power_W": self.power,
            "sink_temperature_C": celsius(at[under]),
            "case_temperature_C": celsius(at[self.node("case")]),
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


def resistor(name: str, source: str, target: str, resistance: Array) -> Term:
    conductance = 1 / np.maximum(resistance, _NO_RESISTANCE)
    return Term(name, source, target, "conduction", lambda _: conductance, blind_to_source=True)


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


def _read_size(section: Section) -> tuple[Array, Array] | None:
    if section.has("size") and section.has("package"):
        raise InputError(f"{section.path()} has both size and package. Give one of them.")
    if section.has("package"):
        package = section.choice("package")
        length = package.lookup(lambda name: PACKAGES[name][0] * 1e-3)
        return length, package.lookup(lambda name: PACKAGES[name][1] * 1e-3)
    if section.has("size"):
        return section.table("size").number("length"), section.table("size").number("width")
    section.assume("size", "none (even heating)")
    return None


def _read_interface(section: Section, size: tuple[Array, Array] | None) -> Array:
    if not section.is_text("interface"):
        return section.number("interface")
    interface = section.choice("interface")
    if size is None:
        section.refuse(
            np.ones(1, bool),
            lambda at: (
                f"{section.path('interface')} = {interface.name(at)!r} depends on the contact's "
                "area. Give the source a size or a package, or give the interface in K/W."
            ),
        )
    assert size
    per_area = interface.lookup(lambda text: INTERFACES.get(text) or float(text.split()[0]))
    return per_area * units.AREA_RESISTANCE.scale / (size[0] * size[1])
