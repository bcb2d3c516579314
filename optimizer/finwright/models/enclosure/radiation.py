"""The radiation between everything inside a box."""

from finwright.models.core.part import Part
from finwright.models.core.terms import Network, Term
from finwright.models.enclosure.accuracy import UNSIMULATED_TERM_ERROR
from finwright.models.enclosure.air import Contents
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.keys import BOARD, CONTENTS
from finwright.models.enclosure.sink import SURFACE
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.terms import inner, radiation_term, shadow
from finwright.physics.box.geometry import WALLS
from finwright.physics.box.radiation import Pairs, Standing, exchange_areas

_NODES = {wall: inner(wall) for wall in WALLS} | {"sink": SURFACE}
# What is heated is that part of the wall which lies opposite.
_OPPOSITE = ((BOARD, "back"), (BOARD, "front"), ("sink", "front"))


class InsideRadiation(Part):
    def __init__(self, site: Site, board: BoardInBox | None, contents: Contents) -> None:
        self._site, self._board, self._contents = site, board, contents

    def network(self) -> Network:
        areas = self._exchange_areas()
        walls_last = sorted(areas, key=lambda pair: pair[0] in WALLS)
        return Network([self._term(pair, areas) for pair in walls_last])

    def _exchange_areas(self) -> Pairs:
        box, board, sink = self._site.box, None, None
        if box.board and self._board:
            board = box.board.gaps, self._board.emissivity
        if box.sink:
            black_area = box.sink.radiating_area(box.sink.solid.emissivity)
            sink = Standing(box.over_sink, box.sink.size[2], black_area)
        contents = self._contents.surface
        return exchange_areas(box.inside, box.inside_emissivity, board, contents, sink)

    def _term(self, pair: tuple[str, str], areas: Pairs) -> Term:
        first, second = pair
        name, source = f"{first}_to_{second}_radiation", _NODES.get(first, first)
        target = shadow(second) if pair in _OPPOSITE else _NODES.get(second, second)
        error = self._site.error + (UNSIMULATED_TERM_ERROR if CONTENTS in pair else 0.0)
        if self._board and first == BOARD:
            area = areas[pair] * self._board.edge_gain
            return self._board.radiating(radiation_term(name, source, target, area, error))
        return radiation_term(name, source, target, areas[pair], error)
