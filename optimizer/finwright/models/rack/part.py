"""`[boards]`: a rack of parallel vertical boards, each with the same uniform flux."""

import math

import numpy as np

from finwright import correlations
from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.units import LENGTH
from finwright.models.core.change import Change, Situation
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.section import Section
from finwright.models.core.solids import Block, about, first
from finwright.models.core.terms import Balance, Network
from finwright.models.parts.air_layer import Layer, warn_out_of_range
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.models.rack.groups import CHANNEL, Group
from finwright.models.rack.layout import BOARDS, Layout, read_layout
from finwright.physics.pcb.layout import LAMINATE_STORES

_LAMINATE_THICKNESS = 1.6e-3  # m; the parts that a board's thickness includes are mostly air


class Rack(Part):
    def __init__(self, section: Section, environment: Environment) -> None:
        self._section, self._environment = section, environment
        self._layout = layout = read_layout(section)
        # With one heated side, only the board that faces outward is better off than the rest.
        outer_count = np.minimum(layout.sides, layout.count)
        self._inner = Group("inner", layout, environment, layout.count - outer_count, np.zeros(1))
        self._outer = Group("outer", layout, environment, outer_count, layout.sides / outer_count)
        self._power, self._given_peak = _read_load(section, self._inner, self._outer)

    def network(self) -> Network:
        layout, groups = self._layout, (self._inner, self._outer)
        capacity = LAMINATE_STORES * layout.face * np.minimum(layout.thickness, _LAMINATE_THICKNESS)
        return Network(
            [term for group in groups for term in group.terms()],
            powers={group.node: group.boards * self._power for group in groups},
            capacities={group.node: group.boards * capacity for group in groups},
        )

    def fields(self, balance: Balance) -> Fields:
        layout, inner, outer, state = self._layout, self._inner, self._outer, balance.state
        environment, has_inner = self._environment, inner.boards > 0
        inside = np.where(has_inner, balance.temperatures[inner.node], np.nan)
        outside = balance.temperatures[outer.node]
        peak = np.fmax(inside, outside) if self._given_peak is None else self._given_peak
        environment.warn_if_hot(peak)
        warn_past_service_limit(self._section, LAMINATE, peak)
        flux_rayleigh = np.where(has_inner, inner.flux_rayleigh(state), outer.flux_rayleigh(state))
        has_flow = (layout.count > 1) & Layer.between(peak, environment.ambient, environment).active
        return {
            "peak_temperature_C": celsius(peak),
            "outer_board_temperature_C": celsius(outside),
            "power_per_board_W": self._power,
            "count": layout.count,
            "spacing_mm": np.where(layout.count > 1, layout.gap * 1e3, np.nan),
            "textbook_spacing_mm": _check_gap(self._section, layout, flux_rayleigh, has_flow) * 1e3,
            "depth_mm": (layout.count * layout.thickness + (layout.count - 1) * layout.gap) * 1e3,
        }

    def solids(self) -> list[Block]:
        """Give the boards of the first design."""
        layout, blocks = self._layout, []
        for number in range(int(first(layout.count))):
            back = number * (layout.thickness + layout.gap)
            region = about(layout.length), about(layout.width), (back, back + layout.thickness)
            blocks.append(Block("board", "board", region))
        return blocks

    def mass(self) -> None:
        """The electronics are not counted."""

    def changes(self, situation: Situation) -> list[Change]:
        count, gap = round(first(self._layout.count)), first(self._layout.gap) * 1e3
        path = self._section.path("spacing")
        gaps = sorted({math.ceil(growth * gap) for growth in (1.1, 1.25, 1.5, 1.75, 2)})
        return [
            Change(
                "spacing",
                [{path: each, self._section.path("count"): count} for each in gaps if count > 1],
                lambda step, spell: f"Leave {spell(step[path], LENGTH)} between the boards.",
                "It needs more space.",
                "the boards hardly heat each other",
            )
        ]

    def views(self, balance: Balance) -> list[object]:
        return [self._layout]


def _read(root: Section, product: Product) -> list[Part]:
    environment, section = product.the(Environment), root.table("boards")
    environment.refuse_unless_zero("air_speed", "boards are modelled in still air. Remove it.")
    environment.refuse_unless_zero("sun", "boards are modelled in the shade. Remove it.")
    rack = Rack(section, environment)
    if section.has("board_temperature") and root.has("time"):
        raise section.error(
            "boards.board_temperature finds a steady power. With [time], give boards.power.",
            "board_temperature",
        )
    return [rack]


def _check_gap(section: Section, rack: Layout, flux_rayleigh: Array, has_flow: Mask) -> Array:
    """S_opt, with warnings where the channel relation is doubtful."""
    at_flux = {"flux_rayleigh": flux_rayleigh, "heated_walls": rack.sides}
    optimum = correlations.optimum_spacing_uniform_flux(**at_flux)
    widest = correlations.maximum_spacing_uniform_flux(**at_flux).value * rack.length
    warn_out_of_range(section, optimum.ranges, CHANNEL, has_flow)
    section.warn(
        "wide_gap",
        has_flow & (rack.gap > widest),
        lambda at: (
            f"The gap of {at(rack.gap) * 1e3:.3g} mm is more than {at(widest) * 1e3:.3g} mm, where "
            "boards no longer heat each other. The channel formula reads too cool there. Check "
            "one board alone, with count = 1."
        ),
    )
    return np.where(has_flow, optimum.value * rack.length, np.nan)


def _read_load(section: Section, *groups: Group) -> tuple[Array, Array | None]:
    """The power of each board, and the temperature that it follows from, if one was given."""
    if section.has("power") == section.has("board_temperature"):
        raise InputError(
            "boards needs either power or board_temperature. Give one of them.",
            path=("boards", "power"),
        )
    if section.has("power"):
        return section.number("power"), None
    limit = section.number("board_temperature")
    power = np.minimum(*(group.power_at(limit) for group in groups))
    section.refuse(
        power < 0,
        lambda at: (
            f"boards.board_temperature = {at(celsius(limit)):g} °C: the boards are warmer than "
            "that with no power at all. Raise it, or cool the environment."
        ),
        "board_temperature",
    )
    return power, limit


RACK = PartReader((BOARDS,), _read)
