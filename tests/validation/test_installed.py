"""Sinks near walls and boxes against coupled CFD, each with constants that have not seen it."""

import numpy as np
import pytest

from validation import coupled, installed


@pytest.mark.parametrize(
    ("group", "least", "mean", "worst"),
    [("near", 80, 0.032, 0.12), ("box", 30, 0.031, 0.10), ("inside", 30, 0.038, 0.14)],
)
def test_errors_and_the_likely_error(group, least, mean, worst, validation_report):
    found = installed.compared(group)
    errors, likely = abs(found).T
    assert len(errors) >= least
    assert errors.mean() <= mean
    assert errors.max() <= worst
    assert np.mean(errors <= likely) >= 0.85
    assert likely.mean() <= 2.5 * errors.mean()
    assert installed.table_row(group, found) in validation_report


def test_the_shipped_constants_hold_for_the_sinks_that_design_chose():
    errors = np.abs([coupled.compare(row)[0] for row in coupled.sound("winner")])
    assert len(errors) >= 12
    assert errors.max() <= 0.08
