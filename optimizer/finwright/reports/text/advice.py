"""The answer of `design` in words, for the terminal and the page alike."""

import math
import operator

from finwright.inputs.units import (
    FLOW,
    LENGTH,
    MASS,
    POWER,
    PRESSURE,
    RESISTANCE,
    RISE,
    TEMPERATURE,
    TIME,
    VOLUME,
)
from finwright.models.core.change import rounded_down
from finwright.models.parts.changes import USUAL_FANS
from finwright.models.result import Result, sink_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.simplest import alternatives, no_rating_in_words, rating_in_words
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.design.request import SOURCE

_BEST = {"mass": "lightest", "volume": "smallest", "temperature": "coolest"}


def headline(recommendation: Recommendation, display: Display) -> str:
    request, result = recommendation.request, recommendation.result
    power = display.value(request.source["power"], POWER)
    if recommendation.feasible and not request.space:
        is_simpler = recommendation.simpler.copper or recommendation.simpler.plate
        start = "If you prefer to buy a sink" if is_simpler else "The sink to buy"
        return f"{start} for {power} continuously:" if request.duration else f"{start} for {power}:"
    if recommendation.reason == "rating":
        return f"No bought sink of the usual kind can carry {power} within the limit."
    if request.duration:
        power += f" during {display.exact(request.duration, TIME)}"
    room = display.size(*request.space) if request.space else ""
    if recommendation.feasible and result:
        what = "heat sink" if summary.has_fins(result) else "plate"
        best = f"The {_BEST[request.minimize]} {what}"
        spread = "" if request.contact else " over its whole back,"
        return f"{best} for {power}{spread} in {room} ({request.process_name}):"
    if recommendation.reason == "envelope":
        return f"No heat sink in {room} can carry {power} within the limit."
    limit = f"the limit of {display.value(request.source['max_temperature'], TEMPERATURE)}"
    if request.margin:
        limit += f", less a margin of {display.value(request.margin, RISE)},"
    assert recommendation.allowed_rise is not None
    if recommendation.junction_path is None:
        ambient = request.ambient
        return (
            f"No heat sink can help: {limit} is not above the ambient of "
            f"{display.value(ambient, TEMPERATURE)}, and a sink cannot be colder than the air."
        )
    path = recommendation.junction_path
    return (
        f"No heat sink can help: {power} through the junction path of "
        f"{display.value(path, RESISTANCE)} (junction to case, plus interface) "
        f"gives a rise of {display.value(request.source['power'] * path, RISE)}, and {limit} "
        f"allows {display.value(recommendation.allowed_rise, RISE)} above the ambient."
    )


def drawing_rows(recommendation: Recommendation, display: Display) -> list[summary.Row]:
    """The sink as a drawing gives it, and how it performs."""
    if (result := recommendation.result) is None:
        return []
    source = result.sources[SOURCE]
    chain = {
        "ambient": recommendation.request.ambient,
        "base": result.base_temperature_C,
        **({"under the source": source.sink_temperature_C} if "length_mm" in source else {}),
        "case": source.case_temperature_C,
        "junction": source.junction_temperature_C,
    }
    steps = (f"{name} {display.value(value, TEMPERATURE)}" for name, value in chain.items())
    error = f"likely error ±{display.value(result.uncertainty_K, RISE)}"
    rows: list[summary.Row] = [
        *_what_it_is(result, display),
        ("Resistance", f"{display.value(result.resistance_K_W, RESISTANCE)}, base to ambient"),
        ("Temperatures", " → ".join(steps)),
    ]
    if shares := summary.shares(result):
        rows.append(("Heat loss", shares))
    if source.margin_K is None:
        rows.append(("Accuracy", error))
    else:
        rows.append(("Margin", f"{display.value(source.margin_K, RISE)}, {error}"))
    if recommendation.binding:
        rows.append(("Active limits", "; ".join(recommendation.binding)))
    return rows


def _what_it_is(result: Result, display: Display) -> list[summary.Row]:
    sink = result.model.document["heatsink"]
    if summary.is_bought(result):
        return [("Rating", rating_in_words(sink["rating"], display))]
    gaps = [f"{s} {display.value(gap, LENGTH)}" for s, gap in sink.get("clearance", {}).items()]
    rows: list[summary.Row] = [
        ("Size", f"{_size(result, display)} (length × width × height)"),
        ("Fins", sink_of(result).describe(lambda size: display.value(size, LENGTH))),
        ("Base", f"{display.value(result.base_thickness_mm, LENGTH)} thick"),
        ("Material", f"{sink['material']}, {sink['finish']}"),
        ("Orientation", sink["orientation"]),
    ]
    if gaps:
        rows.append(("Clearance", ", ".join(gaps)))
    rows.append(("Mass", display.value(result.mass_g, MASS)))
    if "fan" in result.model.document:
        rows.append(("Air flow", _operating_point(result, display)))
    return rows


