"""How far to trust an enclosure's temperatures."""

from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import AMBIENT, OUTSIDE, Balance, Term, total
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, CONTENTS
from finwright.models.parts.environment import Environment
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.models.sinks.terms import LEAST_EXPONENT, RADIATION_ERROR, SinkTerms
from finwright.physics.air import film

# The span of the simulated boxes, rounded outward.
LONGEST_SIDE_MM = (65, 300)
SLENDERNESS = (1, 12)
MOST_RAYLEIGH = 3e8
GAP_MM = (3, 75)
BOARD_SHARE = (0.18, 0.95)

# Shares by which a term's conductance may be off. These two cover nine in ten simulated boxes.
_WALL_TO_ROOM, _BOARD_TO_WALL = 0.05, 0.07
# No simulation backs these: they are judgement.
_FINS, _LOOSE_AIR, _MOVING_AIR, _VENTS, _CONTENTS = 0.12, 0.2, 0.3, 0.3, 0.3
_RADIATION_IN, _CONDUCTION, _HOT_SPOT = 0.08, 0.15, 0.1


def warn_unvalidated(
    box: Box, environment: Environment, wall: Array, hottest_board: Array | None
) -> None:
    """`wall` is the mean outside temperature."""
    longest, shortest = (reduce(pick, box.outside.size) for pick in (np.maximum, np.minimum))
    air = film(wall, environment.ambient, environment.pressure)
    rayleigh = air.rayleigh(wall - environment.ambient, np.sqrt(box.outside.area))
    spans: list[tuple[str, Array, tuple[float, float]]] = [
        ("The box's longest side [mm]", longest * 1e3, LONGEST_SIDE_MM),
        ("The box's longest side over its shortest", longest / shortest, SLENDERNESS),
        ("Ra on the root of the box's area", rayleigh, (0, MOST_RAYLEIGH)),
    ]
    if box.board and hottest_board is not None:
        for name, gap in box.board.gaps.items():
            spans.append((f"The board's gap to the {name} [mm]", gap.distance * 1e3, GAP_MM))
        share = box.board.plate.footprint / box.inside.faces["back"].area
        spans.append(("The board's share of the back's area", share, BOARD_SHARE))
        warn_past_service_limit(box.section, LAMINATE, hottest_board)
    for what, values, span in spans:
        box.section.warn_outside("unvalidated", what, values, *span, of="validated against CFD")


def uncertainty(
    box: Box,
    sink: SinkTerms | None,
    balance: Balance,
    richardson: Array,
    hottest_node: Array,
    peak: Array,
    *,
    loose: bool,
) -> Array:
    """How far off the peak temperature may be [K], if all terms err the same way.

    In a network, a term's error moves the temperatures in proportion to its heat times its drop.
    `loose` says that heat is put into the air or the contents.
    """
    at, network = balance.temperatures, balance.network
    forced = np.nan_to_num(1 / (1 + richardson))
    fins = np.maximum(_FINS, sink.still_air_error(balance.state)) if sink else _FINS

    def error(term: Term) -> Array | float:
        if CONTENTS in (term.source, term.target):
            return _CONTENTS
        if term.mode == "radiation":
            return RADIATION_ERROR if term.target in OUTSIDE else _RADIATION_IN
        if term.mode != "convection":
            return _VENTS if term.mode == "vent" else _CONDUCTION
        if term.target == AMBIENT:
            return (_WALL_TO_ROOM if term.source in box.exposed else fins) + _MOVING_AIR * forced
        return _LOOSE_AIR if loose and term.source == AIR else _BOARD_TO_WALL

    weights = [abs(balance.heat[t.name] * (at[t.source] - at[t.target])) for t in network.terms]
    errors = [weight * error(term) for weight, term in zip(weights, network.terms, strict=True)]
    share = total(errors) / (total(weights) + 1e-300) / LEAST_EXPONENT
    return share * abs(hottest_node - at[AMBIENT]) + _HOT_SPOT * np.maximum(peak - hottest_node, 0)
