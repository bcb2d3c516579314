"""A heat sink inside a box. It heats the box's air, and the front wall over its fins."""

from dataclasses import replace

import numpy as np

from finwright.arrays import Array
from finwright.models.core.change import Change, Situation
from finwright.models.core.part import Fields
from finwright.models.core.terms import Balance, Network, State, Term
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import HEATSINK, SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import shadow
from finwright.models.enclosure.vents import Vents
from finwright.models.parts.environment import celsius
from finwright.models.parts.jet import stream_error
from finwright.models.sinks import changes
from finwright.models.sinks.part import SinkPart
from finwright.physics.air import film
from finwright.physics.box import fitted

# A sink whose envelope is the square of this share of the box's volume feels half of the box's
# circulation. In a very large box it feels none.
_HALF_CIRCULATION = 0.1


class SinkInBox(SinkPart):
    """It convects as a sink between a floor and a lid, with fitted factors for the circulation.

    Its radiation is part of the box's.
    """

    def __init__(self, site: Site, vents: Vents | None) -> None:
        box = site.box
        assert box.sink
        self._site, self._gap = site, box.over_sink
        headroom = self._gap.distance / site.solid_share("front")  # an open lid hinders less
        around = replace(site.inside, gaps={"back": _gap_behind(box), "front": headroom})
        _, width, height = box.sink.size
        around = replace(around, jet=site.speed_on(HEATSINK, width * height))
        section = box.section.table("heatsink")
        super().__init__(HEATSINK, HEATSINK, section, box.sink, around, f"{HEATSINK}_")
        self.floor = box.panels["back"].depth + box.sink_floor
        size = np.sqrt(box.filling)
        circulation = size / (size + _HALF_CIRCULATION)
        level = fitted.CONSTANTS["sink.level_factor"] if self._gap.face.facing else 1.0
        channels = 1 + (level * fitted.CONSTANTS["sink.channel_factor"] - 1) * circulation
        outer = 1 + (level * fitted.CONSTANTS["sink.outer_factor"] - 1) * circulation
        self.stirring = channels, outer
        self._vents = vents
        if vents:
            vents.sweep(SURFACE, lambda state, _: self.terms.in_fresh_air(state), size)

    def network(self) -> Network:
        error = self._site.error + stream_error(self.around.speed)
        if not self.sink.is_simulated_installed:
            error = error + UNSIMULATED_TERM_ERROR
        own = [term for term in self.terms.terms() if term.mode == "conduction"]
        own += [self._unswept(term) for term in self.terms.terms() if term.mode == "convection"]
        across = Term(f"{HEATSINK}_gap", SURFACE, shadow("front"), "convection", self._across)
        terms = [replace(term, error=error) for term in (*own, across)]
        return Network(terms, contacts=self.spreading())

    def joined_to(self, whole: Network) -> None:
        self.section.warn(
            "idle_sink",
            np.array([not self.contacts]),
            lambda _: (
                "No source is joined to the heat sink, so it cools nothing. Give a source "
                'on = "heatsink" or cooled_by = "heatsink".'
            ),
        )

    def fields(self, balance: Balance) -> Fields:
        self.section.warn(
            "unvalidated",
            np.array([not self.sink.is_simulated_installed]),
            lambda _: "Only plate fins were simulated in a box. The likely error is larger.",
        )
        for key in ("fin_height", "fin_thickness", "fin_tip_thickness"):
            self.section.unused(key, "the sink has no fins", self.sink.areas.fins == 0)
        self.warn(balance, "The heat sink's")
        return {
            "peak_temperature_C": celsius(self.hottest(balance)),
            "heatsink_temperature_C": celsius(balance.temperatures[HEATSINK]),
        }

    def changes(self, situation: Situation) -> list[Change]:
        """Its other changes would have the names of the box's."""
        larger = changes.larger(self.section, self.sink, self.around, "heatsink")
        length = self.section.path("length")
        longer = [{length: step[length]} for step in larger.steps]  # for a box with no headroom
        return [replace(larger, steps=[*longer, *larger.steps], cost="")]

    def labels(self) -> dict[str, str]:
        return {HEATSINK: "heat sink"}

    def _unswept(self, term: Term) -> Term:
        if (vents := self._vents) is None:
            return term
        return replace(term, conductance=lambda s: vents.unswept(SURFACE, s) * term.conductance(s))

    def _across(self, state: State) -> Array:
        """Heat crosses from the warm air among the fins, which ends a little below the tips."""
        air = film(state[SURFACE], state[shadow("front")], self.around.pressure)
        depth = np.minimum(self.sink.gap, self.sink.size[2]) * self.sink.hollow / 2
        area = self._gap.face.area * self._site.solid_share("front")
        return air.conductivity * area / (self._gap.distance + depth)


def _gap_behind(box: Box) -> Array:
    """A board that is hardly larger than the sink, and far from the walls, hinders no air."""
    if box.board is None:
        return np.zeros(1)
    footprint, behind = box.over_sink.face.area, box.board.gaps["back"]
    return behind.openness * np.sqrt(footprint) * (footprint / behind.face.area) ** 2
