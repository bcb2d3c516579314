"""Stored Optuna studies, read back with Optuna's own tools."""

import re
from dataclasses import replace

import numpy as np
import optuna
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage

from finwright.inputs.errors import InputError
from finwright.search import storage as storage_module
from finwright.search.optuna_engine import search
from finwright.search.problem import Continuous, Problem, Scores
from finwright.search.storage import Storage


def score(points):
    x = points["x"]
    return Scores({"f": np.where(x < 0.1, np.nan, x + points["y"])}, {"least x": 0.5 - x})


PROBLEM = Problem([Continuous("x", 0, 1), Continuous("y", 0, 1)], score)


@pytest.fixture
def journal(tmp_path):
    return Storage(str(tmp_path / "trials.log"), "plate", "inputs")


def load(journal):
    return optuna.load_study(
        study_name=None, storage=JournalStorage(JournalFileBackend(journal.location))
    )


def test_optuna_agrees_on_the_best_trial(journal):
    outcome = search(PROBLEM, trials=100, storage=journal)
    study = load(journal)
    assert study.best_params == outcome.point(outcome.best)
    assert study.best_params["x"] >= 0.5
    assert {trial.state.name for trial in study.trials} == {"COMPLETE", "PRUNED"}
    for trial in study.get_trials(states=[optuna.trial.TrialState.COMPLETE]):
        assert trial.constraints["least x"] == 0.5 - trial.params["x"]
        assert trial.system_attrs["constraints"] == [0.5 - trial.params["x"]]  # for the dashboard
    assert study.metric_names == ["f"]


@pytest.mark.parametrize("prefix", ["", "sqlite:///"])
def test_database_resumes_and_keeps_the_direction(tmp_path, prefix):
    stored = Storage(f"{prefix}{tmp_path}/trials.db", "plate", "inputs")
    search(PROBLEM, trials=4, storage=stored, negated=["f"])
    outcome = search(PROBLEM, trials=8, storage=stored, negated=["f"])
    study = optuna.load_study(study_name="plate", storage=f"sqlite:///{tmp_path}/trials.db")
    assert (len(study.trials), study.direction.name) == (8, "MAXIMIZE")
    assert study.best_value == -outcome.objectives["f"][outcome.best]


def test_resuming_with_the_same_seed_repeats_no_trial(journal):
    search(PROBLEM, trials=3, storage=journal)
    outcome = search(PROBLEM, trials=30, storage=journal)
    points = [tuple(trial.params.values()) for trial in load(journal).trials]
    assert len(set(points)) == len(points) == len(outcome.feasible) == 30


def test_a_finished_study_gives_the_same_answer_and_does_not_grow(journal):
    first, again = (search(PROBLEM, trials=50, storage=journal) for _ in range(2))
    assert first.point(first.best) == again.point(again.best)
    assert len(load(journal).trials) == 50


@pytest.mark.parametrize("budget", [40, 100, 600])
def test_the_sampler_breeds_trials_at_any_budget(journal, budget):
    search(PROBLEM, trials=budget, storage=journal)
    generations = [t.system_attrs.get("NSGAIISampler:generation", 0) for t in load(journal).trials]
    assert np.count_nonzero(generations) >= 0.4 * budget
    assert max(generations) >= 2


def test_a_torn_line_and_a_dead_lock_are_survived(journal, tmp_path):
    search(PROBLEM, trials=10, storage=journal)
    path = tmp_path / "trials.log"
    torn = path.read_bytes()[:-20]
    path.write_bytes(torn)
    (tmp_path / "trials.log.lock").touch()
    search(PROBLEM, trials=20, storage=journal)
    assert len(load(journal).trials) == 20
    assert (tmp_path / "trials.log.torn").read_bytes() == torn


def test_changed_inputs_are_not_mixed_in(journal):
    search(PROBLEM, trials=5, storage=journal)
    wider = replace(PROBLEM, variables=[Continuous("x", 0, 2), Continuous("y", 0, 1)])
    for problem, stored in [(wider, journal), (PROBLEM, replace(journal, fingerprint="other"))]:
        with pytest.raises(InputError, match="inputs have changed"):
            search(problem, trials=10, storage=stored)
    assert len(load(journal).trials) == 5


def test_stored_trials_are_judged_by_the_scores_of_today(journal):
    assert search(PROBLEM, trials=30, storage=journal).stale == 0
    assert search(PROBLEM, trials=30, storage=journal).stale == 0
    stricter = replace(
        PROBLEM, score=lambda p: replace(score(p), violations={"least x": 0.8 - p["x"]})
    )
    outcome = search(stricter, trials=30, storage=journal)
    assert outcome.stale == (outcome.points["x"] >= 0.1).sum()
    assert outcome.point(outcome.best)["x"] >= 0.8


def test_another_format_is_refused(journal, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(storage_module, "FORMAT_VERSION", 2)
        search(PROBLEM, trials=2, storage=journal)
    with pytest.raises(InputError, match="has format 2"):
        search(PROBLEM, trials=2, storage=journal)


@pytest.mark.parametrize("name", ["model.toml", "model.db"])
def test_a_file_of_another_kind_is_left_alone(tmp_path, name):
    path = tmp_path / name
    path.write_text("[heatsink]\nlength = 100")
    with pytest.raises(InputError, match=re.escape(name)):
        search(PROBLEM, trials=2, storage=Storage(str(path), "plate", ""))
    assert path.read_text() == "[heatsink]\nlength = 100"


@pytest.mark.parametrize(
    "location", ["{}/no/a.log", "sqlite:///{}/no/a.db", "{}", "nosuch://u:pw@/"]
)
def test_a_storage_that_cannot_be_opened_gets_one_line(tmp_path, location):
    with pytest.raises(InputError, match=r"^storage [^\n]+$") as caught:
        search(PROBLEM, trials=2, storage=Storage(location.format(tmp_path), "plate", ""))
    assert ":pw@" not in str(caught.value)
