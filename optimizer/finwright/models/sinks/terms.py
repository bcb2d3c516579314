"""The heat terms of a sink of any shape.

Heat goes from the base to the wetted surface through the fins, and leaves that surface by
convection and radiation at its mean temperature. So the film coefficients need no inner loop
on fin efficiency.
"""

from typing import NamedTuple

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Slab, State, Term
from finwright.models.parts.clearance import Clearance
from finwright.models.parts.surroundings import ALONG, Surroundings
from finwright.models.sinks.blown import STOPPED_ERROR, Blown, Ducted
from finwright.models.sinks.sink import Sink
from finwright.physics.air import Air, film
from finwright.physics.forced.hot_end import WarmingStream
from finwright.physics.plate_fins.convection import Conductances
from finwright.physics.plate_fins.efficiency import MOST_BIOT

# Shares of a term's heat that it may be off by, where no CFD says: judgement, not a fit.
_FORCED_ERROR = 0.35
_COLD_FIN_ERROR = 0.4  # at an efficiency of zero, where one mean temperature fits worst
RADIATION_ERROR = 0.04
LEAST_EXPONENT = 1.2  # heat grows at least as this power of the rise
_LEAST_EFFICIENCY = 0.5


class _Film(NamedTuple):
    air: Air
    rise: Array
    open_air: Conductances  # natural convection with nothing near
    still: Conductances  # the same where the sink stands
    convection: Conductances  # with any stream or fan
    black: Array  # the radiation coefficient of a black body [W/(m²·K)]
    radiation: Array
    ducted: Ducted | None


class _Fins(NamedTuple):
    efficiency: Array
    h: Array  # on the front, radiation included
    resistance: Array  # from the back of the base to the mean of the wetted surface
    cooling: Array  # conductance from the fins' roots to the outside


