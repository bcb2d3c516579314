"""What reports show of each part. A product with none of these parts gets the general pictures."""

from typing import NamedTuple

from finwright.models.enclosure.box import Box
from finwright.models.heatsink.bought import Rating
from finwright.models.parts.bare import Bare
from finwright.models.rack.layout import Layout
from finwright.models.result import Result, views_of
from finwright.models.sinks.part import HeatedPlate
from finwright.physics.pcb.field import HeatedBoard
from finwright.reports.text.summary import is_over_time


class PlateRow(NamedTuple):
    """What a kind with a row of plates calls them: in words, by key and by result field."""

    parts: str
    number: str
    span: str
    held: str
    gap: str
    temperature: str


class Mounting(NamedTuple):
    """The surface that carries every source: its name, and the field of its mean temperature."""

    name: str
    field: str


class Shown(NamedTuple):
    """`pictures` are in the order of the report. `exports` are the suffixes of its other files."""

    pictures: tuple[str, ...] = ("temperatures", "heat-paths", "chain")
    row: PlateRow | None = None
    mounting: Mounting | None = None
    exports: tuple[str, ...] = ()
    sketch: str = "paths"


_AT_ANY_TIME = ("section", "plan", "fan", "box-section", "temperatures", "heat-paths", "exits")
_GENERAL = Shown()
_SINK = Mounting("Sink", "base_temperature_C")
# By the class of the view that a part supplies.
_BY_VIEW: dict[type, Shown] = {
    HeatedPlate: Shown(
        ("section", "plan", "fan", "base-map", "chain", "power-curve", "spacing", "orientations"),
        PlateRow(
            "fins", "fin_count", "width", "base_temperature", "fin_spacing_mm", "base_temperature_C"
        ),
        _SINK,
        exports=(".dxf", ".svg", ".stl", ".step", ".lib"),
        sketch="sink",
    ),
    Rating: Shown(("chain", "power-curve"), mounting=_SINK, exports=(".lib",)),
    HeatedBoard: Shown(
        ("board-map", "copper", "chain", "heat-paths"),
        mounting=Mounting("Board", "board_temperature_C"),
        sketch="pcb",
    ),
    Bare: Shown(("chain", "heat-paths")),
    Layout: Shown(
        (*_GENERAL.pictures, "spacing"),
        PlateRow(
            "boards", "count", "depth", "board_temperature", "spacing_mm", "peak_temperature_C"
        ),
        sketch="rack",
    ),
    Box: Shown(
        ("fan", "exits", *_GENERAL.pictures, "box-section"), exports=(".stl", ".step"), sketch="box"
    ),
}


def shown_of(result: Result) -> Shown:
    shown = next((shown for view, shown in _BY_VIEW.items() if views_of(result, view)), _GENERAL)
    if not is_over_time(result):
        return shown._replace(pictures=("product", *shown.pictures, "influences", "impedance"))
    kept = [name for name in shown.pictures if name in _AT_ANY_TIME]
    return shown._replace(pictures=("product", "history", "impedance", *kept, "influences"))
