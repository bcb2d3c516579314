"""The stream of air through a box's vents.

It first sweeps the board and the sink, and takes heat from them through their films. What is left
of its capacity takes heat from the box's mean air. So it never carries more than ṁ c_p ΔT, and no
surface gives it more than h A ΔT.
"""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.core.part import Fields, Part
from finwright.models.core.solids import Block, about, with_span
from finwright.models.core.terms import AMBIENT, Balance, Network, State, Term, total
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.air import InsideAir
from finwright.models.enclosure.keys import AIR
from finwright.models.enclosure.openings import Opening, Openings, slot_axes
from finwright.models.enclosure.site import Site
from finwright.models.parts.fan import OPENING, Curves
from finwright.physics.air import Air
from finwright.physics.box import fitted
from finwright.physics.box.geometry import WALLS, opposite
from finwright.physics.box.vents import FlowResistance, draught, slot_permeance, swept_share
from finwright.physics.forced.fan import crossing

_FAN_LIMITS = (
    "The fan is taken to change the box's air, and not to blow on its parts. If a part is in its "
    "stream, give fan.blows_on. A fan on a box is not validated against CFD."
)
_TINY = 1e-30
_DRAUGHT_PASSES = 2  # the draught depends only weakly on the heat that it takes


class _Swept(NamedTuple):
    """A surface in the stream's way. `film` is its conductance to air at the room's temperature."""

    film: Callable[[State], Array]
    transfer_units: Array


class _Stream(NamedTuple):
    """By node: the `conductances` to the room, and the share that no longer heats the mean air."""

    flow: Array  # kg/s
    leaving: Array  # K
    conductances: dict[str, Array]
    flushed: dict[str, Array]