def notes(recommendation: Recommendation, display: Display) -> list[str]:
    """Cautions, assumptions and alternatives."""
    request = recommendation.request
    said = (
        _cautions(recommendation, display)
        if recommendation.feasible
        else _ways_out(recommendation, display)
    )
    if request.duration:
        said.append(
            "The duration counts from a cold start, so the part must cool fully between two runs. "
            "A rating says nothing of mass, so that of a sink to buy is for continuous power."
        )
    said += alternatives(recommendation, display)
    if swapped := recommendation.swapped:
        length, width, height = request.envelope
        figure = {
            "mass": f"would be lighter, at {display.value(swapped.mass_g, MASS)}",
            "volume": f"would be smaller, at {display.value(swapped.volume_cm3, VOLUME)}",
            "temperature": f"would run cooler, at {_junction(swapped, display)}",
        }[request.minimize]
        said.append(
            f"If you can swap length and width ({display.size(width, length, height)}), a sink of "
            f"{_size(swapped, display)} {figure if recommendation.feasible else 'meets the limit'}."
        )
    if request.walls and request.has_fan:
        said.append(
            "The fan's duct stands between the sink and the walls, which are then left out. They "
            "send back some of its radiation, so a sink with a weak fan runs hotter than shown."
        )
    material = request.model.document["heatsink"]["material"]
    if request.space and material not in request.process.materials:
        said.append(
            f"{material} is unusual for {request.process_name}, which usually uses "
            f"{', '.join(request.process.materials)}: ask the supplier, or change --process."
        )
    return said


def _cautions(recommendation: Recommendation, display: Display) -> list[str]:
    said, evenly = [], ""
    if small := recommendation.small_source:
        source, evenly = small.sources[SOURCE], " for heat that enters evenly"
        over = source.margin_K is not None and source.margin_K < 0
        said.append(
            "The heat is assumed to enter the whole back. A source of "
            f"{display.size(source.length_mm, source.width_mm)} would run at "
            f"{_junction(small, display)}{', over the limit' if over else ''}; "
            "give --source-size or --package to design for your part."
        )
    request = recommendation.request
    if request.package and "junction_to_case" not in request.source:
        usual = request.package.junction_to_case
        said.append(
            "No --junction-to-case is given, so the limit is applied to the case. About "
            f"{display.value(usual, RESISTANCE)} is usual for this package, which adds "
            f"{display.value(usual * request.source['power'], RISE)}. Give the data sheet's value."
        )
    result = recommendation.result
    if result and result.verdict == "marginal" and not recommendation.is_bare:
        remedy = "To make it safe, lower the power or give it more room."
        if margin := recommendation.safe_margin:
            remedy = f"--margin auto, or --margin {margin:g}K, would make it safe{evenly}."
        said.append(
            f"This design is marginal: its margin is smaller than the likely error. {remedy}"
        )
    return said


def _ways_out(recommendation: Recommendation, display: Display) -> list[str]:
    request = recommendation.request
    if recommendation.reason == "ambient":
        return ["Raise the limit, lower the ambient or the margin, or use a refrigerated cooler."]
    most = display.value(rounded_down(recommendation.max_power or 0, 3), POWER)
    if recommendation.reason == "junction":
        return [
            f"A perfect sink allows {most}, and a real one less. Lower the power, share it among "
            "several parts, or choose a package or an interface of lower resistance."
        ]
    if recommendation.reason == "rating":
        return [
            no_rating_in_words(recommendation, display),
            f"Such a sink carries at most {most}. Share the power among several parts, or give "
            "--envelope to design a sink with a thicker base.",
        ]
    if recommendation.result:
        said = [
            f"The coolest sink that fits reaches {_junction(recommendation.result, display)}. "
            f"Within the limit, this envelope carries at most {most}."
        ]
    elif request.contact and any(map(operator.gt, request.contact, request.envelope)):
        said = [f"The source, {display.size(*request.contact)}, does not fit in the envelope."]
    else:
        process = request.process
        said = [
            f"No sink can be made that small: {request.process_name} needs a length of "
            f"{display.value(process.least_length, LENGTH)} and a base of "
            f"{display.value(process.least_base, LENGTH)}. A bare number is in mm; "
            "for inches, write the envelope as 4x3x1.5in."
        ]
    if request.package and "junction_to_case" not in request.source and _is_doubted(recommendation):
        said.append(
            "No --junction-to-case is given, and the margin has to allow for the usual "
            f"{display.value(request.package.junction_to_case, RESISTANCE)}. Give the data "
            "sheet's value first: with a lower one, a sink may be enough."
        )
    if needed := recommendation.needed_envelope:
        times = math.prod(needed) / math.prod(request.envelope)
        said.append(f"It needs more room: about {display.size(*needed)}, {times:.1f} × the volume.")
    elif "max_temperature" in request.source:
        said.append(
            "No sink of a practical size meets the limit. Lower the power, spread it, or use a fan."
        )
    if blown := recommendation.with_fan:
        fan = blown.model.document["fan"]
        frame = next(usual.frame for usual in USUAL_FANS if usual.flow == fan["free_flow"])
        fins = f"{blown.pin_count} pins" if request.shape == "pin" else f"{blown.fin_count} fins"
        said.append(
            f"Or add a fan. One of about {display.value(frame, LENGTH)}, with "
            f"{display.value(fan['free_flow'], FLOW)} and "
            f"{display.value(fan['max_pressure'], PRESSURE)}, "
            f"ducted through {fins} in this envelope, gives "
            f"{_junction(blown, display)}. "
            f"Design for it with --fan {fan['free_flow']:g},{fan['max_pressure']:g}."
        )
    return said


def _is_doubted(recommendation: Recommendation) -> bool:
    """Whether the coolest sink misses the limit only by the likely error."""
    result = recommendation.result
    return result is not None and result.verdict in ("marginal", "uncertain")


def _operating_point(result: Result, display: Display) -> str:
    return (
        f"{display.value(result.fan_flow_L_s, FLOW)} at "
        f"{display.value(result.fan_pressure_Pa, PRESSURE)}, in a close duct"
    )


def _size(result: Result, display: Display) -> str:
    return display.size(result.length_mm, result.width_mm, result.height_mm)


def _junction(result: Result, display: Display) -> str:
    return display.value(result.sources[SOURCE].junction_temperature_C, TEMPERATURE)
