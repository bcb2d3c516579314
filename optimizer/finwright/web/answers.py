"""A result as the page shows it. Every string is text."""

import math
from typing import Any

from finwright.inputs.units import RISE, TEMPERATURE
from finwright.models.enclosure.box import Box
from finwright.models.result import Result, views_of
from finwright.models.watched import Watched, watched_or_peak
from finwright.reports.pages.design import result_page
from finwright.reports.shown import shown_of
from finwright.reports.sketches import sketch_of
from finwright.reports.solids.scene import COLOURS, PITCH, YAW, scene_of
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import status_at

_MOST_GAUGES = 6


def answer_of(result: Result, display: Display) -> dict[str, Any]:
    page, sketch = result_page(result, display), sketch_of(result, display)
    return {
        "status": page.verdict.status,
        "sentence": page.verdict.sentence,
        "headlines": page.headlines,
        "warnings": page.warnings,
        "gauges": [
            _gauge(result, each, display) for each in watched_or_peak(result)[:_MOST_GAUGES]
        ],
        "sketch": sketch._asdict(),
        "tables": [grid._asdict() for grid in (*page.numbers, *page.inputs[1:]) if grid.rows],
        "inputs": page.inputs[0].rows,
        "exports": shown_of(result).exports,
    }


def scene_on_page(result: Result, display: Display) -> dict[str, Any] | None:
    """Each piece of a wall has the path of that wall's table, so that a click can open it."""
    if (scene := scene_of(result, display)) is None:
        return None
    tables = {
        wall: panel.section.path().split(".")
        for box in views_of(result, Box)
        for wall, panel in box.panels.items()
    }
    return {
        "items": scene.items,
        "pieces": [piece._asdict() | {"table": tables.get(piece.wall)} for piece in scene.pieces],
        "scale": [display.value(end, TEMPERATURE) for end in scene.scale],
        "colours": COLOURS,
        "turn": (YAW, PITCH),
        "caption": scene.caption,
    }


def _gauge(result: Result, part: Watched, display: Display) -> dict[str, Any]:
    """A scale that starts at the ambient. Its places are shares of its length."""
    ambient, error = summary.ambient(result), result.uncertainty_K
    limit = part.temperature + part.margin if math.isfinite(part.margin) else None
    start = min(ambient, part.temperature - error, math.inf if limit is None else limit)
    # The scale stays as it is while the part is near its limit, so that a change can be seen.
    usual = 100.0 if limit is None else 1.25 * (limit - start)
    length = max(usual, 1.03 * (part.temperature + error - start), 1e-6)
    doubt = f" ± {display.value(error, RISE)}" if error else ""
    return {
        "name": part.name,
        "status": status_at(result, part.margin),
        "text": display.value(part.temperature, TEMPERATURE) + doubt,
        "start": display.value(start, TEMPERATURE),
        "at": (part.temperature - start) / length,
        "error": error / length,
        "limit": None if limit is None else (limit - start) / length,
        "limit_text": "" if limit is None else f"limit {display.value(limit, TEMPERATURE)}",
    }
