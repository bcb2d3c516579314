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
from finwright.models.result import Result
from finwright.models.sinks.terms import LEAST_EXPONENT
from finwright.physics.constants import ZERO_CELSIUS
from finwright.search.history import Progress


@dataclass(frozen=True)
class Verification:
    """`case` is OpenFOAM's folder, for as long as `verified` lasts."""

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
        """By source, how much hotter the model reads [K]. Without sources, the same of the base."""
        result, run = self.result, self.run
        if not run.under:  # the base is held, so its rise would change as the heat does
            rise = result.base_temperature_C + ZERO_CELSIUS - self.plan.scene.ambient
            return {
                "the base": rise
                * ((run.convection + run.radiation) / result.heat_W - 1)
                / LEAST_EXPONENT
            }
        return {
            name: result.sources[name].sink_temperature_C + ZERO_CELSIUS - under
            for name, under in run.under.items()
        }

    @property
    def agrees(self) -> bool:
        return self.converged and max(map(abs, self.misses.values())) <= self.result.uncertainty_K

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
