"""Sinks near walls and whole boxes against coupled CFD.

All these cases are in a fit. So each is solved with the constants of the fold that left it out.
"""

import numpy as np
import pytest

from validation.clearance import report as clearance
from validation.enclosures import report as enclosures
from validation.shared.reporting import coverage_cells


@pytest.mark.parametrize(
    ("subject", "group", "least", "mean", "worst"),
    [
        (clearance, "near", 80, 0.032, 0.12),
        (enclosures, "box", 30, 0.031, 0.10),
        (enclosures, "inside", 30, 0.033, 0.10),
        (enclosures, "open", 25, 0.047, 0.12),
    ],
)
def test_cross_validated_errors_and_the_likely_error(
    subject, group, least, mean, worst, validation_report
):
    found = subject.compared(group)
    errors, likely = abs(found).T
    assert len(errors) >= least
    assert errors.mean() <= mean
    assert errors.max() <= worst
    assert np.mean(errors <= likely) >= 0.9
    assert likely.mean() <= 2.5 * errors.mean()
    assert coverage_cells(found) in validation_report


def test_cross_validated_errors_of_vents_in_the_side_walls():
    errors, likely = abs(enclosures.compared("slots")).T
    assert len(errors) >= 20
    assert errors.mean() <= 0.042
    assert errors.max() <= 0.12
    assert np.mean(errors <= likely) >= 0.9


def test_errors_of_boxes_with_fins_or_unequal_walls_which_are_in_no_fit():
    groups = ("finned", "sides", "lid", "panel")
    errors, likely = abs(np.concatenate([enclosures.compared(group) for group in groups])).T
    assert len(errors) >= 25
    assert errors.mean() <= 0.032
    assert errors.max() <= 0.07
    assert np.mean(errors <= likely) >= 0.9


def test_cross_validated_errors_of_the_sinks_that_design_chose(validation_report):
    found = clearance.compared("winner")
    errors, likely = abs(found).T
    assert len(errors) >= 12
    assert errors.max() <= 0.05
    assert np.mean(errors <= likely) >= 0.9
    assert coverage_cells(found) in validation_report
