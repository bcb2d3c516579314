"""The copper layers of a board, and the land around each pad."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import Key, Table
from finwright.inputs.units import AREA, FOIL, LENGTH, NUMBER
from finwright.models.core.section import Section
from finwright.models.core.terms import Spread, total
from finwright.models.parts.place import Contact
from finwright.models.parts.sources import Source
from finwright.physics.conduction.series import Patch
from finwright.physics.pcb.layout import COPPER, Land, Stack, heat_capacity, via_conduction
from finwright.physics.pcb.response import Response
from finwright.physics.plate_fins.geometry import FinArray

COPPER_KEYS = (
    Key(
        "layers",
        "of copper; the inner ones are planes",
        NUMBER,
        (1, 40),
        2,
        integer=True,
        doubt=(2, 4),
    ),
    Key(
        "copper_thickness",
        'of each layer, such as "1 oz"',
        FOIL,
        (0.005, 0.5),
        0.035,
        usual=(0.005, 0.211),  # up to 6 oz
        doubt=(0.018, 0.07),
    ),
    Key(
        "copper_area",
        "on top, joined to each source's pad and including it; default: the pad",
        AREA,
        (0, 1e8),
        usual=(1, 1e8),
    ),
    Key(
        "back_copper_area",
        "default: the whole back, with two layers or more",
        AREA,
        (0, 1e8),
        usual=(1, 1e8),
    ),
)
VIAS = Table(
    "vias",
    "plated holes under each pad; default: none",
    (
        Key("count", "under each pad", NUMBER, (0, 5000), integer=True),
        Key("drill", "their diameter", LENGTH, (0.1, 3), 0.3),
    ),
)
_LEAST_POWER = 1e-12  # W; idle sources share the board equally
_ROUNDING = 1.01  # an area may be this much more than the board, whose sides are rounded


@dataclass(frozen=True)
class Copper:
    """A board's layers, and the heat that they spread.

    There is a land for each contact that has a size, and `powers` has the heat of each.
    `even_power` is the heat of the other sources.
    """

    stack: Stack
    lands: Sequence[Land]
    powers: Sequence[Array]
    even_power: Array

    @cached_property
    def response(self) -> Response:
        return Response(self.stack, self.lands)

    @property
    def capacity(self) -> Array:
        return heat_capacity(self.stack, self.lands)

    @cached_property
    def concentration(self) -> Array:
        """The board's area over that of its warm part."""
        if not self.lands:
            return np.ones(1)
        powers = [power + _LEAST_POWER for power in self.powers]
        # Heat that enters evenly adds to the mean rise, but not to the variance about it.
        local_share = total(powers) / (total(powers) + self.even_power)
        return 1 + (self.response.concentration(powers) - 1) * local_share**2

    def spread(self, cooling: Array, heats: Sequence[Array], rate: float) -> Spread:
        """Give the rises of the pads, where the film times the board's area is `cooling` [W/K]."""
        no_offsets = [np.zeros(1)] * len(heats)
        spread = Spread(self.response.resistances(cooling, rate), no_offsets, np.zeros(1))
        pads = zip(spread.rises(heats), heats, self.response.bulge, strict=True)
        centres = [mean + heat * bulge for mean, heat, bulge in pads]
        return spread._replace(peak=reduce(np.maximum, centres))


def read_copper(
    section: Section, plate: FinArray, contacts: Sequence[Contact], pads: Mapping[str, Patch]
) -> Copper:
    """Read the copper of a board. `pads` are by the node of each contact that has a size."""
    layers, foil = section.number("layers"), section.number("copper_thickness")
    stack = Stack(plate.length, plate.width, plate.base_thickness, layers, foil)
    section.refuse(
        layers * foil >= stack.thickness,
        lambda at: (
            f"{section.path('thickness')} = {at(stack.thickness) * 1e3:g} mm is less than its "
            f"{at(layers):g} layers of copper. Use a thicker board, or fewer or thinner layers."
        ),
        "thickness",
    )
    top = _read_area(section, "copper_area", stack, np.zeros(1), "the pad alone")
    back = _read_area(
        section,
        "back_copper_area",
        stack,
        stack.area * (layers > 1),
        "the whole back, if it has a layer",
    )
    section.refuse(
        (layers == 1) & (back > 0),
        lambda _: (
            f"{section.path('back_copper_area')}: one layer has no copper on the back. Use 2 "
            f"layers, or remove it."
        ),
        "back_copper_area",
    )
    if not pads:
        _warn_of_idle_copper(section)
    vias = section.table("vias")
    count, drill = np.zeros(1), np.zeros(1)
    if section.has("vias"):
        count, drill = vias.number("count"), vias.number("drill")
    # The pads share the back's copper. As it fills the back, their pieces join into one plane.
    own_share, filled = 1 / max(len(pads), 1), back / stack.area
    back = back * (own_share + (1 - own_share) * filled)
    lands, powers, even_powers = [], [], []
    for contact in contacts:
        source = contact.source
        if pad := pads.get(contact.node):
            _refuse_crowded_vias(vias, source, count * drill**2, pad)
            lands.append(_land(source, pad, stack, top, back, via_conduction(count, drill)))
            powers.append(source.dissipation.power)
        else:
            _warn_if_even(source, section)
            even_powers.append(source.dissipation.power)
    return Copper(stack, lands, powers, total(even_powers))


def _land(source: Source, pad: Patch, stack: Stack, top: Array, back: Array, vias: Array) -> Land:
    area, tab = pad.length * pad.width, np.zeros(1)
    top = np.maximum(top, area)
    if body := source.body:
        # The body and the leads spread heat as copper under them would, until the copper is larger.
        outline = np.maximum(body.value("span") * 1e-3 * body.size[1], area)
        top = np.sqrt(top**2 + outline**2 - area**2)
        tab = COPPER * body.value("tab") * 1e-3
    return Land(pad, np.minimum(top, stack.area), back, tab, vias)


def _read_area(section: Section, key: str, stack: Stack, default: Array, in_words: str) -> Array:
    if not section.has(key):
        section.assume(key, in_words)
    area = section.number_or(key, default)
    section.refuse(
        area > _ROUNDING * stack.area,
        lambda at: (
            f"{section.path(key)} = {at(area) * 1e6:g} mm² is more than the board's "
            f"{at(stack.area) * 1e6:g} mm². Use less copper or a larger board."
        ),
        key,
    )
    return np.minimum(area, stack.area)


def _refuse_crowded_vias(vias: Section, source: Source, needed: Array, pad: Patch) -> None:
    vias.refuse(
        needed > pad.length * pad.width,
        lambda at: (
            f"{vias.path()} take {at(needed) * 1e6:.3g} mm², and the pad of {source.name} has "
            f"{at(pad.length * pad.width) * 1e6:.3g} mm². Use fewer or smaller vias."
        ),
    )


def _warn_of_idle_copper(section: Section) -> None:
    given = [section.path(key.name) for key in (*COPPER_KEYS, VIAS) if section.has(key.name)]
    section.warn(
        "unused",
        np.array([bool(given)]),
        lambda _: (
            "No source on the board has a size or a package, so the steady temperatures do not "
            f"depend on {', '.join(given)}."
        ),
    )


def _warn_if_even(source: Source, board: Section) -> None:
    is_part = (source.junction_to_case > 0) | ~np.isnan(source.max_temperature)
    source.section.warn(
        "even_heating",
        is_part | board.has("copper_area") | board.has("vias"),
        lambda _: (
            f"{source.name} has no size, so it heats the whole board evenly, and the copper around "
            "a pad is not used. A single part runs much hotter: give it a package or a size."
        ),
    )