class SinkTerms:
    """The terms between the node `base` and the sink's surroundings.

    `prefix` starts the names of its terms and of its own node, `surface`. In a box, `stirring`
    multiplies the convection of its channels and of its outer faces. `covered` is the area of an
    exposed back that loses no heat.
    """

    def __init__(
        self,
        sink: Sink,
        around: Surroundings,
        *,
        base: str,
        prefix: str = "",
        stirring: tuple[Array, Array] | None = None,
        covered: Array | float = 0.0,
    ) -> None:
        self.sink, self.surface = sink, f"{prefix}surface"
        self.clearance = Clearance(sink, around.gaps) if around.gaps else None
        self.blown = Blown(around.fan, sink) if around.fan else None
        self._around, self._base, self._prefix, self._stirring = around, base, prefix, stirring
        self._speed, self._direction = around.speed, around.direction
        self._convection = sink.convection()
        self._footprint = sink.size[0] * sink.size[1]
        self._slab = _as_slab(sink)
        self._open_back: Array | float = 1.0
        if np.any(covered):
            self._open_back = np.maximum(1 - covered / self._footprint, 0)
        back_area = self._open_back * self._footprint if sink.exposed_back else np.zeros(1)
        front, back = sink.radiating_area(sink.solid.emissivity), sink.solid.emissivity * back_area
        self._open_radiating = front + back
        if self.clearance and around.is_in_room:  # a box has its own radiation
            front_kept, back_kept = self.clearance.radiation(front)
            front, back = front_kept * front, back_kept * back
        if self.blown:
            front = self.blown.shielded * front
            self._duct_radiating = self.blown.hidden_area(front)
        self._back_radiating, self._radiating = back, front + back

    def terms(self) -> list[Term]:
        through = Term(
            f"{self._prefix}fins",
            self._base,
            self.surface,
            "conduction",
            lambda state: 1 / state.once(self._fins).resistance,
            lambda state: {"fin_efficiency": self.fin_efficiency(state)},
            blind_to_source=True,
            slab=self._slab,
            error=self.error,
        )
        radiation = Term(
            f"{self._prefix}radiation",
            self.surface,
            self._around.radiant,
            "radiation",
            lambda state: state.once(self._film).radiation,
            lambda _: {"radiating_area_mm2": self._radiating * 1e6},
            error=self.error,
        )
        parts = Conductances._fields if self.sink.exposed_back else ("channels", "outer")
        return [through, *map(self._convection_term, parts), radiation]

    def sunlight(self) -> dict[str, Array]:
        """Sunlight absorbed, by node, from the direction that gives the most."""
        sun, (length, width, height) = self._around.environment.sun, self.sink.size
        if not sun.any():
            return {}
        shadow = np.sqrt(self._footprint**2 + (length**2 + width**2) * height**2)
        return {self.surface: sun * self.absorptance() * shadow}

    def absorptance(self) -> Array:
        """Of the sink's envelope. Channels trap sunlight as they trap any radiation."""
        sink = self.sink
        return sink.radiating_area(sink.solid.absorptance) / sink.radiating_area(np.ones(1))

    def fin_efficiency(self, state: State) -> Array:
        return np.where(self.sink.areas.fins > 0, state.once(self._fins).efficiency, np.nan)

    def cooling(self, state: State) -> Array:
        """The whole conductance from the base to the outside, which spreading works against."""
        return state.once(self._fins).cooling

    def surface_cooling(self, state: State) -> Array:
        """The whole conductance from the wetted surface to the outside."""
        now = state.once(self._film)
        return _whole(now.convection) + now.radiation

    def thermal_fields(self, balance: Balance) -> Fields:
        base, around = balance.temperatures[self._base], balance.temperatures[self._around.air]
        air = film(base, around, self._around.pressure)
        return self.sink.thermal_fields(air, base - around, self.fin_efficiency(balance.state))

    def richardson(self, state: State) -> Array:
        """Gr/Re² on the length; NaN in still air."""
        air, rise, *_ = state.once(self._film)
        return air.richardson(rise, self.sink.size[0], self._speed)

    def error(self, state: State) -> Array:
        """Give the share by which the rise of the base may be off. All its terms have this one."""
        return state.once(self._error)

    def in_fresh_air(self, state: State) -> Array:
        """Give its convection as it would be without the `stirring` [W/K]."""
        assert self._stirring
        now, (channels, outer) = state.once(self._film), self._stirring
        still = now.still
        still = still._replace(channels=still.channels / channels, outer=still.outer / outer)
        return _whole(self._in_stream(still, now.air, now.rise) if self._direction else still)

    def kept(self, state: State) -> Array:
        """The share of its cooling in open air that the sink has near its walls."""
        now = state.once(self._film)
        in_open_air = _whole(now.open_air) + now.black * self._open_radiating
        return (_whole(now.still) + now.radiation) / in_open_air

    def fan_fields(self, state: State) -> Fields:
        now = state.once(self._film)
        return self.blown.fields(now.ducted, now.radiation) if self.blown and now.ducted else {}

    def warming_stream(self, state: State) -> tuple[WarmingStream, Array, Array]:
        """Give the air in the duct, the heat that it takes [W], and the fan's share of its flow."""
        now, cooling = state.once(self._film), self.cooling(state)
        assert self.blown
        assert now.ducted
        shape, conductivity = self.sink.plate
        from_base = now.ducted.stream * cooling / self.surface_cooling(state)
        stream = WarmingStream(
            resistance=shape.length / (conductivity * shape.section_area),
            cooling=cooling,
            effectiveness=from_base / self.blown.capacity(now.ducted),
        )
        # The hot end grows only as fast as the stream adds to the cooling, or a faster fan would
        # leave it hotter.
        lead = now.ducted.stream / (now.ducted.stream + now.ducted.wall)
        heat = now.ducted.stream * now.rise * lead * lead * lead
        return stream, heat, self.blown.driven_share(now.ducted.unblown)

    def still_air_error(self, state: State) -> Array:
        """The share by which natural convection may be off."""
        air, rise, *_ = state.once(self._film)
        return self._convection.relative_error(air, rise)

    def warn_unvalidated(self, section: Section, state: State, whose: str = "The") -> None:
        air, rise, *_ = state.once(self._film)
        # The ranges are of natural convection in open air, which a ducted sink does not have.
        ranges = [] if self.blown else self._convection.ranges(air, rise)
        for what, values, low, high in ranges:
            section.warn_outside(
                "unvalidated", f"{whose} {what}", values, low, high, of="validated against CFD"
            )
        biot = self.sink.fin_biot(state.once(self._fins).h)
        section.warn_outside(
            "correlation_range", f"{whose} fin Biot number", biot, 0, MOST_BIOT, of="of fin theory"
        )
        efficiency = state.once(self._fins).efficiency
        section.warn(
            "cold_fins",
            efficiency < _LEAST_EFFICIENCY,
            lambda at: (
                f"{whose} fins are only {100 * at(efficiency):.0f} % efficient. The model then "
                "underestimates the heat from the base, so the part is likely cooler than shown."
            ),
        )

    def _error(self, state: State) -> Array:
        now = state.once(self._film)
        convection, radiation = _whole(now.convection), now.radiation
        if self.blown and now.ducted:  # `missed` is in W/K
            driven = self.blown.driven_share(now.ducted.unblown + radiation)
            if_stopped = STOPPED_ERROR * (convection + radiation)
            if_driven = self.blown.error * convection
            missed = LEAST_EXPONENT * (if_stopped + driven * (if_driven - if_stopped))
        else:
            missed = self.still_air_error(state) * convection
        if self._direction:
            missed = missed + _FORCED_ERROR * abs(convection - _whole(now.still))
        missed = missed + RADIATION_ERROR * radiation
        cold_fins = _COLD_FIN_ERROR * (1 - state.once(self._fins).efficiency) ** 2
        share = (missed / (convection + radiation) + cold_fins) / LEAST_EXPONENT
        return share + self.clearance.error(self.kept(state)) if self.clearance else share

    def _convection_term(self, part: str) -> Term:
        def conductance(state: State) -> Array:
            return getattr(state.once(self._film).convection, part)

        def details(state: State) -> dict[str, Array | str]:
            air, rise, *_ = state.once(self._film)
            scale = self.sink.gap if part == "channels" else self.sink.size[0]
            h = conductance(state) / getattr(self.sink.areas, part, self._footprint)
            return {
                "h_W_m2K": h,
                "Ra": air.rayleigh(rise, scale),
                "Nu": h * scale / air.conductivity,
                "correlation": "fan and draught" if self.blown else self._convection.name,
            }

        name = f"{self._prefix}{part}"
        return Term(
            name,
            self.surface,
            self._around.air,
            "convection",
            conductance,
            details,
            error=self.error,
        )

    def _film(self, state: State) -> _Film:
        surface = state[self.surface]
        air = state.once(self._around.film, self.surface)
        rise = surface - state[self._around.air]
        still = self._convection.conductances(air, rise)
        open_air = still
        if self.clearance:
            still = self.clearance.hindered(still, air, rise)
        if self._stirring:
            channels, outer = self._stirring
            still = still._replace(channels=channels * still.channels, outer=outer * still.outer)
        black = black_body_coefficient(surface, state[self._around.radiant])
        radiation, ducted = self._radiating * black, None
        mixed = self._in_stream(still, air, rise) if self._direction else still
        if self.blown:
            natural = still.channels + still.outer
            ducted = self.blown.cooling(air, rise, natural, self._duct_radiating * black)
            mixed = Conductances(ducted.stream, np.zeros(1), still.back)
            radiation = radiation + ducted.wall
        if self.sink.exposed_back:
            open_air, still, mixed = map(self._with_covered_back, (open_air, still, mixed))
        return _Film(air, rise, open_air, still, mixed, black, radiation, ducted)

    def _with_covered_back(self, conductances: Conductances) -> Conductances:
        return conductances._replace(back=conductances.back * self._open_back)

    def _in_stream(self, still: Conductances, air: Air, rise: Array) -> Conductances:
        sink = self.sink
        along, opposing = np.ones(1), np.zeros(1, bool)
        if self._direction != ALONG:
            upright = np.zeros(1) if sink.sideways else np.cos(np.radians(sink.tilt))
            # A level stream is taken to run along the fins, as far as they lie level.
            along = np.sqrt(1 - upright**2) if self._direction == "across" else upright
            opposing = self._around.environment.opposes(rise)
        forced = sink.stream_conductances(air, self._speed, along)
        return Conductances(
            *(
                correlations.nusselt_mixed(forced=driven, natural=free, opposing=opposing).value
                for driven, free in zip(forced, still, strict=True)
            )
        )

    def _fins(self, state: State) -> _Fins:
        now, areas = state.once(self._film), self.sink.areas
        whole = self.surface_cooling(state)
        front = whole
        if self.sink.exposed_back:
            front = whole - now.convection.back - now.black * self._back_radiating
        h = front / (areas.channels + areas.outer)
        efficiency = self.sink.fin_efficiency(h)
        cooling = whole - (1 - efficiency) * h * areas.fins
        base = self._slab.resistance
        if self.sink.exposed_back:  # what the back loses never crosses the base
            crossing = cooling - (whole - front)
            lost = base * crossing**2 / (1 + base * crossing)
            base = lost / (cooling * (cooling - lost))
        return _Fins(efficiency, h, base + (1 / cooling - 1 / whole), cooling)


def _whole(conductances: Conductances) -> Array:
    return conductances.channels + conductances.outer + conductances.back


def _as_slab(sink: Sink) -> Slab:
    solid, thickness = sink.solid, sink.plate.shape.base_thickness
    footprint = sink.size[0] * sink.size[1]
    base = solid.volumetric * footprint * thickness
    fins = np.maximum(solid.specific_heat * sink.mass - base, 0)

    def to_fins() -> Array:
        """Stored heat all enters the fins, but only a part of the heat that the air takes does.

        So their mass lies behind what that adds to their resistance, and the way along the base.
        """
        share = sink.areas.fins / (sink.areas.channels + sink.areas.outer)
        height = sink.size[2] - thickness
        own = height**2 * solid.volumetric / (3 * fins + 1e-12) * (1 - share * share)
        return (own + sink.hollow * sink.gap**2 / (12 * thickness * footprint)) / solid.conductivity

    return Slab(thickness / (solid.conductivity * footprint), base, fins, to_fins)
