"""The air and the solids in turn, until the temperatures settle."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from finwright.arrays import Array
from finwright.cfd.case import HOTTEST_RISE, write_case, write_control, write_temperatures
from finwright.cfd.foam import Foam, complaint, read_field
from finwright.cfd.grid import Grid
from finwright.cfd.mesh import write_mesh
from finwright.cfd.radiation import Radiation
from finwright.cfd.scene import Scene
from finwright.cfd.solids import Solids
from finwright.physics.air import film

STRIDE = 40  # iterations of the air between two solves of the solids
USUAL_ITERATIONS, _LEAST_ITERATIONS, _MOST_ITERATIONS = 320, 200, 1200
_SETTLED = 0.004  # the spread of the last four readings, over the last
MOST_DRIFT, MOST_UNACCOUNTED = 0.02, 0.04
_START_RISE, _START_H, _METAL = 30.0, 5.0, 5.0


@dataclass(frozen=True)
class Simulation:
    """Temperatures in K and heat in W, of the whole scene and not just its meshed part.

    `under` is the mean temperature where each heater's first path ends. `temperature` (NaN in
    adiabatic blocks) and `velocity` are by cell, and `convected` is by face. `fault` says why the
    run is no answer; it is empty if the run converged.
    """

    grid: Grid
    temperature: Array
    velocity: Array
    convected: Array
    under: dict[str, float]
    junctions: dict[str, float]
    radiation: float
    iterations: int
    drift: float
    fault: str

    @property
    def convection(self) -> float:
        return float(self.convected.sum())


def simulate(
    scene: Scene, grid: Grid, foam: Foam, case: Path, progress: Callable[[int], None]
) -> Simulation:
    """Solve in the folder `case`, which then holds the last iteration. `progress` is told each."""
    write_mesh(grid, case)
    write_case(scene, grid, case)
    radiation = Radiation(grid, scene)
    solids, power = Solids(grid, scene, radiation), sum(heater.power for heater in scene.heaters)
    air, convected = np.full(grid.air.sum(), scene.ambient), _START_H * _START_RISE * grid.area
    faces = np.full(len(grid.area), scene.ambient + _START_RISE)
    faces = solids.solve(faces, convected, _START_H * grid.area)
    velocity, readings, drift, fault = np.zeros((len(air), 3)), [], np.inf, ""
    for until in range(STRIDE, _MOST_ITERATIONS + 1, STRIDE):
        write_temperatures(case / str(until - STRIDE) / "T", air, faces[grid.live], scene.ambient)
        write_control(case, until, STRIDE)
        if not foam.run(case) or not (case / str(until) / "T").is_file():
            if until == STRIDE:
                foam.refuse_if_unusable(case)
            fault = f"OpenFOAM stopped with an error before iteration {until}"
            if said := complaint(case):
                fault += f" ({said})"
            break
        shutil.rmtree(case / str(until - STRIDE))
        air, velocity = (read_field(case / str(until) / name) for name in "TU")
        convected, slope = _convection(scene, grid, faces, air)
        faces = solids.solve(faces, convected, slope)
        rises = [means[0] - scene.ambient for means in solids.under.values()]
        readings.append(max(rises, key=abs, default=convected.sum()))
        drift = float(np.ptp(readings[-4:]) / (abs(readings[-1]) + 1e-12))
        lost = (convected.sum() + radiation.to_room()) * grid.copies
        unaccounted = abs(lost / power - 1) if power else 0.0
        fault = _fault(drift, unaccounted, faces[grid.live].max() - scene.ambient)
        progress(until)
        # Walls that only absorb and pass on heat settle later than the source does.
        balanced = unaccounted < MOST_UNACCOUNTED / 2 or until >= 2 * USUAL_ITERATIONS
        if until >= _LEAST_ITERATIONS and drift < _SETTLED and balanced:
            break
    temperature, flow = np.full(grid.air.shape, np.nan), np.zeros((*grid.air.shape, 3))
    temperature[grid.air], temperature[solids.solid], flow[grid.air] = air, solids.cells, velocity
    return Simulation(
        grid,
        temperature,
        flow,
        convected * grid.copies,
        {name: means[0] for name, means in solids.under.items()},
        solids.junctions,
        radiation.to_room() * grid.copies,
        until,
        drift,
        fault,
    )


def _convection(scene: Scene, grid: Grid, faces: Array, air: Array) -> tuple[Array, Array]:
    """What each face gives to its air [W], and how fast that is taken to grow with it [W/K]."""
    beside = air[grid.number[tuple(grid.faces.air.T)]]
    to_cell = (
        film(faces, beside, np.array([scene.pressure])).conductivity * grid.area / grid.air_depth
    )
    convected = to_cell * (faces - beside) * grid.live
    # Metal moves as a whole, so its air answers gently; an insulator can change face by face.
    rise = np.maximum(abs(faces - scene.ambient), 1)
    gentle = np.clip(1.25 * abs(convected) / rise, 0.5 * grid.area, to_cell)
    stiff = to_cell if scene.inflow else np.maximum(gentle, np.minimum(to_cell / 3, 12 * grid.area))
    return convected, np.where(grid.face_conductivity > _METAL, gentle, stiff)


def _fault(drift: float, unaccounted: float, hottest_rise: float) -> str:
    if not drift <= MOST_DRIFT:
        return f"its result still varies by {100 * drift:.0f} %, so the flow may be unsteady"
    if not unaccounted <= MOST_UNACCOUNTED:
        return f"{100 * unaccounted:.0f} % of the heat is not accounted for"
    if hottest_rise > HOTTEST_RISE:
        return f"a surface is over {HOTTEST_RISE:g} K above the ambient, where its air is not known"
    return ""
