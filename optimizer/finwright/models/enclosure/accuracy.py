"""How far to trust an enclosure's temperatures."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.openings import Openings
from finwright.physics.box import fitted

# The span of the simulated boxes, rounded outward.
LONGEST_SIDE_MM = (65, 300)
SLENDERNESS = (1, 12)
MOST_RAYLEIGH = 3e8
GAP_MM = (3, 75)
BOARD_SHARE = (0.18, 0.95)
MOST_VENT_SHARE = 0.45
SINK_SHARE, OVER_SINK_MM = (0.015, 0.2), (3, 30)

# The further shares by which a term's drop may be off, where no simulation has that term. They are
# judgement.
LOOSE_AIR_ERROR = 0.125  # heat that is put into the air or the contents, or moved by a fan
MOVING_AIR_ERROR = 0.25
UNSIMULATED_TERM_ERROR = 0.21
_LARGE_VENT_SHARE = 0.1  # of the walls' area; such vents have half of the error of large ones
_FAR_OUTSIDE_ERROR = 0.2  # what is added for a box that is like no simulated one


class Span(NamedTuple):
    """A quantity of the designs, with the lowest and the highest value that was simulated."""

    what: str
    values: Array
    low: float
    high: float

    @property
    def distance(self) -> Array:
        """The logarithm of the factor by which a value lies outside the span."""
        values = np.maximum(self.values, 1e-9)
        return abs(np.log(values / np.clip(values, self.low, self.high)))


def simulated_spans(box: Box, openings: Openings | None) -> list[Span]:
    longest, shortest = reduce(np.maximum, box.outside.size), reduce(np.minimum, box.outside.size)
    spans = [
        Span("The box's longest side [mm]", longest * 1e3, *LONGEST_SIDE_MM),
        Span("The box's longest side over its shortest", longest / shortest, *SLENDERNESS),
    ]
    if box.board:
        for name, gap in box.board.gaps.items():
            spans.append(Span(f"The board's gap to the {name} [mm]", gap.distance * 1e3, *GAP_MM))
        share = box.board.plate.footprint / box.inside.faces["back"].area
        spans.append(Span("The board's share of the back's area", share, *BOARD_SHARE))
    if box.sink:
        over = box.over_sink.distance * 1e3
        spans.append(Span("The heat sink's share of the box's volume", box.filling, *SINK_SHARE))
        spans.append(Span("The gap over the heat sink [mm]", over, *OVER_SINK_MM))
    if openings:
        share = _vent_share(box, openings)
        spans.append(Span("The vents' share of the walls' area", share, 0, MOST_VENT_SHARE))
    return spans


def _vent_share(box: Box, openings: Openings) -> Array:
    return openings.is_open * (openings.inlet.area + openings.outlet.area) / box.outside.area


def box_error(box: Box, openings: Openings | None) -> Array:
    """Give the share by which every drop in a box may be off.

    It is the error of whole boxes against CFD, and grows smoothly with the distance from them.
    """
    group = "sealed, with a sink" if box.sink else "sealed"
    if openings:
        group = "vented"
    distance = np.sqrt(sum(span.distance**2 for span in simulated_spans(box, openings)))
    sheets = [panel.sheet for panel in box.panels.values()]
    inequality = 1 - reduce(np.minimum, sheets) / reduce(np.maximum, sheets)
    simulated = fitted.ERRORS[group] + fitted.ERRORS["unequal walls"] * inequality
    if openings:
        share = _vent_share(box, openings)
        simulated = simulated + fitted.ERRORS["large vents"] * share / (share + _LARGE_VENT_SHARE)
    return simulated + _FAR_OUTSIDE_ERROR * distance / (1 + distance)
