"""From a solved model to a scene and its grid, with what the simulation will cost."""

import math
from dataclasses import dataclass

from finwright.cfd.box_scene import box_scene
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.pcb_scene import pcb_scene
from finwright.cfd.scene import Scene
from finwright.cfd.sink_scene import sink_scene
from finwright.cfd.solver import USUAL_ITERATIONS
from finwright.inputs.errors import InputError
from finwright.models.model import errors_from
from finwright.models.result import Result

# How finely each axis is divided. A box has many more cells than a sink, and needs fewer.
MESHES = {
    "coarse": {"heatsink": 0.65, "pcb": 0.55, "enclosure": 0.55},
    "normal": {"heatsink": 1.0, "pcb": 0.8, "enclosure": 0.8},
    "fine": {"heatsink": 1.4, "pcb": 1.1, "enclosure": 1.1},
}
MOST_CELLS = 3_000_000
_SCENES = {"heatsink": sink_scene, "pcb": pcb_scene, "enclosure": box_scene}
_SECONDS_PER_CELL = 5e-6  # for each iteration, on one core of a server


@dataclass(frozen=True)
class Plan:
    scene: Scene
    grid: Grid

    @property
    def cells(self) -> int:
        return int(self.grid.air.sum())

    @property
    def seconds(self) -> float:
        """Within a factor of about three."""
        return 5 + self.cells * USUAL_ITERATIONS * _SECONDS_PER_CELL


def plan(result: Result, mesh: str | float) -> Plan:
    """`mesh` is one of `MESHES`, or such a number."""
    with errors_from(result.model.origin):
        if result.kind not in _SCENES:
            raise InputError(
                f"a model of kind {result.kind} has no shape to simulate. "
                "verify takes a [heatsink], a [pcb] or an [enclosure]."
            )
        if "fan" in result.model.document:
            raise InputError("[fan] cannot be simulated: verify is for still air. Remove it.")
        if hasattr(result, "stored_W"):
            raise InputError(
                "verify simulates the steady state. Remove [time], and any pulse or profile."
            )
        if "heatsink.rating" in result.model.given():
            raise InputError("a rating has no shape to simulate. Give the sink's dimensions.")
        if abs(result.heat_W) < 1e-9:
            raise InputError("there is no heat, and so nothing to simulate. Give a power.")
        scene = _SCENES[result.kind](result)
        lines = grid_lines(scene, MESHES[mesh][result.kind] if isinstance(mesh, str) else mesh)
        if (cells := math.prod(len(nodes) - 1 for nodes in lines)) > MOST_CELLS:
            raise InputError(
                f"its mesh would have {cells:,} cells; the limit is {MOST_CELLS:,}. "
                "Use --mesh coarse, or a design with fewer fins."
            )
    return Plan(scene, Grid(scene, lines))
