"""The answers that need no sink to be made: none at all, copper, a plate, or one to buy."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model, read_model
from finwright.models.result import Result
from finwright.models.sinks.rated import RATING_ERROR, USUAL_RISE
from finwright.studies.design.request import MARGIN, SOURCE, Request

BOARD_SIDE = 50  # mm; copper is tried on a square board with two layers
_VIAS = (0, 4, 9)
_PLATE_THICKNESS, _LARGEST_PLATE = 2, 60  # mm; a larger plate is no simpler than a bought sink
_MOST_RATING = 1e4


@dataclass(frozen=True)
class Simpler:
    """`bare` is the package alone, whether it meets the limit or not. The others all meet it.

    `bought` is upright in free air. `kept` is the share of that cooling which is left as installed.
    """

    bare: Result | None = None
    needs_sink: bool | None = None
    copper: Result | None = None
    plate: Result | None = None
    bought: Result | None = None
    required_resistance: float | None = None
    kept: float = 1.0

    @property
    def rating(self) -> float | None:
        return self.kept * self.bought.model.document["heatsink"]["rating"] if self.bought else None


def simpler_answers(request: Request, sink_rise: float | None) -> Simpler:
    """`sink_rise` is how far above the air a sink may be; None where no sink can help."""
    if "max_temperature" not in request.source:
        return Simpler()
    bare = Result(_on(request, {})) if request.package else None
    needs_sink = not request.is_met_by(bare) if bare else None
    copper = plate = None
    if needs_sink and request.package and request.package.surface_mount:
        copper = next(filter(None, (_least_copper(request, count) for count in _VIAS)), None)
    if sink_rise is None:
        return Simpler(bare, needs_sink, copper)
    if needs_sink is not False and not (copper or request.space):
        plate = _least_plate(request)
    rise = sink_rise / (1 + request.auto_margin * RATING_ERROR)
    required = rise / request.source["power"]
    return Simpler(bare, needs_sink, copper, plate, _bought(request, rise), required)


def kept_as_installed(request: Request, made: Result | None) -> float:
    """What walls and orientation leave of a sink's cooling. A bought one is taken to be like it."""
    if not (made and request.space) or request.has_fan:
        return 1.0
    tables = made.model.to_dict()
    sink = tables["heatsink"] | {"base_temperature": request.ambient + USUAL_RISE}
    rated = {k: v for k, v in sink.items() if k != "clearance"} | {"orientation": "vertical"}
    if rated == sink:
        return 1.0
    installed, free = (
        Result(read_model({"environment": tables.get("environment", {}), "heatsink": each})).heat_W
        for each in (sink, rated)
    )
    return min(installed / free, 1.0)


def rounded_down(value: float, figures: int) -> float:
    """So that the figure shown still meets the limit."""
    if value <= 0:
        return 0.0
    places = figures - 1 - math.floor(math.log10(value))
    return round(math.floor(value * 10**places + 1e-9) / 10**places, places)


def _bought(request: Request, rise: float) -> Result:
    """At one rise, the heat of a rated sink is inversely as its rating."""
    model = _on(request, {"heatsink": {"rating": 1}})
    heat = Result(model.with_values({"heatsink.base_temperature": request.ambient + rise})).heat_W
    rating = rounded_down(min(heat / request.source["power"] * (1 - 1e-6), _MOST_RATING), 4)
    return Result(model.with_values({"heatsink.rating": rating}))


def _least_copper(request: Request, vias: int) -> Result | None:
    board: dict[str, Any] = {"length": BOARD_SIDE, "width": BOARD_SIDE}
    board |= {"vias": {"count": vias}} if vias else {}
    if len(request.orientations) == 1 and request.model.given().get("heatsink.orientation"):
        board["orientation"] = request.orientations[0]
    assert request.contact
    pad = 10 * math.ceil(math.prod(request.contact) / 10)
    areas = np.unique(np.geomspace(pad, BOARD_SIDE**2, 100).round(-1))
    return _first(request, _on(request, {"pcb": board}), {"pcb.copper_area": areas})


def _least_plate(request: Request) -> Result | None:
    """Square, with both faces in the air."""
    plate = {"fin_count": 0, "base_thickness": _PLATE_THICKNESS, "back": "exposed"}
    model = _on(request, {"heatsink": request.model.document["heatsink"] | plate})
    sides = np.arange(math.ceil(max(10, *(request.contact or (0,)))), _LARGEST_PLATE + 1.0)
    return _first(request, model, {"heatsink.length": sides, "heatsink.width": sides})


def _first(request: Request, model: Model, columns: dict[str, Array]) -> Result | None:
    """The first of these designs that meets the limit."""
    fields = evaluate_columns(model, columns, min(map(len, columns.values()))).fields
    if (
        not fields
        or not (holds := fields[MARGIN] >= request.reserve(fields["uncertainty_K"])).any()
    ):
        return None
    return Result(model.with_values({path: row[holds.argmax()] for path, row in columns.items()}))


def _on(request: Request, tables: dict[str, Any]) -> Model:
    """The request's source and air with something else to cool it. Only a sink has an interface."""
    model = request.model.to_dict()
    del model["heatsink"]
    model.pop("fan", None)
    if "rating" in tables.get("heatsink", {}):
        model.pop("time", None)
    if "heatsink" not in tables:
        model["sources"][SOURCE].pop("interface", None)
    return read_model(model | tables)
