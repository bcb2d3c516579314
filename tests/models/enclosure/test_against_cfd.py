import numpy as np
import pytest

import finwright
from finwright.physics.box.fitted_convection import CONSTANTS
from validation.boxes import cases as boxes
from validation.boxes.fit import FIT
from validation.boxes.report import held_out_errors
from validation.shared.reporting import percentages

ROWS = boxes.read_boxes()


@pytest.mark.parametrize(
    ("kind", "mean", "worst"), [("box_inside", 0.025, 0.095), ("box_outside", 0.018, 0.04)]
)
def test_errors_on_boxes_left_out_of_the_fit(kind, mean, worst, validation_report):
    rows = [row for row in ROWS if row["kind"] == kind]
    errors = abs(held_out_errors(rows))
    upright = errors[[row["orientation"] == "vertical" for row in rows]]
    assert f"| `vertical` | {len(upright)} | {percentages(upright)} |" in validation_report
    assert errors.mean() < mean
    assert errors.max() < worst


@pytest.mark.parametrize(
    ("kind", "mean", "worst"), [("box_inside", 0.023, 0.09), ("box_outside", 0.016, 0.036)]
)
def test_errors_with_the_shipped_constants(kind, mean, worst):
    errors = np.abs([boxes.error(row) for row in ROWS if row["kind"] == kind])
    assert errors.mean() < mean
    assert errors.max() < worst


def test_the_constants_in_use_lie_among_those_of_the_folds():
    for name, value in CONSTANTS.items():
        in_folds = [FIT.constants_without(row["id"])[name] for row in ROWS]
        assert min(in_folds) <= value <= max(in_folds), name


def test_no_simulated_box_is_called_unvalidated_and_the_likely_error_covers_them():
    covered = []
    for row in ROWS:
        result = finwright.solve(boxes.model(row, row["ambient_K"] - 273.15))
        assert "unvalidated" not in {warning.code for warning in result.warnings}, row["id"]
        if row["kind"] == "box_inside":
            rise = result.board_temperature_C - result.wall_temperature_C
            share = result.uncertainty_K / (result.board_temperature_C + 273.15 - row["ambient_K"])
            covered.append(abs(rise / row["rise_K"] - 1) < share)
    assert np.mean(covered) >= 0.9
