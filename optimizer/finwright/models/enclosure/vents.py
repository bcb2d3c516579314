"""The terms of a pair of vents."""

from functools import partial, reduce

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.part import Fields, Part
from finwright.models.core.solids import Block, about, with_span
from finwright.models.core.terms import AMBIENT, Balance, Network, State, Term, total
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.air import InsideAir
from finwright.models.enclosure.box import SIDES, Box
from finwright.models.enclosure.keys import AIR, BOARD
from finwright.models.enclosure.sink import SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.parts.fan import Curves
from finwright.physics.air import Air, film
from finwright.physics.box import fitted
from finwright.physics.box.geometry import axes_of, opposite
from finwright.physics.box.vents import stack
from finwright.physics.forced.fan import crossing

_FAN_LIMITS = (
    "The fan is taken to change the box's air, and not to blow on its parts. Parts in its stream "
    "run cooler than shown. A fan on a box is not validated against CFD."
)
_LEAST_AREA = 1e-9
_MOST_ALONG, _MOST_FILLING = 7.0, 0.2  # the most that were simulated; more earns no credit
_FAN_OPENING = np.pi / 4  # of its frame; the inlet is no larger than the fan
_MOST_OPEN = 0.15  # of the walls' area, which the other terms take as whole


class Vents(Part):
    """A fan adds its pressure to that of the warm air. It blows in, at the ambient."""

    def __init__(self, site: Site, air: InsideAir) -> None:
        box, pressure, fan = site.box, site.environment.pressure, site.fan
        self._site, self._air = site, air
        if fan:
            fan.section.warn("unvalidated", fan.speed > 0, lambda _: _FAN_LIMITS)
        section, self._pressure, self._fan = box.section.table("vents"), pressure, fan
        self._inlet, self._outlet = section.number("inlet_area"), section.number("outlet_area")
        apart, self._loss = (
            section.number("height", 0 if fan else None),
            section.number("loss_coefficient"),
        )
        if fan and fan.section.has("size"):
            size = fan.section.number("size")
            self._inlet = np.minimum(self._inlet, _FAN_OPENING * size * size)
        self._height = _stack_height(box, apart)
        _check(
            box,
            self._inlet,
            self._outlet,
            self._height,
            fan.speed > 0 if fan else np.zeros(1, bool),
        )
        # The draught passes the board and the sink, so it leaves warmer than the box's mean air.
        passed = _passed(box, self._inlet, self._outlet)
        whole = 1 + total(list(passed.values()))
        self._shares = {node: odds / whole for node, odds in ({AIR: np.ones(1)} | passed).items()}

    def network(self) -> Network:
        error = self._site.error
        if self._air.is_unlike_simulations or not self._site.box.facing:
            error = error + UNSIMULATED_TERM_ERROR
        terms = [
            Term(
                "vents" if node == AIR else f"{node}_to_vents",
                node,
                AMBIENT,
                "vent",
                partial(self._conductance, node),
                self._details,
                error=error,
            )
            for node in self._shares
        ]
        return Network(terms)

    @property
    def is_open(self) -> Mask:
        return (self._inlet > 0) & (self._outlet > 0)

    def solids(self) -> list[Block]:
        """Give each vent as one slot across the middle of the lowest or the highest wall."""
        if not self.is_open.all():
            return []
        box, upper = self._site.box, self._site.box.outside.upper
        section = box.section.table("vents")
        along = 1 if 1 in axes_of(upper) else 0
        [across] = set(axes_of(upper)) - {along}
        low, high = box.hollow[across]
        blocks = []
        for wall, key in ((opposite(upper), "inlet_area"), (upper, "outlet_area")):
            opening = np.minimum(section.number(key) / box.inside.size[along], high - low)
            whole = box.layer(wall, -box.thickness, 0.0, box.hollow)
            slot = with_span(whole, across, about(opening, (low + high) / 2))
            blocks.append(Block("vent", "air", slot))
        return blocks

    def mass(self) -> None:
        """The walls are counted as whole."""

    def fields(self, balance: Balance) -> Fields:
        state = balance.state
        if not self._fan:
            return {}
        flow = state.once(self._flows)[1] / self._fan.air.density
        return self._fan.fields(flow, self._fan.curve.pressure(flow))

    def views(self, balance: Balance) -> list[Curves]:
        state = balance.state
        if not (fan := self._fan):
            return []
        flows, (resistance, draught) = (
            np.linspace(0, 1, 120) * fan.curve.free_flow,
            self._stack(state),
        )
        return [
            Curves(
                flows,
                fan.curve.pressure(flows),
                resistance * (flows * fan.air.density) ** 2 - draught,
            )
        ]

    def _conductance(self, node: str, state: State) -> Array:
        """Nothing is known of the way that a fan's air takes, so it leaves as the mean air is."""
        natural, whole = state.once(self._flows)
        flow = self._shares[node] * natural + (whole - natural) * (node == AIR)
        return flow * film(state.once(self._leaving), state[AMBIENT], self._pressure).specific_heat

    def _leaving(self, state: State) -> Array:
        return total([share * state[node] for node, share in self._shares.items()])

    def _stack(self, state: State) -> tuple[Array, Array]:
        inside, outside = (
            Air(state.once(self._leaving), self._pressure),
            Air(state[AMBIENT], self._pressure),
        )
        return stack(
            inside,
            outside,
            inlet=self._inlet,
            outlet=self._outlet,
            height=self._height,
            loss=self._loss,
        )

    def _flows(self, state: State) -> tuple[Array, Array]:
        """The mass flow without the fan, and with it."""
        resistance, draught = self._stack(state)
        natural = np.sqrt(draught / resistance)
        if not (fan := self._fan):
            return natural, natural

        def surplus(flow: Array) -> Array:
            return fan.curve.pressure(flow / fan.air.density) + draught - resistance * flow * flow

        most = np.minimum(
            np.sqrt((draught + fan.curve.most_pressure) / resistance),
            1.002 * fan.curve.free_flow * fan.air.density,
        )
        return natural, crossing(surplus, natural, np.maximum(most, natural))

    def _details(self, state: State) -> dict[str, Array | str]:
        speed = state.once(self._flows)[1] / (
            Air(state[AMBIENT], self._pressure).density * self._inlet
        )
        return {
            "inlet_speed_m_s": speed,
            "correlation": "fan and stack flow" if self._fan else "stack flow",
        }


