"""The terms of a pair of vents."""

from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.models.core.terms import AMBIENT, State, Term, total
from finwright.models.enclosure.box import SIDES, Box
from finwright.models.enclosure.keys import AIR, BOARD
from finwright.models.enclosure.sink_inside import SURFACE
from finwright.physics.air import Air, film
from finwright.physics.box import fitted
from finwright.physics.box.vents import stack_flow

_LEAST_AREA = 1e-9
_MOST_ALONG, _MOST_FILLING = 7.0, 0.2  # the most that were simulated; more earns no credit
_MOST_OPEN = 0.15  # of the walls' area, which the other terms take as whole


def vent_terms(box: Box, pressure: Array) -> list[Term]:
    if not box.section.has("vents"):
        return []
    section = box.section.table("vents")
    inlet, outlet, apart, loss = map(
        section.number, ("inlet_area", "outlet_area", "height", "loss_coefficient")
    )
    height = _stack_height(box, apart)
    _check(box, inlet, outlet, height)

    # The draught passes the board and the sink, so it leaves warmer than the box's mean air.
    passed = _passed(box, inlet, outlet)
    whole = 1 + total(list(passed.values()))
    shares = {node: odds / whole for node, odds in ({AIR: np.ones(1)} | passed).items()}

    def leaving(state: State) -> Array:
        return total([share * state[node] for node, share in shares.items()])

    def flow(state: State) -> Array:
        inside, outside = Air(state.once(leaving), pressure), Air(state[AMBIENT], pressure)
        return stack_flow(inside, outside, inlet=inlet, outlet=outlet, height=height, loss=loss)

    def capacity(state: State) -> Array:
        return flow(state) * film(state.once(leaving), state[AMBIENT], pressure).specific_heat

    def term(name: str, node: str) -> Term:
        return Term(name, node, AMBIENT, "vent", lambda s: shares[node] * s.once(capacity), details)

    def details(state: State) -> dict[str, Array | str]:
        speed = flow(state) / (Air(state[AMBIENT], pressure).density * inlet)
        return {"inlet_speed_m_s": speed, "correlation": "stack flow"}

    return [term("vents", AIR), *(term(f"{node}_to_vents", node) for node in passed)]


def _passed(box: Box, inlet: Array, outlet: Array) -> dict[str, Array]:
    """By node, its weight in the temperature of the leaving air, where the mean air has 1."""
    c, is_level, weights = fitted.CONSTANTS, box.outside.faces["front"].facing, {}
    if box.board and is_level:
        weights[BOARD] = np.array([c["board.draught.level"]])
    elif box.board:  # a small stream along a large board comes closer to its temperature
        along = np.sqrt(box.board.plate.footprint / (np.minimum(inlet, outlet) + _LEAST_AREA))
        weights[BOARD] = c["board.draught.upright"] * np.minimum(along, _MOST_ALONG)
    if box.sink:
        way = "level" if is_level else "upright"
        weights[SURFACE] = c[f"heatsink.draught.{way}"] * np.minimum(box.filling, _MOST_FILLING)
    return weights


def _stack_height(box: Box, apart: Array) -> Array:
    """No more than the box stands, so that a search may turn it with its vents."""
    section, tall = box.section.table("vents"), box.outside.height
    longest = reduce(np.maximum, box.outside.size)
    section.refuse(
        apart > longest + 1e-9,
        lambda at: (
            f"{section.path('height')} = {at(apart) * 1e3:g} mm is more than the box's longest "
            f"side, {at(longest) * 1e3:g} mm. Give the vertical distance between the vents."
        ),
    )
    section.warn(
        "vents_beyond_box",
        apart > tall + 1e-9,
        lambda at: (
            f"The vents cannot be {at(apart) * 1e3:g} mm apart in height while the box's "
            f"{SIDES[box.outside.upright_axis]} of {at(tall) * 1e3:g} mm points up. They are "
            "taken to be in its floor and its lid."
        ),
    )
    return np.minimum(apart, tall)


def _check(box: Box, inlet: Array, outlet: Array, height: Array) -> None:
    section, tall = box.section.table("vents"), box.outside.height
    both, walls = inlet + outlet, box.outside.area
    section.refuse(
        both > walls,
        lambda at: (
            f"{section.path()}: inlet_area and outlet_area come to {at(both) * 1e6:g} mm², more "
            f"than the {at(walls) * 1e6:g} mm² of all the walls. Use smaller vents."
        ),
    )
    section.warn(
        "large_vents",
        both > _MOST_OPEN * walls,
        lambda at: (
            f"The vents take {100 * at(both / walls):.0f} % of the walls, which are still counted "
            f"as whole. That holds up to about {100 * _MOST_OPEN:.0f} %."
        ),
    )
    smaller = np.minimum(inlet, outlet)
    section.warn(
        "vents_at_one_height",
        (smaller > 0) & (height < np.minimum(np.sqrt(smaller) / 2, tall / 4)),
        lambda at: (
            f"The vents are at one height, or nearly ({at(height) * 1e3:g} mm apart), so little "
            "or no air is drawn through them. Put the inlet low and the outlet high."
        ),
    )
    section.warn(
        "single_vent",
        (smaller == 0) & (both > 0),
        lambda _: "One vent has no area, so the box is taken as sealed. Open both, low and high.",
    )
