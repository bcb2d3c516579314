"""Roughly which fan would do, where still air is not enough."""

from dataclasses import replace

import numpy as np

from finwright.models.model import Model, read_model
from finwright.models.result import Result
from finwright.models.sinks.shapes import process_violations
from finwright.studies.design.family import Family
from finwright.studies.design.request import MARGIN, Request

# Typical axial fans: the frame [mm], the free flow [L/s], and the pressure at no flow [Pa].
_FANS = ((40, 3.5, 30), (60, 12, 55), (40, 9, 200), (80, 25, 100), (120, 60, 150))


def smallest_fan(request: Request) -> Result | None:
    """Ducted through plate fins that fill the envelope. The fan itself is outside it."""
    length, width, height = request.envelope
    for size, flow, pressure in _FANS:
        fan = {"fan.size": size, "fan.free_flow": flow, "fan.max_pressure": pressure}
        blown = replace(request, model=request.model.with_values(fan), walls=(), shape="plate")
        family = Family(blown, request.orientations[0], finned=True)
        if family.empty:
            return None
        counts, bases = (
            grid.ravel() for grid in np.meshgrid(np.geomspace(2, width / 2, 40), [3, 6, 10])
        )
        sizes = {"length": length, "width": width, "fin_height": height, "fin": 0}
        sinks = family.drawn(
            {name: np.full(len(counts), float(v)) for name, v in sizes.items()}
            | {"fin_count": counts, "base_thickness": bases}
        )
        if fields := family.solve(sinks):
            violations = process_violations(request.process, fields).values()
            spare = np.where(
                np.max([*violations], axis=0) <= 0,
                fields[MARGIN] - fields["uncertainty_K"] - request.margin,
                -1,
            )
            if spare[best := int(np.nan_to_num(spare, nan=-1).argmax())] >= 0:
                return Result(
                    blown.model.with_values(
                        family.variables({name: v[[best]] for name, v in sinks.items()})
                    )
                )
    return None


def without_fan(model: Model) -> Model:
    return read_model({name: table for name, table in model.to_dict().items() if name != "fan"})