def _passed(box: Box, inlet: Array, outlet: Array) -> dict[str, Array]:
    """By node, its weight in the temperature of the leaving air, where the mean air has 1."""
    c, is_level, weights = fitted.CONSTANTS, box.outside.faces["front"].facing, {}
    if box.board and is_level:
        weights[BOARD] = np.array([c["board.draught.level"]])
    elif box.board:  # a small stream along a large board comes closer to its temperature
        along = np.sqrt(box.board.plate.footprint / (np.minimum(inlet, outlet) + _LEAST_AREA))
        weights[BOARD] = c["board.draught.upright"] * np.minimum(along, _MOST_ALONG)
    if box.sink:
        way = "level" if is_level else "upright"
        weights[SURFACE] = c[f"heatsink.draught.{way}"] * np.minimum(box.filling, _MOST_FILLING)
    return weights


def _stack_height(box: Box, apart: Array) -> Array:
    """No more than the box stands, so that a search may turn it with its vents."""
    section, tall = box.section.table("vents"), box.outside.height
    longest = reduce(np.maximum, box.outside.size)
    section.refuse(
        apart > longest + 1e-9,
        lambda at: (
            f"{section.path('height')} = {at(apart) * 1e3:g} mm is more than the box's longest "
            f"side, {at(longest) * 1e3:g} mm. Give the vertical distance between the vents."
        ),
        "height",
    )
    section.warn(
        "vents_beyond_box",
        apart > tall + 1e-9,
        lambda at: (
            f"The vents cannot be {at(apart) * 1e3:g} mm apart in height while the box's "
            f"{SIDES[box.outside.upright_axis]} of {at(tall) * 1e3:g} mm points up. They are "
            "taken to be in its floor and its lid."
        ),
    )
    return np.minimum(apart, tall)


def _check(box: Box, inlet: Array, outlet: Array, height: Array, is_driven: Mask) -> None:
    section, tall = box.section.table("vents"), box.outside.height
    both, walls = inlet + outlet, box.outside.area
    section.refuse(
        both > walls,
        lambda at: (
            f"{section.path()}: inlet_area and outlet_area come to {at(both) * 1e6:g} mm², more "
            f"than the {at(walls) * 1e6:g} mm² of all the walls. Use smaller vents."
        ),
    )
    section.warn(
        "large_vents",
        both > _MOST_OPEN * walls,
        lambda at: (
            f"The vents take {100 * at(both / walls):.0f} % of the walls, which are still counted "
            f"as whole. That holds up to about {100 * _MOST_OPEN:.0f} %."
        ),
    )
    smaller = np.minimum(inlet, outlet)
    section.warn(
        "vents_at_one_height",
        ~is_driven & (smaller > 0) & (height < np.minimum(np.sqrt(smaller) / 2, tall / 4)),
        lambda at: (
            f"The vents are at one height, or nearly ({at(height) * 1e3:g} mm apart), so little "
            "or no air is drawn through them. Put the inlet low and the outlet high."
        ),
    )
    section.warn(
        "single_vent",
        (smaller == 0) & (both > 0),
        lambda _: "One vent has no area, so the box is taken as sealed. Open both, low and high.",
    )
