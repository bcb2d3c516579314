"""The air in a box, and the equipment that is spread through it."""

from functools import cached_property, reduce

import numpy as np

from finwright import correlations
from finwright.arrays import Array
from finwright.models.core.change import Doubt
from finwright.models.core.part import Fields
from finwright.models.core.solids import Block, Matter, Seat, about, first, with_span
from finwright.models.core.terms import Balance, Network, State, Term, total
from finwright.models.enclosure.accuracy import LOOSE_AIR_ERROR, UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.keys import AIR, BOARD, CONTENTS, SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import film_details, inner
from finwright.models.parts.environment import celsius
from finwright.models.parts.place import Place
from finwright.physics.air import film
from finwright.physics.box import fitted_top_air
from finwright.physics.box.convection import stream_coefficient
from finwright.physics.box.geometry import WALLS, Face

# Of the walls' area: the surface of a block that fills a third of the box. A judgement.
_CONTENTS_AREA = 0.5
# It is drawn and simulated as so many blocks of metal, which fill this share of their stack.
_BLOCKS, _FILLED, _CONDUCTIVITY = 3, 0.75, 200.0
_TOP_AIR_ERROR = 0.3  # of the driving difference; with it, nine in ten simulations are covered
_MOST_SCALE = 0.92  # of that stack, over the box's inside


class InnerFilm:
    """Convection between one face in a box, whose node is `node`, and the box's air."""

    def __init__(self, node: str, face: Face, site: Site) -> None:
        self._node, self._face, self._pressure = node, face, site.environment.pressure
        self._film = site.films.add(node, AIR, face)
        self._speed = site.stirring_speed

    def coefficient(self, state: State) -> Array:
        return self._film(state).h if self._speed is None else state.once(self._stirred)

    def details(self, state: State) -> dict[str, Array | str]:
        correlation = "horizontal plate" if self._face.facing else "Churchill–Chu"
        air, rise = film(state[self._node], state[AIR], self._pressure), self._film(state).rise
        return film_details(self._face, air, self.coefficient(state), rise, correlation)

    def _stirred(self, state: State) -> Array:
        assert self._speed is not None
        air = film(state[self._node], state[AIR], self._pressure)
        forced = stream_coefficient(air, self._speed, np.sqrt(self._face.area))
        return correlations.nusselt_mixed(forced=forced, natural=self._film(state).h).value


class Contents(Place):
    """Equipment at one temperature. A box has it only if something is mounted on it."""

    def __init__(self, site: Site) -> None:
        super().__init__(CONTENTS, CONTENTS, around=None)
        self._site, self._section = site, site.box.section.table("contents")

    @cached_property
    def surface(self) -> tuple[Array, Array] | None:
        """Its area and its emissivity."""
        if not self.contacts:
            return None
        if not self._section.has("area"):
            self._section.assume("area", "half that of the walls")
        area = self._section.number_or("area", _CONTENTS_AREA * self._site.box.inside.area)
        return area, self._section.number("emissivity")

    @property
    def is_one_piece(self) -> bool:
        """Whether it is a single source, whose surface the user has given."""
        return self._section.has("area") and len(self.contacts) == 1

    def network(self) -> Network:
        if self.surface is None:
            return Network()
        (area, _), inside = self.surface, self._site.box.inside
        height = inside.height * np.sqrt(np.minimum(area / inside.area, 1))
        face = Face(height, area / height, 0, height)
        own = InnerFilm(CONTENTS, face, self._site)
        to_air = Term(
            "contents_to_air",
            CONTENTS,
            AIR,
            "convection",
            lambda state: own.coefficient(state) * face.area,
            own.details,
            error=self._site.error + UNSIMULATED_TERM_ERROR,
        )
        capacity = self._section.number_or("heat_capacity", 0.0)
        return Network([to_air], capacities={CONTENTS: capacity})

    def seat(self) -> Seat | None:
        """Give the space of its blocks. It has none beside a board or a sink, or if it is large."""
        box = self._site.box
        if self.surface is None or box.board or box.sink:
            return None
        inside = box.inside
        plan = inside.faces[inside.upper].area
        at_full_size = 2 * _BLOCKS * plan + _FILLED * (inside.area - 2 * plan)
        scale = np.sqrt(self.surface[0] / at_full_size)
        if first(scale) > _MOST_SCALE:
            return None
        length, width, depth = (
            about(scale * (high - low), (low + high) / 2) for low, high in box.hollow
        )
        return Seat((length, width, depth))

    def solids(self) -> list[Block]:
        """Give blocks above each other, which together have its surface."""
        if (seat := self.seat()) is None or self.surface is None:
            return []
        axis, metal = self._site.box.inside.upright_axis, Matter(_CONDUCTIVITY, self.surface[1])
        low, high = seat.plate[axis]
        height = _FILLED * (high - low) / _BLOCKS
        starts = [low + n * (high - low - height) / (_BLOCKS - 1) for n in range(_BLOCKS)]
        regions = [with_span(seat.plate, axis, (start, start + height)) for start in starts]
        return [Block(CONTENTS, "board", region, metal, CONTENTS) for region in regions]

    def doubts(self) -> dict[str, Doubt]:
        if self.surface is None or self._section.has("area"):
            return {}
        area = first(self.surface[0]) * 1e6
        return {self._section.path("area"): Doubt(round(area / 2), round(1.6 * area), area)}

    def mass(self) -> None:
        """The electronics are not counted."""

    def fields(self, balance: Balance) -> Fields:
        if self.surface is None:
            return {"contents_temperature_C": np.array([np.nan])}
        self._site.environment.warn_if_hot(balance.temperatures[CONTENTS])
        temperature = celsius(balance.temperatures[CONTENTS])
        return {"peak_temperature_C": temperature, "contents_temperature_C": temperature}


