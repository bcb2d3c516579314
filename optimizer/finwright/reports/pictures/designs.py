"""The pictures of a solved design."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from finwright.models.parts.fan import Curves
from finwright.models.result import Result, parts_of, views_of
from finwright.reports.pictures import curves, drawings, flows, maps, time, tornado
from finwright.reports.pictures.box_section import box_section
from finwright.reports.pictures.canvas import Picture
from finwright.reports.pictures.product import product_view
from finwright.reports.shown import shown_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display


class _Offer(NamedTuple):
    draw: Callable[[Result, Display], Figure]
    caption: str
    applies: Callable[[Result], object] = lambda _: True


_OFFERS = {
    "product": _Offer(
        product_view,
        "Up is at the top, and a box is cut open. A source has the colour of its junction.",
        lambda result: parts_of(result).solids(),
    ),
    "influences": _Offer(
        tornado.tornado,
        "Each bar is the effect of one tolerance, or of one assumed value over its usual range.",
        tornado.noticeable,
    ),
    "section": _Offer(
        drawings.section, "The section across the fins, to scale. The gap is given at the base."
    ),
    "plan": _Offer(drawings.plan, "The view onto the fins, to scale. The length runs up the page."),
    "base-map": _Offer(
        maps.base_map,
        "The temperature of the back of the base, with the contact area of each source.",
        lambda result: any(source.power_W for source in summary.sized_sources(result).values()),
    ),
    "board-map": _Offer(
        maps.board_map,
        "The top of the board. Dashed: the copper on each pad, with what the package adds to it.",
        lambda result: any(source.power_W for source in summary.sized_sources(result).values()),
    ),
    "copper": _Offer(
        curves.copper_curve,
        "The same board and power, with more or less copper on its top.",
        lambda result: (
            (sized := summary.sized_sources(result).values()) and all(s.power_W for s in sized)
        ),
    ),
    "history": _Offer(
        time.history,
        "Where many pulses are skipped, the line follows their peaks. The air responds at once.",
    ),
    "impedance": _Offer(
        time.impedance,
        "The junction's peak rise per watt of a pulse, with the other sources off. It is for a "
        "rise of about 60 K.",
        time.pulsed_source,
    ),
    "fan": _Offer(
        curves.fan_curves,
        "The fan's curve at its speed and in this air, and the pressure that the air path needs.",
        lambda result: views_of(result, Curves) and summary.values(result)["fan.speed"],
    ),
    "box-section": _Offer(
        box_section,
        "The box, seen from its side with up at the top, and the junction of each part.",
    ),
    "exits": _Offer(flows.exits, "The heat that each wall loses, including absorbed sunlight."),
    "temperatures": _Offer(flows.temperatures, "Each bar starts at the ambient temperature."),
    "heat-paths": _Offer(
        flows.heat_paths, "The heat in each path, from its hotter end to its cooler one."
    ),
    "chain": _Offer(
        flows.chain,
        "The temperature rise of each step from the ambient to the junction.",
        lambda result: summary.sources_by_risk(result) and result.heat_W,
    ),
    "power-curve": _Offer(
        curves.power_curve,
        "The mean rise of the base, as a data sheet shows it. The bar is the likely error.",
    ),
    "spacing": _Offer(
        curves.spacing_curve,
        "Each dot is another count in the same space. Some of them may be too fine to make.",
        curves.has_gaps,
    ),
    "orientations": _Offer(curves.orientations, "The same sink and power in four orientations."),
}


def design_pictures(result: Result, display: Display) -> list[Picture]:
    offers = {name: _OFFERS[name] for name in shown_of(result).pictures}
    return [
        Picture(name, offer.caption, partial(offer.draw, result, display))
        for name, offer in offers.items()
        if offer.applies(result)
    ]
