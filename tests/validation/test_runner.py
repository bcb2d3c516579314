"""The steps that all subjects share."""

import json
from pathlib import Path

import numpy as np
import pytest

from validation.__main__ import fit_of, main, subjects_with
from validation.boards import plan as boards
from validation.boxes import plan as boxes
from validation.ducts import plan as ducts
from validation.plate_fins import plan as plate_fins
from validation.radiation import plan as radiation
from validation.shared import removal
from validation.shared.data import read_rows
from validation.spreading import plan as spreading
from validation.warm_up import plan as warm_up


def stored(repo, subject):
    files = (repo / "studies/validation" / subject / "data").glob("*.jsonl")
    return [row for file in files for row in read_rows(file)]


@pytest.mark.parametrize(
    ("subject", "cases"),
    [
        ("plate_fins", plate_fins.planned),
        ("boxes", boxes.cases),
        ("boards", boards.cases),
        ("ducts", ducts.cases),
        ("radiation", radiation.cases),
        ("spreading", spreading.cases),
        ("warm_up", warm_up.cases),
    ],
)
def test_the_plan_is_what_was_simulated(repo, subject, cases):
    rows = stored(repo, subject)
    for case in cases():
        assert any(case.items() <= row.items() for row in rows), case


def test_a_planned_case_is_simulated_once_and_gives_the_stored_row(repo, tmp_path, capsys):
    cases, results = tmp_path / "cases.jsonl", tmp_path / "results.jsonl"
    main(["spreading", "plan"])
    cases.write_text(capsys.readouterr().out.splitlines()[0])
    for _ in range(2):
        main(["spreading", "simulate", str(cases), str(results)])
    [row] = read_rows(results)
    assert row in stored(repo, "spreading")


def test_a_step_that_a_subject_lacks_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["ducts", "fit"])
    assert "only these subjects have the step fit: plate_fins" in capsys.readouterr().err


@pytest.mark.parametrize("subject", subjects_with("fit"))
def test_each_constant_stands_below_its_meaning(subject):
    fit = fit_of(subject)
    source = Path(fit.module.__file__).read_text("utf-8")
    assert list(fit.module.CONSTANTS) == list(fit.constants)
    for name, constant in fit.constants.items():
        assert f'# {constant.meaning}\n    "{name}": ' in source


@pytest.mark.parametrize("subject", sorted(set(subjects_with("fit")) - {"radiation"}))
def test_each_fitted_case_is_left_out_of_exactly_one_fold(subject):
    fit = fit_of(subject)
    folds = json.loads((fit.data / "folds.json").read_text())
    left_out = [case_id for fold in folds for case_id in fold["left_out"]]
    assert all(left_out.count(case_id) == 1 for case_id in fit.families)
    assert all(set(fold["constants"]) == set(fit.constants) for fold in folds)


@pytest.mark.parametrize("subject", subjects_with("fit"))
def test_each_constant_passed_the_removal_test(subject):
    fit = fit_of(subject)
    if not (fit.data / "removal.jsonl").exists():
        pytest.skip("the removal test has not been run, as the report says")
    found = removal.stored(fit)
    assert [row.name for row in found] == list(fit.constants)
    assert [row.name for row in found if row.harm < 1] == []


def test_the_linearized_errors_are_near_those_of_fits_that_leave_cases_out():
    fit = fit_of("plate_fins")
    linearized = removal.left_out_errors(fit, fit.solve(fit.module.CONSTANTS))
    orientations = ("vertical", "horizontal_up", "horizontal_down", "sideways", "inclined")
    mean = np.hstack([linearized[name] for name in orientations]).mean()
    assert mean == pytest.approx(abs(fit.held_out_errors()).mean(), rel=0.1)
