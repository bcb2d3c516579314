"""The reports in the repository say what today's code says."""

import re
import runpy

import pandas as pd
import pytest

import finwright

REMEDY = "stale: run python studies/rebuild_reports.py"


@pytest.fixture
def script(repo):
    return runpy.run_path(str(repo / "studies/rebuild_reports.py"))


def without_pictures(page):
    """Pixels differ between versions of Matplotlib."""
    return re.sub(r"data:image/png;base64,[^\"]*", "", page.read_text("utf-8"))


@pytest.mark.parametrize("name", ["amplifier", "outdoor-box", "spacing"])
@pytest.mark.slow
def test_a_stored_report_is_what_the_script_writes(script, repo, tmp_path, name):
    script["rebuild"](name, tmp_path)
    folders = tmp_path / name, repo / "reports" / name
    files, stored_files = (sorted(file.name for file in folder.iterdir()) for folder in folders)
    page, stored_page = (without_pictures(folder / "report.html") for folder in folders)
    assert (files, page) == (stored_files, stored_page), REMEDY
    tables = (pd.read_csv(folder / "results.csv") for folder in folders)
    pd.testing.assert_frame_equal(*tables, rtol=1e-7, atol=1e-7, obj=REMEDY)


def test_the_stored_front_has_the_results_of_its_designs(repo):
    """The search itself may take another path on another processor."""
    stored = pd.read_csv(repo / "reports/mass-temperature/results.csv")
    fresh = finwright.evaluate(repo / "models/led-lamp.toml", stored.filter(regex=r"^heatsink\."))
    numbers = list(fresh.select_dtypes(float))
    pd.testing.assert_frame_equal(fresh[numbers], stored[numbers], False, rtol=1e-7, obj=REMEDY)


def test_every_report_is_stored_and_they_are_small(script, repo):
    assert all((repo / "reports" / name / "report.html").is_file() for name in script["RUNS"])
    assert sum(file.stat().st_size for file in (repo / "reports").rglob("*")) < 3e6
