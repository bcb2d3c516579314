"""Model and study files as the first release read them."""

from pathlib import Path

import pytest

import finwright

HERE = Path(__file__).parent


def test_a_model_keeps_its_meaning():
    result = finwright.solve(HERE / "model-1.toml")
    assert (result.length_mm, result.width_mm, result.fin_count) == pytest.approx((101.6, 75, 9))
    assert result.base_temperature_C - 10 * result.resistance_K_W == pytest.approx(35)
    assert result.sources.mosfet.position_length_mm == -10


def test_a_study_keeps_its_meaning():
    grid, best = finwright.sweep(HERE / "study-1.toml"), finwright.optimize(HERE / "study-1.toml")
    assert (len(grid), best.case) == (9 * 4 * 2, "desert")
    assert best.result.peak_temperature_C <= 95
    assert best.result.mass_g <= grid["mass_g"][grid["feasible"]].min()
