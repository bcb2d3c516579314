"""Checkpoints that version 0.1.0 wrote for `batch-1.csv`. Ctrl-C stopped it after two rows."""

import json
import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from finwright.studies.batch import jobs
from finwright.studies.batch.checkpoint import open_checkpoint

HERE = Path(__file__).parent
JOBS = {
    "solved": ("--model", HERE / "model-1.toml"),
    "optimized": ("--study", HERE / "study-1.toml"),
}
# An editable install keeps the version that it was installed with, so the tests read the source's.
PROJECT = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = PROJECT["version"]
NOTE = f"versions of finwright computed these rows: 2 by 0.1.0 and 2 by {VERSION}."


@pytest.fixture(params=JOBS)
def batch(request, run, tmp_path, monkeypatch):
    """Runs the command in a folder that holds the old checkpoint."""
    monkeypatch.setattr("finwright.studies.batch.run.version", lambda _: VERSION)
    shutil.copy(HERE / f"batch-1-{request.param}.sqlite", tmp_path / "checkpoint.sqlite")

    def batch(*flags):
        return run("batch", HERE / "batch-1.csv", *JOBS[request.param], "--out", tmp_path, *flags)

    return batch


def test_it_keeps_its_rows_goes_on_and_names_both_versions(batch, tmp_path):
    with open_checkpoint(tmp_path / "checkpoint.sqlite") as checkpoint:
        old = pd.concat(checkpoint.blocks()).select_dtypes(float)
    status, out, err = batch()
    assert status == 0
    assert "2 of 4 rows are already done" in err
    assert NOTE in " ".join(out.split())
    assert NOTE in (tmp_path / "report.html").read_text("utf-8")
    table = pd.read_csv(tmp_path / "results.csv")
    assert table["heat_W"].tolist() == pytest.approx([6, 7, 8, 9])
    pd.testing.assert_frame_equal(table.loc[:1, old.columns], old, check_dtype=False, rtol=1e-8)


def test_the_note_stays_until_a_restart(batch):
    batch()
    _, out, err = batch("--json")
    assert "4 of 4 rows are already done" in err
    assert NOTE in json.loads(out)["notes"][-1]
    assert json.loads(batch("--json", "--restart")[1])["notes"] == []


def test_fields_of_a_later_version_are_empty_in_the_old_rows(batch, tmp_path, monkeypatch):
    def with_new_fields(make_table):
        def make_wider_table(*arguments):
            table = make_table(*arguments)
            table.insert(1, "new_text", "holds")
            table.insert(2, "new_K", 1.5)
            return table

        return make_wider_table

    for name in ("result_table", "assessment_table"):
        monkeypatch.setattr(jobs, name, with_new_fields(getattr(jobs, name)))
    status, out, _ = batch("--json")
    rows = json.loads(out)["results"]
    assert status == 0
    assert [row["new_text"] for row in rows] == [None, None, "holds", "holds"]
    assert [row["new_K"] for row in rows] == [None, None, 1.5, 1.5]
    mixed = pd.read_csv(tmp_path / "results.csv", dtype=str, keep_default_na=False)
    assert mixed["new_text"].tolist() == ["", "", "holds", "holds"]
    assert mixed["new_K"].tolist() == ["", "", "1.5", "1.5"]
    batch("--restart")
    assert list(mixed) == list(pd.read_csv(tmp_path / "results.csv"))
