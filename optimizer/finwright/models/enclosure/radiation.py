"""The radiation between everything inside a box."""

from finwright.arrays import Array
from finwright.models.core.part import Part
from finwright.models.core.terms import SURROUNDINGS, Network, Term
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.air import Contents
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.keys import BOARD, CONTENTS, SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner, radiation_term, shadow
from finwright.physics.box.geometry import WALLS
from finwright.physics.box.radiation import Pairs, Standing, exchange_areas

_NODES = {wall: inner(wall) for wall in WALLS} | {"sink": SURFACE}
# What is heated is that part of the wall which lies opposite.
_OPPOSITE = ((BOARD, "back"), (BOARD, "front"), ("sink", "front"))


class InsideRadiation(Part):
    """An opening is a black piece of its wall, which passes what it absorbs to the room."""

    def __init__(self, site: Site, board: BoardInBox | None, contents: Contents) -> None:
        self._site, self._board, self._contents = site, board, contents
        self._emissivities = {wall: own.inside_emissivity for wall, own in site.box.panels.items()}
        self._holes = {}  # by wall, the openings' share of what it absorbs
        for wall, share in site.open_shares.items():
            self._emissivities[wall] = share + (1 - share) * self._emissivities[wall]
            self._holes[wall] = share / (self._emissivities[wall] + 1e-300)

    def network(self) -> Network:
        areas = self._exchange_areas()
        terms: list[Term] = []
        escaping: dict[str, Array] = {}
        for pair in sorted(areas, key=lambda pair: pair[0] in WALLS):
            first, second = pair
            name, area = f"{first}_to_{second}_radiation", areas[pair]
            target = shadow(second) if pair in _OPPOSITE else _NODES.get(second, second)
            if second in self._holes and first not in WALLS:
                escaping[first] = escaping.get(first, 0.0) + area * self._holes[second]
            for wall in filter(self._holes.__contains__, pair):
                area = area * (1 - self._holes[wall])
            terms.append(self._term(name, first, target, area, CONTENTS in pair))
        for first, area in escaping.items():
            name = f"{first}_through_vents_radiation"
            terms.append(self._term(name, first, SURROUNDINGS, area, first == CONTENTS))
        return Network(terms)

    def _exchange_areas(self) -> Pairs:
        box, board, sink = self._site.box, None, None
        if box.board and self._board:
            board = box.board.gaps, self._board.emissivity
        if box.sink:
            black_area = box.sink.radiating_area(box.sink.solid.emissivity)
            sink = Standing(box.over_sink, box.sink.size[2], black_area)
        contents = self._contents.surface
        return exchange_areas(box.inside, self._emissivities, board, contents, sink)

    def _term(self, name: str, first: str, target: str, area: Array, is_of_contents: bool) -> Term:
        error = self._site.error + (UNSIMULATED_TERM_ERROR if is_of_contents else 0.0)
        source = _NODES.get(first, first)
        if self._board and first == BOARD:
            area = area * self._board.edge_gain
            return self._board.radiating(radiation_term(name, source, target, area, error))
        return radiation_term(name, source, target, area, error)
