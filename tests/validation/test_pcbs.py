import numpy as np
import pytest

from validation.boards import report as pcbs
from validation.shared import coupled
from validation.shared.reporting import percentages


@pytest.mark.parametrize(("pads", "least"), [(1, 60), (2, 40)])
def test_hot_spots_against_resolved_layers(pads, least, validation_report):
    errors = pcbs.conduction_errors(pads)
    assert len(errors) >= least
    assert abs(errors).max() <= 0.05
    assert f"| {len(errors)} | {percentages(errors)} |" in validation_report


def test_the_likely_error_covers_coupled_cfd():
    errors, likely = np.abs([coupled.compare(row) for row in coupled.sound("pcb")]).T
    assert len(errors) >= 14
    assert errors.mean() <= 0.055
    assert np.mean(errors <= likely) >= 0.9


def test_data_sheets_are_met_on_average():
    errors = np.abs([ours / printed - 1 for *_, printed, ours in pcbs.against_data_sheets()])
    assert errors.mean() <= 0.12
    assert errors[: len(pcbs.AMS1117)].mean() <= 0.15
