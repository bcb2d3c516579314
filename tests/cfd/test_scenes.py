"""Scenes, grids, conduction and radiation, none of which needs OpenFOAM."""

import numpy as np
import pytest

import finwright
from finwright.cfd.grid import Grid, grid_lines
from finwright.cfd.plan import plan
from finwright.cfd.radiation import Radiation
from finwright.cfd.scene import Block, Heater, Scene, about
from finwright.cfd.solids import Solids
from validation.plate_fins.sinks import read_rows
from validation.shared import coupled, isothermal

ROWS = {row["id"]: row for row in coupled.simulated("near", "box", "inside")}


def meshed(blocks, heaters=()):
    scene = Scene(blocks, list(heaters), (0.0, 0.0, 1.0), 300.0, 300.0, 1e5)
    return scene, Grid(scene, grid_lines(scene, 0.6))


@pytest.mark.parametrize(
    ("name", "refine"), [("near-55", 1), ("near-07", 1), ("box-13", 0.8), ("inside-09", 0.8)]
)
def test_a_model_gets_the_mesh_that_was_simulated(name, refine):
    cells = plan(finwright.solve(ROWS[name]["model"]), refine).cells
    assert cells == pytest.approx(ROWS[name]["cells"], rel=0.02)


@pytest.mark.parametrize(
    "name", ["amplifier", "sealed-computer", "computer-in-plastic", "computer-in-aluminium"]
)
def test_the_blocks_have_the_mass_of_the_model(repo, name):
    result = finwright.solve(repo / f"models/{name}.toml")
    planned = plan(result, 0.3)
    densities = {
        "heat sink": 2700,
        "fins": 2700,
        "bridge": 2700,
        "walls": 1050 if "plastic" in name else 2700,
    }
    by_block = np.array([densities.get(block.name, 0) for block in planned.scene.blocks] + [0])
    grams = 1e3 * (by_block[planned.grid.owner] * planned.grid.volume).sum() * planned.grid.copies
    assert grams == pytest.approx(result.mass_g, rel=0.03)  # vents and a bridge's pad take a little


@pytest.mark.parametrize("name", ["box-13", "inside-09", "slots-03", "slots-07"])
def test_a_box_has_its_board_and_the_area_of_its_vents(name):
    [row] = [row for row in coupled.simulated("box", "inside", "slots") if row["id"] == name]
    box, planned = row["model"]["enclosure"], plan(finwright.solve(row["model"]), 0.3)
    grid, blocks = planned.grid, planned.scene.blocks

    def volume_mm3(name):
        is_named = np.array([block.name == name for block in blocks] + [False])
        return 1e9 * grid.copies * grid.volume[is_named[grid.owner]].sum()

    assert volume_mm3("board") == pytest.approx(
        box["board"]["length"] * box["board"]["width"] * 1.6
    )
    sides = np.array([box["length"], box["width"], box["depth"]])
    openings = 2 * sum(box.get("vents", {}).get(f"{end}_area", 0) for end in ("inlet", "outlet"))
    shell = sides.prod() - (sides - 4).prod()
    assert shell - volume_mm3("walls") == pytest.approx(openings, abs=6)  # a sealed box has a leak


def test_a_gray_cube_radiates_by_the_law_of_stefan_and_boltzmann():
    scene, grid = meshed([Block("cube", (about(0.02),) * 3, 200.0, 0.6)])
    radiation = Radiation(grid, scene)
    lost = radiation.net(np.full(len(grid.area), 350.0)).sum() * grid.copies
    assert lost == pytest.approx(0.6 * 5.670374e-8 * 6 * 0.02**2 * (350**4 - 300**4), rel=1e-6)
    assert radiation.to_room() * grid.copies == pytest.approx(lost)


def test_a_heater_with_two_paths_feeds_two_bars_by_ohms_law():
    """Each bar is 20 mm of 1 cm² at 100 W/(m·K), which is 2 K/W, with its far end held."""
    plan_, blocks, paths = (about(0.01), about(0.01)), [], []
    for start, resistance in ((0.0, 1.0), (0.05, 4.0)):
        blocks += [
            Block("bar", (*plan_, (start, start + 0.02)), 100.0),
            Block("end", (*plan_, (start + 0.02, start + 0.022)), 1e6, 0.0, 300.0),
        ]
        paths.append(((*plan_, (start, start + 1e-5)), resistance))
    scene, grid = meshed(blocks, [Heater("chip", 9.0, paths)])
    solids, none = Solids(grid, scene, Radiation(grid, scene)), np.zeros(len(grid.area))
    solids.solve(none + 300, none, none)
    assert solids.junctions["chip"] - 300 == pytest.approx(9 / (1 / 3 + 1 / 6), rel=0.03)


def test_an_isothermal_sink_has_its_wetted_area():
    case = next(row for row in read_rows("sinks.jsonl") if row["id"] == "doe-000")
    scene = isothermal.scene(case)
    grid = Grid(scene, grid_lines(scene, 0.3))
    length, width, base, fin, height = (
        case[f"{name}_m"]
        for name in ("length", "width", "base_thickness", "fin_thickness", "fin_height")
    )
    area = (
        length * width
        + 2 * (length + width) * base
        + 2 * case["fin_count"] * height * (length + fin)
    )
    assert grid.area[grid.live].sum() * grid.copies == pytest.approx(area, rel=1e-4)