class Vents(Part):
    """A fan adds its pressure to that of the warm air. It blows in, at the ambient."""

    def __init__(self, site: Site, openings: Openings, air: InsideAir) -> None:
        self._site, self._box, self._fan = site, site.box, site.fan
        self.openings, self._air = openings, air
        self._room = Air(site.environment.ambient, site.environment.pressure)
        self._surfaces: dict[str, _Swept] = {}
        self._inlet_area = openings.inlet.area
        if self._fan and self._fan.section.has("size"):
            size = self._fan.section.number("size")
            self._inlet_area = np.minimum(
                self._inlet_area, OPENING * size * size
            )  # the fan is in it
        self._resistance = self._flow_resistance()

    def sweep(
        self,
        node: str,
        film: Callable[[State, Array | float], Array],
        filling: Array,
        film_factor: float = 1.0,
    ) -> None:
        """Put a surface into the stream's way.

        `film` gives its conductance in open air, with a factor on the natural convection. That is
        `film_factor` for a strong draught between solid sides. `filling` is the surface's share of
        the box's plan or section.
        """
        c, faces = fitted.CONSTANTS, self._box.outside.faces
        sides = [self._site.solid_share(wall) for wall, face in faces.items() if not face.facing]
        solid_sides = sum(sides) / len(sides)
        units = filling * c["draught.transfer_units"]
        if faces["front"].facing:
            # Air that uses the sides of a level box passes its parts by, unless they are all open.
            low, high = self._shares_in_ends
            units = units * np.maximum(low * high, 1 - solid_sides)
        # Solid sides guide the draught, and so change the film.
        factor = 1 + (film_factor - 1) * solid_sides
        self._surfaces[node] = _Swept(lambda state: film(state, factor), units)

    def unswept(self, node: str, state: State) -> Array:
        """Give the share of a surface that gives its heat to the box's mean air."""
        return 1 - state.once(self._stream).flushed[node]

    def network(self) -> Network:
        self._warn()
        error = self._site.error
        if self._air.is_unlike_simulations or not self._surfaces:
            error = error + UNSIMULATED_TERM_ERROR
        terms = []
        for node in (AIR, *self._surfaces):
            name = "vents" if node == AIR else f"{node}_to_vents"
            conductance = partial(self._conductance, node)
            terms.append(Term(name, node, AMBIENT, "vent", conductance, self._details, error=error))
        return Network(terms)

    def fields(self, balance: Balance) -> Fields:
        flow = balance.state.once(self._stream).flow / self._room.density
        fields = {"vent_flow_L_s": flow * 1e3}
        return (
            fields | self._fan.fields(flow, self._fan.curve.pressure(flow)) if self._fan else fields
        )

    def solids(self) -> list[Block]:
        """Give the slots of the first design."""
        if not self.openings.is_open[0]:
            return []
        box, lid = self._box, self._box.outside.upper
        low = self.openings.low.distance_from(opposite(lid), box)
        high = self.openings.high.distance_from(lid, box)
        # What is to spare of the box's height goes to those that are in the sides.
        spare = box.outside.height - low - high - self.openings.height
        movable = [1 - share for share in self._shares_in_ends]
        moves = [spare * share / (sum(movable) + _TINY) for share in movable]
        return [
            *self._slots(self.openings.low, opposite(lid), moves[0]),
            *self._slots(self.openings.high, lid, moves[1]),
        ]

    def mass(self) -> None:
        """Each wall leaves its own openings out."""

    def views(self, balance: Balance) -> list[Curves]:
        if not (fan := self._fan):
            return []
        flows = np.linspace(0, 1, 120) * fan.curve.free_flow
        warm_air = self._draught(balance.state.once(self._stream).leaving)
        needed = self._resistance.pressure(flows * self._room.density) - warm_air
        return [Curves(flows, fan.curve.pressure(flows), needed)]

    def _conductance(self, node: str, state: State) -> Array:
        return state.once(self._stream).conductances[node]

    def _stream(self, state: State) -> _Stream:
        films = {node: surface.film(state) for node, surface in self._surfaces.items()}
        leaving = total([state[node] for node in (AIR, *films)]) / (1 + len(films))
        for _ in range(_DRAUGHT_PASSES if films else 0):
            natural = self._resistance.flow(self._draught(leaving))
            leaving = self._heated(natural, films, state).leaving
        return self._heated(self._flow(self._draught(leaving)), films, state)

    def _heated(self, flow: Array, films: dict[str, Array], state: State) -> _Stream:
        """Share a stream's ṁ c_p among the surfaces and the mean air, as in a heat exchanger."""
        rate = flow * self._room.specific_heat + _TINY
        swept = {
            node: swept_share(rate, film, self._surfaces[node].transfer_units)
            for node, film in films.items()
        }
        offered = {node: swept[node] * film for node, film in films.items()}
        units = total(list(offered.values())) / rate + _TINY
        taken = -np.expm1(-units)
        conductances = {node: film * taken / units for node, film in offered.items()}
        conductances[AIR] = rate * (1 - taken)
        leaving = total([own * state[node] for node, own in conductances.items()]) / rate
        # A weak stream adds to the circulation in the box. A strong one takes its place.
        flushed = {node: swept[node] * rate / (rate + film) for node, film in films.items()}
        return _Stream(flow, leaving, conductances, flushed)

    @cached_property
    def _shares_in_ends(self) -> tuple[Array, Array]:
        """The low opening's share that is in the floor, and the high one's that is in the lid."""
        lid = self._box.outside.upper
        return self.openings.low.share_in(opposite(lid)), self.openings.high.share_in(lid)

    def _draught(self, leaving: Array) -> Array:
        """A plume that runs straight from the floor to the lid draws more than mixed air does."""
        low, high = self._shares_in_ends
        plume = (fitted.CONSTANTS["plume.stack_factor"] - 1) * (low + high) / 2
        gain = 1 + plume if self._surfaces else 1.0
        return gain * draught(leaving, self._room, self.openings.height)

    def _flow(self, warm_air: Array) -> Array:
        """Give the mass flow that this draught drives, together with the fan."""
        resistance, density = self._resistance, self._room.density
        natural = resistance.flow(warm_air)
        if not (fan := self._fan):
            return natural

        def surplus(flow: Array) -> Array:
            return fan.curve.pressure(flow / density) + warm_air - resistance.pressure(flow)

        most = resistance.flow(warm_air + fan.curve.most_pressure)
        most = np.minimum(most, 1.002 * fan.curve.free_flow * density)
        return crossing(surplus, natural, np.maximum(most, natural))

    def _flow_resistance(self) -> FlowResistance:
        """Add the losses of the two openings, and of the gap under a box on feet."""
        box, air, openings = self._box, self._room, self.openings
        loss = openings.section.number("loss_coefficient")
        linear = quadratic = np.zeros(1)
        for opening, area in (
            (openings.inlet, self._inlet_area),
            (openings.outlet, openings.outlet.area),
        ):
            slots = opening.slots(box).items()
            permeance = total(
                [slot_permeance(*slot, box.panels[wall].depth) for wall, slot in slots]
            )
            linear = linear + air.kinematic_viscosity / (permeance + _TINY)
            quadratic = quadratic + loss / (2 * air.density * area * area + _TINY)
        if box.feet is not None:
            floor = opposite(box.outside.upper)
            face, through_floor = box.outside.faces[floor], openings.low.share_in(floor)
            edge = 2 * (face.length + face.width)
            permeance = slot_permeance(edge, box.feet + 1e-9, face.area_per_perimeter)
            permeance = permeance / fitted.CONSTANTS["feet.loss_factor"]
            linear = linear + through_floor * air.kinematic_viscosity / permeance
            quadratic = quadratic + through_floor * loss / (
                2 * air.density * (edge * box.feet) ** 2 + _TINY
            )
        return FlowResistance(linear, quadratic)

    def _slots(self, opening: Opening, end: str, moved: Array) -> list[Block]:
        """Give a slot in the middle of the floor or the lid, and in the sides near that `end`."""
        box, blocks = self._box, []
        for wall, (length, width) in opening.slots(box).items():
            along, across = slot_axes(box, wall)
            region = box.layer(wall, -box.panels[wall].depth, 0.0, box.hollow)
            low, high = region[across]
            width, middle = np.minimum(width, high - low), (low + high) / 2
            if box.outside.faces[wall].facing == 0:
                inward = np.minimum(moved + width / 2, high - low - width / 2)
                middle = high - inward if WALLS[end][1] > 0 else low + inward
            region = with_span(region, across, about(width, middle))
            region = with_span(region, along, about(length, sum(region[along]) / 2))
            blocks.append(Block("vent", "air", region))
        return blocks

    def _details(self, state: State) -> dict[str, Array | str]:
        volume = state.once(self._stream).flow / self._room.density
        return {
            "inlet_speed_m_s": volume / self._inlet_area,
            "correlation": "fan and stack flow" if self._fan else "stack flow",
        }

    def _warn(self) -> None:
        section, height = self.openings.section, self.openings.height
        is_driven = self._fan.speed > 0 if self._fan else np.zeros(1, bool)
        if self._fan and not self._site.jet:
            self._fan.section.warn("unvalidated", is_driven, lambda _: _FAN_LIMITS)
            self._fan.section.caveat(
                is_driven & bool(self._surfaces),
                lambda _: "the fan's blowing on the parts is left out, so they may run cooler",
                "better",
            )
        inlet, outlet = self._inlet_area, self.openings.outlet.area
        smaller = np.minimum(inlet, outlet)
        is_level = height < np.minimum(np.sqrt(smaller) / 2, self._box.outside.height / 4)
        section.warn(
            "vents_at_one_height",
            ~is_driven & (smaller > 0) & is_level,
            lambda at: (
                f"The vents are at one height, or nearly ({at(height) * 1e3:.3g} mm apart), so "
                "little or no air is drawn through them. Put the inlet low and the outlet high."
            ),
        )
        section.warn(
            "single_vent",
            (smaller == 0) & (inlet + outlet > 0),
            lambda _: (
                "One vent has no area, so the box is taken as sealed. Open both, low and high."
            ),
        )
