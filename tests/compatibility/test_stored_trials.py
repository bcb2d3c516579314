"""An Optuna journal of format 1, holding four trials of `study-1.toml`."""

import shutil
from pathlib import Path

import optuna
from optuna.storages.journal import JournalFileBackend, JournalStorage

import finwright

HERE = Path(__file__).parent


def test_a_journal_resumes(tmp_path):
    journal = Path(shutil.copy(HERE / "trials-1.log", tmp_path))
    best = finwright.optimize(HERE / "study-1.toml", storage=journal, trials=8, seed=7)
    storage = JournalStorage(JournalFileBackend(str(journal)))
    trials = optuna.load_study(study_name="study-1", storage=storage).trials
    assert len(trials) == 8
    assert journal.read_bytes().startswith((HERE / "trials-1.log").read_bytes())
    assert best.trials[list(best.variables)][:4].to_dict("records") == [
        t.params for t in trials[:4]
    ]
