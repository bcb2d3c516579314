"""The fin-array model against CFD. Each bound is just above today's error, so none can grow."""

import numpy as np
import pytest

from finwright.physics.plate_fins.convection import FinConvection, TextbookConvection
from finwright.physics.plate_fins.fitted import ERRORS, RANGES
from validation.plate_fins import checks, fit
from validation.plate_fins.sinks import Sinks, blocks
from validation.shared.reporting import percentages

SINKS = fit.fitted_cases()


@pytest.fixture(scope="module")
def held_out():
    return fit.FIT.held_out_errors()


def assert_within(errors, mean, worst):
    assert np.abs(errors).mean() <= mean
    assert np.abs(errors).max() <= worst


def test_error_on_cases_left_out_of_the_fit(held_out, validation_report):
    assert_within(held_out, 0.027, 0.125)
    assert f"| **all** | {len(SINKS)} | {percentages(held_out)} |" in validation_report


@pytest.mark.parametrize(
    ("orientation", "mean"),
    [
        ("vertical", 0.021),
        ("horizontal_up", 0.037),
        ("horizontal_down", 0.022),
        ("sideways", 0.028),
        ("inclined", 0.027),
    ],
)
def test_error_in_each_orientation(held_out, orientation, mean):
    assert np.abs(held_out[SINKS["orientation"] == orientation]).mean() <= mean


def test_the_preferred_fin_count_is_near_the_best_in_every_sweep(held_out):
    for errors in (held_out, SINKS.errors()):
        losses = [loss for *_, loss in checks.sweep_losses(SINKS, errors).values()]
        assert max(losses) <= 0.01


def test_error_on_winners_of_design():
    winners = Sinks.read("winners.jsonl")
    assert len(winners) >= 12
    assert not set(winners["id"]) & set(SINKS["id"])
    assert_within(winners.errors(), 0.03, 0.08)


def test_error_on_solid_cuboids_and_exposed_backs():
    assert_within(blocks("shape-").errors(), 0.02, 0.045)
    assert_within(Sinks.unfitted(exposed_back=True).errors(), 0.025, 0.035)


def test_error_on_sinks_at_the_edges_of_the_range():
    assert_within(Sinks.unfitted(exposed_back=False).errors(), 0.06, 0.12)


@pytest.mark.parametrize(("power", "published_rise"), checks.KIRINCIC)
def test_the_laboratory_sink_of_kirincic(power, published_rise):
    assert checks.kirincic_rise(power) == pytest.approx(published_rise, rel=0.12)


@pytest.mark.parametrize("kind", [FinConvection, TextbookConvection])
@pytest.mark.parametrize("sideways", [False, True])
def test_the_stated_error_covers_nine_cases_in_ten(held_out, kind, sideways):
    own = (SINKS["orientation"] == "sideways") == sideways
    cases = SINKS.pick(own)
    errors = held_out[own] if kind is FinConvection else cases.errors(kind)
    model = kind(cases.fins, tilt=cases["tilt_deg"], sideways=sideways, exposed_back=False)
    covered = np.abs(errors / (1 + errors)) <= model.relative_error(cases.air, cases.rise)
    assert covered.mean() >= 0.9


def test_the_package_holds_what_the_fit_gives(held_out):
    with fit.FIT.using(fit.FIT.solve({}).values):
        refitted = SINKS.errors()
    assert SINKS.errors() == pytest.approx(refitted, abs=0.002)
    assert ERRORS["fitted"] == pytest.approx(fit.covering_errors(SINKS, held_out), abs=0.003)
    assert fit.validated_ranges() == RANGES
