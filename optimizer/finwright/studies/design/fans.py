"""Roughly which fan would do, where still air is not enough."""

from dataclasses import replace

import numpy as np

from finwright.models.model import Model, read_model
from finwright.models.parts.changes import USUAL_FANS
from finwright.models.result import Result
from finwright.models.sinks.shapes import process_violations
from finwright.studies.design.family import FinnedSinks
from finwright.studies.design.request import MARGIN, Request
from finwright.studies.design.steps import every_combination, select

_BASE_THICKNESSES = (3.0, 6.0, 10.0)  # mm


def smallest_fan(request: Request) -> Result | None:
    """Solve a sink with the weakest of the typical fans that is enough, if any is.

    The fan is ducted through fins that fill the envelope, and is itself outside it. The model has
    only what `--fan` can say, so that flag finds this sink too.
    """
    if not request.allows_a_fan:
        return None
    for fan in USUAL_FANS:
        result = _safest_full_size_sink(
            replace(request, model=request.model.with_values(fan.values))
        )
        if result is not None:
            return result
    return None


def without_fan(model: Model) -> Model:
    tables = model.to_dict()
    tables.pop("fan", None)
    return read_model(tables)


def _safest_full_size_sink(request: Request) -> Result | None:
    """Solve the sink with the most margin, if that covers its likely error and the reserve."""
    family = FinnedSinks(request, request.orientations[0])
    if family.empty:
        return None
    length, width, height = request.envelope
    sizes = {
        "fin_count": np.geomspace(2, width / 2, 40),
        "base_thickness": np.array(_BASE_THICKNESSES),
        "length": np.array([length], float),
        "width": np.array([width], float),
        "fin_height": np.array([height], float),
        "tip_thickness": np.array([family.fins.least_thickness], float),
    }
    sinks = family.drawn(every_combination(sizes))
    fields = family.solve(sinks)
    if not fields:
        return None

    spare = fields[MARGIN] - fields["uncertainty_K"] - request.margin
    holds = spare >= 0
    for violation in process_violations(request.process, fields).values():
        holds &= violation <= 0
    if not holds.any():
        return None
    safest = int(np.where(holds, spare, -np.inf).argmax())
    return Result(request.model.with_values(family.variables(select(sinks, [safest]))))
