"""A heat source as its table describes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from finwright.arrays import Array
from finwright.inputs import units
from finwright.models.core.section import Section
from finwright.models.core.time.keys import read_duration
from finwright.models.parts.body import Body
from finwright.models.parts.dissipation import Dissipation, read_dissipation
from finwright.models.parts.environment import Environment
from finwright.models.parts.materials import INTERFACES
from finwright.physics.conduction.ladder import cauer_ladder


@dataclass(frozen=True)
class Source:
    """One source in SI. Without a `size` its heat is uniform; without a limit that is NaN.

    `ladder` has the capacity and the resistance of each stage, from the junction to the case.
    """

    name: str
    section: Section
    dissipation: Dissipation
    body: Body | None
    size: tuple[Array, Array] | None
    junction_to_case: Array
    interface: Array
    max_temperature: Array
    ladder: Sequence[tuple[float, float]] = ()

    def node(self, place: Literal["junction", "case", "contact", "contact_above"]) -> str:
        """Name one of its nodes. A contact is the surface under a source that has a size."""
        return f"sources.{self.name}.{place}"


def read_sources(root: Section, environment: Environment) -> list[Source]:
    duration = read_duration(root)
    return [
        _read_source(name, section, environment, duration)
        for name, section in root.table("sources").entries().items()
    ]


def _read_source(
    name: str, section: Section, environment: Environment, duration: Array | None
) -> Source:
    body = Body(section.choice("package")) if section.has("package") else None
    size, ladder = _read_size(section, body), _read_ladder(section)
    if size is None and section.has("position"):
        raise section.error(
            f"{section.path('position')} needs a size. Add size or package.", "position"
        )
    dissipation = read_dissipation(section, environment.ambient, duration)
    if ladder:
        junction_to_case = np.array([sum(resistance for _, resistance in ladder)])
    else:
        junction_to_case = section.number("junction_to_case")
    interface = _read_interface(section, size)
    limit = section.number_or("max_temperature", np.nan)
    return Source(
        name, section, dissipation, body, size, junction_to_case, interface, limit, ladder
    )


def _read_ladder(section: Section) -> list[tuple[float, float]]:
    if not section.has("foster"):
        return []
    if section.has("junction_to_case"):
        raise section.error(
            f"{section.path()} has both foster and junction_to_case, which is their sum. Give "
            "one of them.",
            "foster",
        )
    return cauer_ladder(section.points("foster").T)


def _read_size(section: Section, body: Body | None) -> tuple[Array, Array] | None:
    if section.has("size") and section.has("package"):
        raise section.error(
            f"{section.path()} has both size and package. Give one of them.", "package"
        )
    if body:
        return body.contact
    if section.has("size"):
        return section.table("size").number("length"), section.table("size").number("width")
    section.assume("size", "none (even heating)")
    return None


def _read_interface(section: Section, size: tuple[Array, Array] | None) -> Array:
    if not section.is_text("interface"):
        return section.number("interface")
    interface = section.choice("interface")
    section.refuse(
        np.array([size is None]),
        lambda at: (
            f"{section.path('interface')} = {interface.name(at)!r} depends on the contact's "
            "area. Give the source a size or a package, or give the interface in K/W."
        ),
        "interface",
    )
    assert size
    per_area = interface.lookup(lambda text: INTERFACES.get(text) or float(text.split()[0]))
    return per_area * units.AREA_RESISTANCE.scale / (size[0] * size[1])
