"""`verify`: a model's answer beside that of CFD."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from finwright.cfd.foam import Foam
from finwright.cfd.plan import Plan
from finwright.cfd.solver import USUAL_ITERATIONS, Simulation, simulate
from finwright.models.result import Result, model_error
from finwright.models.sinks.terms import LEAST_EXPONENT
from finwright.physics.constants import ZERO_CELSIUS
from finwright.search.history import Progress


@dataclass(frozen=True)
class Verification:
    """A result and its simulation. `case` is OpenFOAM's folder, while `verified` lasts."""

    result: Result
    plan: Plan
    run: Simulation
    case: Path

    @property
    def converged(self) -> bool:
        return not self.run.fault

    @property
    def sources(self) -> dict[str, dict[str, float | None]]:
        """The simulated temperatures by source; None if the run is no answer."""
        return {
            name: {
                "sink_temperature_C": self._answer(self.run.under[name] - ZERO_CELSIUS),
                "junction_temperature_C": self._answer(self.run.junctions[name] - ZERO_CELSIUS),
            }
            for name in getattr(self.result, "sources", {})
        }

    @property
    def misses(self) -> dict[str, float]:
        """By source, how much hotter the model reads [K]. Without sources, that of the base."""
        if not self.run.under:
            return {"the base": self._miss_of_held_base()}
        return {
            name: self.result.sources[name].sink_temperature_C + ZERO_CELSIUS - simulated
            for name, simulated in self.run.under.items()
        }

    @property
    def agrees(self) -> bool:
        """Whether the simulation converged, and every miss is within the model's likely error."""
        return self.converged and max(map(abs, self.misses.values())) <= model_error(self.result)

    def to_dict(self) -> dict[str, Any]:
        cfd = {
            "sources": self.sources,
            "convection_W": self._answer(self.run.convection),
            "radiation_W": self._answer(self.run.radiation),
            "converged": self.converged,
            "cells": self.plan.cells,
            "notes": self.plan.scene.notes,
        }
        return {"result": self.result.to_dict(), "cfd": cfd, "agrees": self.agrees}

    def _miss_of_held_base(self) -> float:
        """Turn the miss in heat, at a base of a given temperature, into one in kelvin."""
        rise = self.result.base_temperature_C + ZERO_CELSIUS - self.plan.scene.ambient
        simulated_heat = self.run.convection + self.run.radiation
        excess = simulated_heat / self.result.heat_W - 1
        return rise * excess / LEAST_EXPONENT  # the heat grows as this power of the rise

    def _answer(self, value: float) -> float | None:
        return float(value) if self.converged else None


@contextmanager
def verified(result: Result, plan: Plan, foam: Foam, progress: Progress) -> Iterator[Verification]:
    """Simulate in a temporary folder, which is removed afterwards, also after Ctrl-C."""
    case = Path(tempfile.mkdtemp(prefix="finwright-"))
    try:

        def report(iteration: int) -> None:
            progress(1 - 0.2 ** (iteration / USUAL_ITERATIONS))  # the end is not known

        yield Verification(result, plan, simulate(plan.scene, plan.grid, foam, case, report), case)
    finally:
        shutil.rmtree(case, ignore_errors=True)
