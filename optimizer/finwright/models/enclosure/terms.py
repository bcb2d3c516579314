"""What the terms inside and outside a box have in common."""

from finwright.arrays import Array
from finwright.correlations.definitions import black_body_coefficient
from finwright.models.core.terms import Term
from finwright.models.enclosure.box import Box
from finwright.physics.air import Air
from finwright.physics.box.convection import length_scale
from finwright.physics.box.geometry import Face


def inner(wall: str) -> str:
    """The node of a wall's inner face."""
    return f"{wall}_inside"


def sheet_node(box: Box, wall: str) -> str:
    """The node at which a wall meets the others. It is the inner face, unless that has a lining."""
    return f"{wall}_behind_lining" if box.panels[wall].lining else inner(wall)


def shadow(wall: str) -> str:
    """The node of that part of a wall's inner face which lies opposite the board."""
    return f"{wall}_opposite_board"


def radiation_term(name: str, source: str, target: str, black_area: Array, error: Array) -> Term:
    return Term(
        name,
        source,
        target,
        "radiation",
        lambda state: black_area * black_body_coefficient(state[source], state[target]),
        lambda _: {"radiating_area_mm2": black_area * 1e6},
        error=error,
    )


def film_details(
    face: Face, air: Air, h: Array, rise: Array, correlation: str
) -> dict[str, Array | str]:
    scale = length_scale(face)
    return {
        "h_W_m2K": h,
        "Ra": air.rayleigh(rise, scale),
        "Nu": h * scale / air.conductivity,
        "correlation": correlation,
    }
