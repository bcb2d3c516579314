"""Bodies at one temperature and without radiation, as scenes for `finwright.cfd`.

A case's `kind` is "sink" (the default: plate fins in open air, the back insulated unless
`exposed_back` is true), "box_outside" (a cuboid in open air) or "box_inside" (a board in a closed
box whose walls are at `ambient_K`). Sizes of boxes and boards are width, length and depth.
"""

import numpy as np

from finwright.cfd.scene import Block, Scene, about
from finwright.cfd.solver import Simulation
from finwright.physics.constants import SEA_LEVEL_PRESSURE
from validation.shared.data import Row

_CONDUCTIVITY, _THIN = 100.0, 1e-3


def scene(case: Row) -> Scene:
    tilt, cold = np.radians(case["tilt_deg"]), case["ambient_K"]
    up = round(np.cos(tilt), 9), 0.0, round(np.sin(tilt), 9)
    if case["tilt_deg"] == -45:
        raise ValueError(f"{case['id']}: OpenFOAM cannot solve a tilt of exactly -45; use -44")

    def body(region: tuple, temperature: float = cold + case["rise_K"]) -> Block:
        return Block("body", region, _CONDUCTIVITY, 0.0, temperature)

    if "box_m" not in case:
        blocks = _sink(case, body)
    else:
        width, length, depth = case["box_m"]
        blocks = [body(box := (about(length), about(width), (0.0, depth)))]
        if case["kind"] == "box_inside":
            width, length, thickness = case["board_m"]
            board = (
                about(length),
                about(width),
                (case["standoff_m"], case["standoff_m"] + thickness),
            )
            walls = body(tuple((low - _THIN, high + _THIN) for low, high in box), cold)
            leak = Block("air", (about(_THIN), about(_THIN), (-_THIN, 0.0)), None)
            blocks = [walls, Block("air", box, None), leak, body(board)]
    up = (0.0, 1.0, 0.0) if case["orientation"] == "sideways" else up
    return Scene(blocks, [], up, cold, cold, SEA_LEVEL_PRESSURE)


def heats(case: Row, scene: Scene, run: Simulation) -> Row:
    """What each surface convects. A face belongs to the surface that its air cell lies beyond."""
    hot = np.array([block.temperature > scene.ambient for block in scene.blocks])[
        run.grid.face_block
    ]
    along, across, height = centres = run.grid.centres(run.grid.faces.air)
    if case.get("kind") == "box_inside":
        names = np.full(len(hot), "board")
    elif case.get("kind") == "box_outside":
        width, length, depth = case["box_m"]
        level = np.array(scene.up) @ (centres - [[0], [0], [depth / 2]])
        half = abs(np.array(scene.up)) @ [length, width, depth] / 2
        names = np.select([level > half, level < -half], ["top", "bottom"], "sides")
    else:
        beyond = {
            "exposed_back": height < -case["base_thickness_m"],
            "base_edges": height < 0,
            "outer_faces": abs(across) > case["width_m"] / 2,
            "fin_ends": abs(along) > case["length_m"] / 2,
            "tips": height > case["fin_height_m"],
        }
        names = np.select(list(beyond.values()), list(beyond), "channel")
    parts = {
        str(n): round(run.convected[hot & (names == n)].sum(), 4) for n in np.unique(names[hot])
    }
    return {"convection_W": round(sum(parts.values()), 3), "by_surface_W": parts}


def _sink(case: Row, body) -> list[Block]:
    along, width, fin = about(case["length_m"]), case["width_m"], case["fin_thickness_m"]
    base = -case["base_thickness_m"]
    middles = np.linspace(fin - width, width - fin, case["fin_count"]) / 2
    blocks = [body((along, about(fin, middle), (0.0, case["fin_height_m"]))) for middle in middles]
    blocks.append(body((along, about(width), (base, 0.0))))
    if not case.get("exposed_back"):
        blocks.append(Block("cover", (along, about(width), (base - 1e-4, base)), 0.0))
    return blocks