class InsideAir(Place):
    """The mean of the air. It stores too little heat to count."""

    def __init__(self, site: Site, contents: Contents) -> None:
        super().__init__(AIR, AIR, around=None)
        self.title = "air inside"
        self._site, self._contents = site, contents

    @property
    def is_unlike_simulations(self) -> bool:
        """The simulated boxes have no fan, and all their heat starts on a solid of known shape."""
        return bool(self.contacts or self._contents.contacts or self._site.fan)

    @property
    def error(self) -> Array:
        """The share by which the drop from the air to a wall may be off."""
        return self._site.error + (LOOSE_AIR_ERROR if self.is_unlike_simulations else 0.0)

    def solids(self) -> list[Block]:
        return [Block(AIR, "air", self._site.box.hollow, node=AIR)]

    def fields(self, balance: Balance) -> Fields:
        section, top = self._site.box.section, self._at_the_top(balance.temperatures)
        fields = {
            "air_temperature_C": celsius(balance.temperatures[AIR]),
            "top_air_temperature_C": celsius(top),
        }
        if section.has("max_air_temperature"):
            fields["margin_K"] = section.number("max_air_temperature") - top
        return fields

    def joined_to(self, whole: Network) -> None:
        self._site.box.section.allow("max_air_temperature")

    def missing_rise(self, balance: Balance) -> Array | None:
        """The top of the air is less certain than a surface, which matters if it has a limit."""
        if not self._site.box.section.has("max_air_temperature"):
            return None
        return _TOP_AIR_ERROR * self._driving(balance.temperatures)

    def _at_the_top(self, at: dict[str, Array]) -> Array:
        """Give the mean of the highest quarter of the air [K].

        Warm air gathers there by a share of the difference that drives it. Parts on the floor of a
        level box stir all of its air, so the share is small there.
        """
        stance = "level" if self._site.box.inside.upper == "front" else "upright"
        share = fitted_top_air.CONSTANTS[f"{'contents' if CONTENTS in at else stance}_share"]
        return at[AIR] + share * self._driving(at)

    def _driving(self, at: dict[str, Array]) -> Array:
        """Give the difference from the hottest surface to the air, or from the air to the walls."""
        inside = self._site.box.inside
        walls = [at[inner(wall)] for wall in WALLS]
        areas = [inside.faces[wall].area for wall in WALLS]
        mean_wall = total(list(map(np.multiply, walls, areas))) / inside.area
        parts = [at[node] for node in (BOARD, SURFACE, CONTENTS) if node in at]
        hottest = reduce(np.maximum, [*parts, *walls])
        return np.maximum(hottest - at[AIR], at[AIR] - mean_wall)
