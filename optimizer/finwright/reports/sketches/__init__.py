"""Drawings as plain shapes, which are quick enough to follow a slider."""

from collections.abc import Callable

from finwright.models.result import Result
from finwright.reports.shown import shown_of
from finwright.reports.sketches import boards, box, paths, sink
from finwright.reports.sketches.shapes import Sketch
from finwright.reports.text.display import Display

_SKETCHES: dict[str, Callable[[Result, Display], Sketch]] = {
    "sink": sink.oblique,
    "box": box.sections,
    "pcb": boards.copper,
    "rack": boards.rack,
    "paths": paths.diagram,
}


def sketch_of(result: Result, display: Display) -> Sketch:
    return _SKETCHES[shown_of(result).sketch](result, display)
