"""The answers that need no sink to be made: none at all, copper, a plate, or one to buy."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from finwright.arrays import Array, Mask
from finwright.models.core.change import Values, rounded_down
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model, read_model
from finwright.models.result import Result
from finwright.models.sinks.rated import RATING_ERROR, USUAL_RISE
from finwright.models.sinks.usual import LEAST_RATING, spreading_beyond_rating
from finwright.studies.advice.trials import Trials
from finwright.studies.design.request import JUNCTION, MARGIN, SOURCE, Request

BOARD_SIDE = 50  # mm; copper is tried on a square board with two layers
_VIA_COUNTS = (0, 4, 9)
_PLATE_THICKNESS = 2  # mm
_SMALLEST_PLATE = 10  # mm
_LARGEST_PLATE = 60  # mm; a larger plate is no simpler than a bought sink
_MOST_RATING = 1e4  # K/W
POWER = f"sources.{SOURCE}.power"
_RATING = "heatsink.rating"


@dataclass(frozen=True)
class Simpler:
    """The ways to cool a part without making a sink.

    `bare` is the package alone, whether it meets the limit or not. The other results all meet it.
    `bought` is upright in free air. `kept` is the share of that cooling which is left as installed.
    `largest` is the largest usual sink to buy, if not even that meets the limit.
    """

    bare: Result | None = None
    needs_sink: bool | None = None
    copper: Result | None = None
    plate: Result | None = None
    bought: Result | None = None
    required_resistance: float | None = None
    kept: float = 1.0
    largest: Result | None = None

    @property
    def rating(self) -> float | None:
        """The highest catalogue rating that is enough as installed [K/W]."""
        if self.bought is None:
            return None
        return self.kept * self.bought.model.document["heatsink"]["rating"]


def simpler_answers(request: Request, sink_rise: float | None) -> Simpler:
    """Try the bare part, copper, a plate and a bought sink.

    `sink_rise` is how far above the air a sink may be [K]. It is None where no sink can help.
    """
    if "max_temperature" not in request.source:
        return Simpler()
    bare = needs_sink = copper = None
    if request.package:
        bare = Result(_cooled_by(request, {}))
        needs_sink = not request.is_met_by(bare)
        if needs_sink and request.package.surface_mount:
            copper = _least_copper(request)
    if sink_rise is None:
        return Simpler(bare, needs_sink, copper)

    plate = None
    has_simpler_answer = needs_sink is False or copper is not None
    if not has_simpler_answer and not request.space:
        plate = _least_plate(request)
    bought, resistance = rating_to_buy(request, sink_rise)
    largest = None if bought else Result(_rated(request, LEAST_RATING))
    return Simpler(bare, needs_sink, copper, plate, bought, resistance, largest=largest)


def rating_to_buy(request: Request, sink_rise: float) -> tuple[Result | None, float | None]:
    """Solve the highest rating that is enough, and give its resistance at the working rise.

    It allows for the spreading from the part. Both are None if no usual sink is enough.
    """
    if request.auto_margin:
        sink_rise /= 1 + RATING_ERROR
    rating = _rating_for(request, sink_rise)
    evenly = Result(_rated(request, rating))
    resistance = sink_rise / request.source["power"]
    if not request.contact and not (request.auto_margin and evenly.input_uncertainty_K):
        return evenly, resistance
    if request.is_met_by(evenly) and spreading_rise(request, rating) == 0:
        return evenly, resistance

    def holds(ratings: Array) -> Mask:
        return _bought_holds(request, ratings, None)

    highest = highest_that_holds(holds, LEAST_RATING, rating) if rating > LEAST_RATING else None
    if highest is None:
        # A short burst may still do with a heavy sink, so it keeps the rating and its caveat.
        return (evenly, resistance) if request.duration else (None, None)
    bought = Result(_rated(request, rounded_down(highest, 4)))
    return bought, bought.resistance_K_W


def spreading_rise(request: Request, rating: float) -> float:
    """Return what the spreading from the part adds on a usual sink of this rating [K]."""
    return float(_spreading(request, np.array([rating]))[0] * request.source["power"])


def most_power_bought(request: Request) -> float:
    """Return the most power that a usual sink to buy carries within the limit."""
    ratings = np.geomspace(LEAST_RATING, 10, 12)

    def holds(powers: Array) -> Mask:
        each_rating, each_power = (grid.ravel() for grid in np.meshgrid(ratings, powers))
        by_power = _bought_holds(request, each_rating, each_power).reshape(len(powers), -1)
        return np.asarray(by_power.any(axis=1))

    # A little less, so that a rating that is rounded down is still a usual one.
    return 0.995 * (highest_that_holds(holds, 1e-9, request.source["power"]) or 0.0)


def highest_that_holds(holds: Callable[[Array], Mask], low: float, high: float) -> float | None:
    """Find the highest value of a range that holds, to about a ten-thousandth."""
    found = None
    for _ in range(3):
        values = np.geomspace(low, high, 100)
        rows = np.flatnonzero(holds(values))
        if len(rows) == 0:
            break
        found = low = float(values[rows[-1]])
        high = float(values[min(rows[-1] + 1, len(values) - 1)])
    return found


def kept_as_installed(request: Request, made: Result | None) -> float:
    """Return the share of a sink's cooling that its walls and its orientation leave.

    It is worked out for the sink to make, and a bought one is taken to be like it.
    """
    if made is None or not request.space or request.has_fan:
        return 1.0
    tables = made.model.to_dict()
    as_installed = tables["heatsink"] | {"base_temperature": request.ambient + USUAL_RISE}
    as_rated = as_installed | {"orientation": "vertical"}
    as_rated.pop("clearance", None)
    if as_rated == as_installed:
        return 1.0

    def heat(sink: dict[str, Any]) -> float:
        model = read_model({"environment": tables.get("environment", {}), "heatsink": sink})
        return Result(model).heat_W

    return min(heat(as_installed) / heat(as_rated), 1.0)


def _rated(request: Request, rating: float) -> Model:
    return _cooled_by(request, {"heatsink": {"rating": rating}})


def _rating_for(request: Request, rise: float) -> float:
    """Return the rating of the sink that carries the power at this rise."""
    at_rise = _rated(request, 1).with_values({"heatsink.base_temperature": request.ambient + rise})
    # At one rise, the heat of a rated sink is inversely proportional to its rating.
    rating = Result(at_rise).heat_W / request.source["power"] * (1 - 1e-6)
    return rounded_down(min(rating, _MOST_RATING), 4)


def _spreading(request: Request, ratings: Array) -> Array:
    if not request.contact:
        return np.zeros_like(ratings)
    return spreading_beyond_rating(ratings, 1e-6 * math.prod(request.contact))


def _bought_holds(request: Request, ratings: Array, powers: Array | None) -> Mask:
    columns = {_RATING: ratings} if powers is None else {_RATING: ratings, POWER: powers}
    fields = evaluate_columns(_rated(request, 1), columns, len(ratings)).fields
    if not fields:
        return np.zeros(len(ratings), bool)
    margins = fields[MARGIN]
    spreading = fields[f"sources.{SOURCE}.power_W"] * _spreading(request, ratings)
    if request.auto_margin:  # the likely error includes the spreading
        return margins >= fields["uncertainty_K"]
    return margins >= request.margin + spreading


def _least_copper(request: Request) -> Result | None:
    """Find the board that holds with the fewest vias, and then with the least copper."""
    board: dict[str, Any] = {"length": BOARD_SIDE, "width": BOARD_SIDE}
    if orientation := request.model.given().get("heatsink.orientation"):
        board["orientation"] = orientation
    assert request.contact
    pad_area = 10 * math.ceil(math.prod(request.contact) / 10)
    areas = np.unique(np.geomspace(pad_area, BOARD_SIDE**2, 100).round(-1))
    steps = [
        {"pcb.copper_area": area} | ({"pcb.vias.count": count} if count else {})
        for count in _VIA_COUNTS
        for area in areas.tolist()
    ]
    return _first_that_holds(request, _cooled_by(request, {"pcb": board}), steps)


def _least_plate(request: Request) -> Result | None:
    """Find the smallest square plate that holds with both of its faces in the air."""
    plate = {"fin_count": 0, "base_thickness": _PLATE_THICKNESS, "back": "exposed"}
    model = _cooled_by(request, {"heatsink": request.model.document["heatsink"] | plate})
    smallest = max([_SMALLEST_PLATE, *(request.contact or ())])
    sides = range(math.ceil(smallest), _LARGEST_PLATE + 1)
    steps = [{"heatsink.length": side, "heatsink.width": side} for side in sides]
    return _first_that_holds(request, model, steps)


def _first_that_holds(request: Request, model: Model, steps: Sequence[Values]) -> Result | None:
    for outcome in Trials(model, JUNCTION).solve(steps):
        if outcome.margin >= request.reserve(outcome.error):
            return Result(model.with_values(outcome.values))
    return None


def _cooled_by(request: Request, tables: dict[str, Any]) -> Model:
    """Make a model of the request's source and air, with these tables in the place of its sink."""
    model = request.model.to_dict()
    del model["heatsink"]
    model.pop("fan", None)
    if "rating" in tables.get("heatsink", {}):  # a rating says nothing of the heat capacity
        model.pop("time", None)
    if "heatsink" not in tables:  # only a sink has an interface
        model["sources"][SOURCE].pop("interface", None)
    return read_model(model | tables)
