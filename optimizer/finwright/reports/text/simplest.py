"""The simplest way to meet the limit of `design`, in words."""

from finwright.inputs.units import AREA, MASS, RESISTANCE, RISE, TEMPERATURE
from finwright.models.core.change import rounded_down
from finwright.models.result import Result, caveats_of
from finwright.models.sinks.rated import USUAL_RISE
from finwright.reports.text.display import Display
from finwright.reports.text.summary import has_fins
from finwright.studies.design.recommendation import Recommendation
from finwright.studies.design.request import SOURCE
from finwright.studies.design.simplest import spreading_rise


def simplest(found: Recommendation, display: Display) -> str:
    """What to say first. Empty where the sink to make, or the lack of one, says it all."""
    return " ".join(filter(None, [_doubt(found, display), *_ways(found, display)[:1]]))


def alternatives(found: Recommendation, display: Display) -> list[str]:
    """The other ways, and what the ways that fail would give."""
    said, simpler = _ways(found, display)[1:], found.simpler
    if simpler.bare and simpler.needs_sink and found.feasible:
        said.append(f"With no sink, {_reaches(simpler.bare, display)}.")
    if found.request.duration or found.request.has_fan:
        return said
    if simpler.largest and found.request.space:
        said.append(
            f"No bought sink of the usual kind will do. {no_rating_in_words(found, display)}"
        )
    upright_rating = simpler.rating / simpler.kept if simpler.rating else None
    if upright_rating and (rise := spreading_rise(found.request, upright_rating)) >= 1:
        said.append(
            f"The rating allows about {display.value(rise, RISE)} for the spreading from the part "
            "in a usual aluminium base. A thinner base needs more."
        )
    if simpler.rating and not found.feasible:
        said.append(f"A bought sink would need {rating_in_words(simpler.rating, display)}.")
    if (
        simpler.rating
        and found.request.space
        and found.feasible
        and simpler.needs_sink is not False
    ):
        said.append(
            "Catalogues rate a sink with upright fins in free air, and are often optimistic."
        )
    if simpler.rating and simpler.kept < 1 and simpler.needs_sink is not False:
        said.append(
            f"As installed, the sink to make has {100 * simpler.kept:.0f} % of the cooling that it "
            "has upright in free air. The rating to buy allows for that. Another shape can lose "
            "more, so solve its dimensions before you buy it."
        )
    elif (
        simpler.rating and not found.request.space and "vertical" not in found.request.orientations
    ):
        said.append(
            "The rating is for upright fins. Give --envelope to allow for your orientation."
        )
    return said


def rating_in_words(rating: float, display: Display) -> str:
    shown = rounded_down(display.convert(rating, RESISTANCE), 3)
    rise = display.exact(USUAL_RISE, RISE)
    return f"{shown:g} {display.unit(RESISTANCE)} or less, as rated at a rise of {rise}"


def no_rating_in_words(found: Recommendation, display: Display) -> str:
    """Say why not even the largest usual sink is enough."""
    largest = found.simpler.largest
    assert largest
    rating = largest.model.document["heatsink"]["rating"]
    junction = display.value(largest.sources[SOURCE].junction_temperature_C, TEMPERATURE)
    said = (
        f"On a large extrusion of {display.value(rating, RESISTANCE)} the junction reaches "
        f"{junction}, and the spreading from the part adds about "
        f"{display.value(spreading_rise(found.request, rating), RISE)} to that."
    )
    if found.request.auto_margin:
        said += f" With it, the likely error is ±{display.value(largest.uncertainty_K, RISE)}."
    return said


def _doubt(found: Recommendation, display: Display) -> str:
    """Say why the verdict on a way that meets the limit is uncertain, if one is."""
    request, simpler = found.request, found.simpler
    ways = [simpler.copper, simpler.plate, found.result if found.feasible else None]
    if simpler.needs_sink is False:
        ways = [simpler.bare]
    doubted = next((way for way in ways if way and way.verdict == "uncertain"), None)
    if doubted is None:
        return ""
    if request.package and any(each.code == "no_junction_to_case" for each in doubted.warnings):
        usual = request.package.junction_to_case
        return (
            f"Uncertain: the usual --junction-to-case of {display.value(usual, RESISTANCE)} would "
            f"add {display.value(usual * request.source['power'], RISE)}, and none is given."
        )
    return f"Uncertain: {caveats_of(doubted)[0]}."


def _ways(found: Recommendation, display: Display) -> list[str]:
    """The simplest first."""
    simpler, said = found.simpler, []
    if simpler.bare and simpler.needs_sink is False:
        package = found.request.source["package"]
        return [
            f"No heat sink is needed. In a bare {package} in open air, "
            f"{_reaches(simpler.bare, display)}."
        ]
    if copper := simpler.copper:
        board = copper.model.document["pcb"]
        vias = f" and {board['vias']['count']} vias under it" if "vias" in board else ""
        said.append(
            f"Copper is enough: {display.value(board['copper_area'], AREA)} of 1 oz copper on the "
            f"pad{vias}, on a board of {display.size(board['length'], board['width'])} whose "
            f"back is a plane. Then {_reaches(copper, display)}."
        )
    if plate := simpler.plate or found.bare_plate:
        sink, size = (
            plate.model.document["heatsink"],
            (plate.length_mm, plate.width_mm, plate.height_mm),
        )
        faces = ", with both faces in open air" if plate is simpler.plate else ""
        said.append(
            f"A bare plate is enough: {display.size(*size)} of {sink['material']}, "
            f"{sink['finish']}, {display.value(plate.mass_g, MASS)}{faces}. "
            f"Then {_reaches(plate, display)}."
        )
    elif found.request.space and found.feasible and found.result and not has_fins(found.result):
        said.append("A bare plate is enough.")
    # A rating is for continuous power in still air.
    is_other_use = found.request.has_fan or (found.request.duration and found.request.space)
    if simpler.rating and found.feasible and not is_other_use and (found.request.space or not said):
        start = "Or buy a sink" if said else "A heat sink is needed. Buy one"
        make = ", or make the one below" if found.request.space and not said else ""
        said.append(f"{start} of {rating_in_words(simpler.rating, display)}{make}.")
    return said


def _reaches(result: Result, display: Display) -> str:
    junction = display.value(result.sources[SOURCE].junction_temperature_C, TEMPERATURE)
    error = display.value(result.uncertainty_K, RISE)
    said = f"the junction reaches {junction}, likely error ±{error}"
    if any(warning.code == "no_junction_to_case" for warning in result.warnings):
        said += ", as no --junction-to-case is given"
    return f"{said} ({result.verdict})" if result.verdict in ("marginal", "uncertain") else said
