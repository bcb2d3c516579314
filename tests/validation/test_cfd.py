"""The mesher, which needs no OpenFOAM."""

import pytest

from validation.cfd.conditions import air_polynomials, write_conditions
from validation.cfd.grids import grid
from validation.cfd.mesh import write_mesh
from validation.sinks import read_rows

SINKS = {row["id"]: row for row in read_rows("sinks.jsonl")}


@pytest.mark.parametrize("name", ["doe-065", "doe-017", "doe-041", "turn-vertical"])
def test_the_grid_is_the_one_that_was_simulated(name):
    assert (~grid(SINKS[name]).solid).sum() == SINKS[name]["cells"]


def test_an_exposed_back_is_one_more_hot_surface(tmp_path):
    case = SINKS["doe-065"] | {"refine": 0.4}
    insulated = write_mesh(grid(case), tmp_path)
    exposed = write_mesh(grid(case | {"exposed_back": True}), tmp_path)
    assert set(insulated) == set(case["by_surface_W"]) == set(exposed) - {"exposed_back"}
    assert "exposed_back" in (tmp_path / "constant/polyMesh/boundary").read_text()


def test_the_tilt_that_openfoam_cannot_solve_is_refused(tmp_path):
    case = SINKS["doe-017"] | {"tilt_deg": -45}
    with pytest.raises(ValueError, match="-45"):
        write_conditions(case, grid(case), air_polynomials(300, 350), tmp_path)
