import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import finwright
from finwright.studies import sweep
from finwright.studies.folder import Folder
from finwright.studies.study import read_study

MODEL = {
    "heatsink": {
        "length": 100, "width": 80, "fin_count": 9, "fin_height": 25, "fin_thickness": 1.5,
        "base_thickness": 4,
    },
    "sources": {"chip": {"power": 10}},
}  # fmt: skip
VARY = {
    "heatsink.fin_count": [60, 5, 12],  # the first do not fit
    "heatsink.length": {"min": "2 in", "max": "4 in", "steps": 3},
    "heatsink.orientation": ["vertical", "horizontal_up"],
}
STUDY = {"model": MODEL, "vary": VARY, "optimize": {"maximize": "mass_g"}}


def run(study, folder=None, progress=lambda _: None):
    grid = sweep.Sweep(read_study(study))
    if folder is None:
        return grid.run(None, progress)
    with Folder(folder, grid.study.inputs, []) as out:
        swept = grid.run(out, progress)
        out.commit(whole=not swept.interrupted)
    return swept


def test_the_grid_is_every_combination_and_each_is_what_evaluate_gives():
    grid = itertools.product([60, 5, 12], [50.8, 76.2, 101.6], ["vertical", "horizontal_up"])
    expected = finwright.evaluate(MODEL, pd.DataFrame(grid, columns=list(VARY)))
    pd.testing.assert_frame_equal(finwright.sweep(STUDY), expected)
    assert expected.error.notna().sum() == 6


def test_feasible_holds_constraints_process_and_cases():
    vary = {"heatsink.fin_count": {"min": 3, "max": 22}, "heatsink.length": [40, 80, 160]}
    limits = {"constraints": ["peak_temperature_C <= 85"], "process": "extrusion"}
    cases = {"mild": {}, "hot": {"environment.ambient": 50}}
    table = finwright.sweep({"model": MODEL, "vary": vary, "optimize": limits, "cases": cases})
    hot = finwright.evaluate(MODEL | {"environment": {"ambient": 50}}, table[list(vary)])
    cool, extrudable = hot.peak_temperature_C <= 85, hot.fin_spacing_mm >= 25 / 8
    assert table.feasible.equals(cool & extrudable)
    assert (cool & ~extrudable).any()
    assert (~cool & extrudable).any()
    assert set(table.case[extrudable]) == {"hot"}


def test_the_best_spacing_of_the_example_is_near_the_textbook_s(repo):
    table = finwright.sweep(repo / "studies" / "spacing.toml")
    best = table.loc[table.base_temperature_C.idxmin()]
    assert best.fin_spacing_mm == pytest.approx(best.textbook_spacing_mm, rel=0.25)


def test_chunks_leave_no_trace_in_the_file(tmp_path, monkeypatch):
    run(STUDY, tmp_path / "whole")
    monkeypatch.setattr(sweep, "CHUNK", 4)
    # Alone this model cannot be solved, so a first chunk that fails shows no fields.
    sink = {key: value for key, value in MODEL["heatsink"].items() if key != "length"}
    swept = run(STUDY | {"model": MODEL | {"heatsink": sink}}, tmp_path / "chunks")
    assert swept.path.read_text() == (tmp_path / "whole" / "results.csv").read_text()
    assert (swept.row_counts.rows, swept.row_counts.feasible, swept.row_counts.failed) == (
        18,
        12,
        6,
    )
    assert swept.best["mass_g"].iloc[0, :2].tolist() == [12, 101.6]


def test_a_large_sweep_keeps_a_coarser_grid(monkeypatch):
    monkeypatch.setattr(sweep, "KEPT_ROWS", 30)
    vary = {f"heatsink.{key}": {"min": 20, "max": 60} for key in ("length", "fin_height")}
    table = run({"model": MODEL, "vary": vary}).table
    lengths, heights = (np.unique(table[path]) for path in vary)
    assert 20 <= len(table) == len(lengths) * len(heights) <= 30
    assert (lengths[0], lengths[-1], heights[0], heights[-1]) == (20, 60, 20, 60)


@pytest.mark.parametrize("to_file", [False, True])
def test_memory_does_not_grow_with_the_grid(tmp_path, monkeypatch, to_file):
    monkeypatch.setattr(sweep, "CHUNK", 500)
    monkeypatch.setattr(sweep, "KEPT_ROWS", 10)

    def peak(steps):
        vary = {
            "heatsink.length": {"min": 50, "max": 150, "steps": steps},
            "heatsink.fin_height": {"min": 10, "max": 40, "steps": 50},
        }
        tracemalloc.start()
        try:
            run({"model": MODEL, "vary": vary}, tmp_path if to_file else None)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    small, large = peak(20), peak(100)
    assert (large - small) / 4000 < 80  # bytes a row; to keep a row takes 250


def test_ctrl_c_keeps_the_rows_done_and_an_earlier_whole_file(tmp_path, monkeypatch):
    def interrupt(share):
        if share > 0.4:
            raise KeyboardInterrupt

    whole = run(STUDY, tmp_path).path.read_text()
    monkeypatch.setattr(sweep, "CHUNK", 4)
    swept = run(STUDY, tmp_path, interrupt)
    assert (swept.interrupted, swept.path.name) == (True, "results.partial.csv")
    assert swept.path.read_text().splitlines() == whole.splitlines()[:9]
    assert (tmp_path / "results.csv").read_text() == whole


@pytest.mark.parametrize(
    ("steps", "count"), [(3000, "9,000,000"), (10**9, "1,000,000,000,000,000,000")]
)
def test_too_large_a_grid_is_refused_with_its_count(steps, count):
    axis = {"min": 20, "max": 60, "steps": steps}
    study = {"model": MODEL, "vary": {"heatsink.length": axis, "heatsink.fin_height": axis}}
    with pytest.raises(finwright.InputError, match=f"makes {count} designs"):
        finwright.sweep(study)
