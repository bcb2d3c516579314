import numpy as np
import pytest

from validation.ducts import report as ducts
from validation.pin_fins import report as pins
from validation.shared.reporting import coverage_cells, percentages


@pytest.mark.parametrize(
    ("group", "least", "mean", "worst"),
    [("pin", 85, 0.022, 0.09), ("best", 8, 0.05, 0.1), ("round", 4, 0.05, 0.1)],
)
def test_pins_left_out_of_the_fit(group, least, mean, worst, validation_report):
    found = pins.compared(group)
    errors, likely = abs(found).T
    assert len(errors) >= least
    assert errors.mean() <= mean
    assert errors.max() <= worst
    assert group != "pin" or np.mean(errors <= likely) >= 0.85
    assert coverage_cells(found) in validation_report


def test_ducted_channels(validation_report):
    resistance, pressure = ducts.all_errors().T
    assert len(resistance) >= 15
    assert abs(resistance).max() <= 0.1
    assert abs(pressure).max() <= 0.15
    assert f"| {len(pressure)} | {percentages(pressure)} |" in validation_report
