"""What reports show of each kind of model. A kind that is not listed gets the general pictures."""

from typing import NamedTuple

from finwright.models.result import Result
from finwright.reports.text.summary import is_bought, is_over_time


class PlateRow(NamedTuple):
    """What a kind with a row of plates calls them: in words, by key and by result field."""

    parts: str
    number: str
    span: str
    held: str
    gap: str
    temperature: str


class Shown(NamedTuple):
    """`pictures` are in the order of the report. `exports` are the suffixes of its other files.

    `mounting` is the field with the mean temperature of the surface that carries every source.
    """

    pictures: tuple[str, ...] = ("temperatures", "heat-paths", "chain")
    row: PlateRow | None = None
    mounting: str = ""
    exports: tuple[str, ...] = ()
    sketch: str = "paths"


_AT_ANY_TIME = ("section", "plan", "fan", "box-section", "temperatures", "heat-paths", "exits")
_GENERAL = Shown()
_BOUGHT = Shown(("chain", "power-curve"), mounting="base_temperature_C", exports=(".lib",))
_BY_KIND = {
    "heatsink": Shown(
        ("section", "plan", "fan", "base-map", "chain", "power-curve", "spacing", "orientations"),
        PlateRow(
            "fins", "fin_count", "width", "base_temperature", "fin_spacing_mm", "base_temperature_C"
        ),
        mounting="base_temperature_C",
        exports=(".dxf", ".svg", ".stl", ".lib"),
        sketch="sink",
    ),
    "pcb": Shown(
        ("board-map", "copper", "chain", "heat-paths"), mounting="board_temperature_C", sketch="pcb"
    ),
    "part": Shown(("chain", "heat-paths")),
    "boards": Shown(
        (*_GENERAL.pictures, "spacing"),
        PlateRow(
            "boards", "count", "depth", "board_temperature", "spacing_mm", "peak_temperature_C"
        ),
        sketch="rack",
    ),
    "enclosure": Shown(("fan", "exits", *_GENERAL.pictures, "box-section"), sketch="box"),
}


def shown_of(result: Result) -> Shown:
    shown = _BOUGHT if is_bought(result) else _BY_KIND.get(result.kind, _GENERAL)
    if not is_over_time(result):
        return shown._replace(pictures=(*shown.pictures, "impedance"))
    kept = [name for name in shown.pictures if name in _AT_ANY_TIME]
    return shown._replace(pictures=("history", "impedance", *kept))
