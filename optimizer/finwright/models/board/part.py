"""A circuit board as a part: how heat spreads in it from the sources that are soldered to it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from finwright.arrays import Array
from finwright.models.board.changes import more_copper
from finwright.models.board.copper import Copper, read_copper
from finwright.models.board.surface import BOARD, Surface
from finwright.models.core.change import Change, Doubt, Situation
from finwright.models.core.section import Section
from finwright.models.core.solids import Block, Matter, Seat, about, first
from finwright.models.core.terms import Network, Spread, State, Term, total
from finwright.models.parts.body import SOLDERED
from finwright.models.parts.place import Place
from finwright.models.parts.placement import lay_out
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.sink import Stance
from finwright.physics.conduction.series import Patch
from finwright.physics.conduction.spreading import Plate, spreading
from finwright.physics.pcb.layout import LAMINATE_STORES
from finwright.physics.plate_fins.geometry import FinArray

# Of the rise of a pad on copper. It covers every simulated board, and is about the mean
# difference from data sheets: see reports/validation.
COPPER_ERROR = 0.12
_USUAL_POUR = 300.0  # mm², at a pad that is meant to cool its part


class Board(Place):
    """Heat spreads in its copper layers, or else in a sheet of one `conductivity`.

    Its back lies at the depth `floor`. A subclass supplies the terms of its faces.
    """

    around: Surroundings
    seating = SOLDERED
    floor: Array = np.zeros(1)

    def __init__(
        self, section: Section, plate: FinArray, stance: Stance, around: Surroundings
    ) -> None:
        super().__init__(BOARD, BOARD, around)
        self.section, self.plate, self.stance = section, plate, stance
        self.emissivity = section.number("emissivity")
        self._cooling_terms: list[Term] = []

    @property
    def has_copper(self) -> bool:
        """Whether its layers are described, and not only their mean conductivity."""
        return True

    @cached_property
    def copper(self) -> Copper | None:
        if not self.has_copper:
            return None
        return read_copper(self.section, self.plate, self.contacts, self.patches)

    @property
    def concentration(self) -> Array:
        """The board's area over that of its warm part. A uniform sheet counts as evenly warm."""
        return self.copper.concentration if self.copper else np.ones(1)

    @cached_property
    def open_surface(self) -> Surface:
        """Its faces as they lose heat with nothing near them."""
        return Surface(self.plate, self.emissivity, self.stance, self.concentration, self.around)

    @property
    def capacity(self) -> Array:
        if self.copper:
            return self.copper.capacity
        return LAMINATE_STORES * self.plate.footprint * self.plate.base_thickness

    def joined_to(self, whole: Network) -> None:
        self._cooling_terms = [term for term in whole.terms if BOARD in (term.source, term.target)]

    def cooling(self, state: State) -> Array:
        """Give the film coefficient that spreading works against, times the board's area [W/K].

        That of its convection to the air is the warm part's: see `Surface`.
        """
        gain = self.open_surface.local_gain(state) if self.copper else 1.0
        conductances = []
        for term in self._cooling_terms:
            is_to_air = term.mode == "convection" and term.target == self.around.air
            conductances.append(term.conductance(state) * (gain if is_to_air else 1.0))
        return total(conductances)

    def lay_out(self) -> dict[str, Patch]:
        return lay_out(self.contacts, self.plate.length, self.plate.width)

    def spread(self, state: State, heats: Sequence[Array], rate: float) -> Spread:
        cooling = state.once(self.cooling)
        if self.copper:
            return self.copper.spread(cooling, heats, rate)
        patches, storing = list(self.patches.values()), np.array([rate * LAMINATE_STORES])
        resistances, peak = spreading(self._sheet, cooling, patches, heats, storing)
        return Spread(resistances, [np.zeros(1)] * len(patches), peak)

    def seat(self) -> Seat:
        plate = self.plate
        depth = self.floor, self.floor + plate.base_thickness
        return Seat((about(plate.length), about(plate.width), depth))

    def solids(self) -> list[Block]:
        """Give one block. That of a board with copper layers is only drawn."""
        matter = None if self.copper else Matter(self._sheet.conductivity, self.emissivity)
        return [Block(BOARD, "board", self.seat().plate, matter, BOARD)]

    def mass(self) -> None:
        """The electronics are not counted."""

    def changes(self, situation: Situation) -> list[Change]:
        return [more_copper(self.section, self.copper)] if self.copper and self.patches else []

    def doubts(self) -> dict[str, Doubt]:
        if not (self.copper and self.patches) or self.section.has("copper_area"):
            return {}
        share = first(self.plate.footprint) * 1e6 / len(self.patches)
        return {self.section.path("copper_area"): Doubt(0, round(min(_USUAL_POUR, share / 2)), 0)}

    def labels(self) -> dict[str, str]:
        return {BOARD: "board"}

    @cached_property
    def _sheet(self) -> Plate:
        return Plate(self.plate, self.section.number("conductivity"))
