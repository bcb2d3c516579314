"""Which pictures a solved design has."""

from functools import partial

from finwright.models.result import Result
from finwright.reports.pictures import curves, drawings, flows
from finwright.reports.pictures.canvas import Picture
from finwright.reports.text import summary
from finwright.reports.text.display import Display


def design_pictures(result: Result, display: Display) -> list[Picture]:
    sink = result.kind == "heatsink"
    sources, sized = summary.sources_by_risk(result), summary.sized_sources(result)
    offered = (
        (sink, "section", drawings.section, "Across the fins, to scale. The gap is at the base."),
        (sink, "plan", drawings.plan, "Seen from the fins, to scale. Length runs up the page."),
        (
            sink and any(source.power_W for source in sized.values()),
            "base-map",
            drawings.temperature_map,
            "The back of the base, laid out as in the plan, with each source's contact.",
        ),
        (
            result.kind == "enclosure",
            "exits",
            flows.exits,
            "What each wall gives to the outside, sunlight that it absorbed included.",
        ),
        (not sink, "temperatures", flows.temperatures, "Drawn from the ambient."),
        (
            not sink,
            "heat-paths",
            flows.heat_paths,
            "The heat in each term; a negative one flows against its name.",
        ),
        (
            sources and result.heat_W,
            "chain",
            flows.chain,
            "What each step adds on the way to the junction.",
        ),
        (
            sink,
            "power-curve",
            curves.power_curve,
            "The data-sheet curve, for the mean of the base. The bar is the likely error.",
        ),
        (
            result.fin_count if sink else result.kind == "boards" and result.count > 1,
            "spacing",
            curves.spacing_curve,
            "Each dot is another count in the same room, whether or not it can be made.",
        ),
        (sink, "orientations", curves.orientations, "The same sink and load, turned four ways."),
    )
    return [
        Picture(name, caption, partial(draw, result, display))
        for applies, name, draw, caption in offered
        if applies
    ]
