"""From a solved model to a scene and its grid, with what the simulation will cost."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from finwright.cfd.box_scene import box_scene
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.pcb_scene import pcb_scene
from finwright.cfd.scene import Scene
from finwright.cfd.sink_scene import sink_scene
from finwright.cfd.solver import USUAL_ITERATIONS
from finwright.inputs.errors import InputError
from finwright.models.board.in_room import BoardInRoom
from finwright.models.core.part import Part, Product
from finwright.models.enclosure.shell import Shell
from finwright.models.heatsink.sink import SinkInRoom
from finwright.models.model import errors_from
from finwright.models.result import Result, product_of

MESHES = ("coarse", "normal", "fine")
MOST_CELLS = 3_000_000
_SECONDS_PER_CELL = 5e-6  # for each iteration, on one core of a server


class _Method(NamedTuple):
    """How a product with this part is simulated, and how finely each of `MESHES` divides it."""

    part: type[Part]
    scene: Callable[[Result, Product], Scene]
    refinements: tuple[float, float, float]


# A box has many more cells than a sink, and needs fewer.
_METHODS = (
    _Method(SinkInRoom, sink_scene, (0.65, 1.0, 1.4)),
    _Method(BoardInRoom, pcb_scene, (0.55, 0.8, 1.1)),
    _Method(Shell, box_scene, (0.55, 0.8, 1.1)),
)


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
        product = product_of(result.model)
        method = next((method for method in _METHODS if product.every(method.part)), None)
        if "heatsink.rating" in result.model.given():
            raise InputError("a rating has no shape to simulate. Give the sink's dimensions.")
        if method is None:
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
        if abs(result.heat_W) < 1e-9:
            raise InputError("there is no heat, and so nothing to simulate. Give a power.")
        scene = method.scene(result, product)
        refinement = method.refinements[MESHES.index(mesh)] if isinstance(mesh, str) else mesh
        lines = grid_lines(scene, refinement)
        if (cells := math.prod(len(nodes) - 1 for nodes in lines)) > MOST_CELLS:
            raise InputError(
                f"its mesh would have {cells:,} cells; the limit is {MOST_CELLS:,}. "
                "Use --mesh coarse, or a design with fewer fins."
            )
    return Plan(scene, Grid(scene, lines))
