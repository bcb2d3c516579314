import numpy as np
import pytest

from validation.boards import report as pcbs
from validation.boards.fit import FIT, radiation_error
from validation.shared import coupled
from validation.shared.reporting import percentages


@pytest.mark.parametrize(("pads", "least"), [(1, 60), (2, 40)])
def test_hot_spots_against_resolved_layers(pads, least, validation_report):
    errors = pcbs.conduction_errors(pads)
    assert len(errors) >= least
    assert abs(errors).max() <= 0.05
    assert f"| {len(errors)} | {percentages(errors)} |" in validation_report


@pytest.mark.parametrize(("group", "least"), [("pcb", 14), ("pcbcheck", 6)])
def test_simulated_boards_are_met_without_bias_and_within_the_likely_error(group, least):
    errors, likely = FIT.held_out(coupled.sound(group)).T
    assert len(errors) >= least
    assert abs(errors).mean() <= 0.03
    assert abs(errors.mean()) <= 0.02
    assert np.mean(abs(errors) <= likely) >= 0.9


def test_the_radiated_share_is_as_simulated_however_concentrated_the_heat_is():
    errors = np.abs([radiation_error(row) for row in coupled.sound("pcb", "pcbcheck")])
    assert errors.mean() <= 0.04
    assert errors.max() <= 0.15


def test_data_sheets_are_met_on_average():
    errors = np.abs([ours / printed - 1 for *_, printed, ours in pcbs.against_data_sheets()])
    assert errors.mean() <= 0.13
    assert errors[: len(pcbs.AMS1117)].mean() <= 0.17
