"""How far to trust an enclosure's temperatures."""

from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import AMBIENT, Balance, Term, total
from finwright.models.enclosure.box import Box
from finwright.models.enclosure.keys import AIR, CONTENTS
from finwright.models.enclosure.sink_inside import SURFACE
from finwright.models.parts.environment import Environment
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.models.sinks.terms import LEAST_EXPONENT, SinkTerms
from finwright.physics.air import film
from finwright.physics.box import fitted

# The span of the simulated boxes, rounded outward.
LONGEST_SIDE_MM = (65, 300)
SLENDERNESS = (1, 12)
MOST_RAYLEIGH = 3e8
GAP_MM = (3, 75)
BOARD_SHARE = (0.18, 0.95)
SINK_SHARE, OVER_SINK_MM = (0.015, 0.2), (3, 30)

# The further shares by which a term may be off that no simulation has. They are judgement.
_LOOSE_AIR, _MOVING_AIR, _VENTS, _CONTENTS, _OTHER_SINK = 0.15, 0.3, 0.25, 0.25, 0.25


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
    if box.sink:
        box.section.warn(
            "unvalidated",
            np.array([not box.sink.is_simulated_installed]),
            lambda _: "Only plate fins were simulated in a box. The likely error is larger.",
        )
        spans.append(("The heat sink's share of the box's volume", box.filling, SINK_SHARE))
        spans.append(
            ("The gap over the heat sink [mm]", box.over_sink.distance * 1e3, OVER_SINK_MM)
        )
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
    """How far off the peak temperature may be [K].

    It starts from the error of whole boxes against CFD. A term that they lack adds to that in
    proportion to its heat times its drop. `loose` says that heat is put into the air or contents.
    """
    at, network = balance.temperatures, balance.network
    forced = np.nan_to_num(1 / (1 + richardson))
    fins = sink.still_air_error(balance.state) if sink else 0.0

    def further_error(term: Term) -> Array | float:
        if CONTENTS in (term.source, term.target):
            return _CONTENTS
        if term.mode == "vent":
            return _VENTS * (loose or not box.facing)
        if term.mode != "convection":
            return 0.0
        if term.source == SURFACE and box.sink and not box.sink.is_simulated_installed:
            return _OTHER_SINK
        if term.target == AMBIENT:
            return (0.0 if term.source in box.exposed else fins) + _MOVING_AIR * forced
        return _LOOSE_AIR * (loose and term.source == AIR)

    weights = [abs(balance.heat[t.name] * (at[t.source] - at[t.target])) for t in network.terms]
    errors = [w * further_error(term) for w, term in zip(weights, network.terms, strict=True)]
    further = total(errors) / (total(weights) + 1e-300) / LEAST_EXPONENT
    group = "sink" if box.sink else "vented" if box.section.has("vents") else "sealed"
    rise = np.maximum(abs(peak - at[AMBIENT]), abs(hottest_node - at[AMBIENT]))
    return fitted.ERRORS[group] * rise + further * abs(hottest_node - at[AMBIENT])
