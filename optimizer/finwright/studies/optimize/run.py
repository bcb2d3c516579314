"""`optimize`: the best design of a study, or its Pareto front."""

import os
from pathlib import Path

from finwright.inputs.errors import InputError
from finwright.models.model import errors_from
from finwright.search import scipy_engine
from finwright.search.history import Outcome, Progress
from finwright.search.problem import Problem
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.scoring import Scorer
from finwright.studies.study import ENGINE, SEED, TRIALS, Study
from finwright.studies.study_keys import read_key

MOST_VARIABLES = 30
MOST_OBJECTIVES = 4


def optimize(
    study: Study,
    *,
    engine: str | None = None,
    trials: int | str | None = None,
    seed: int | str | None = None,
    storage: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Optimum:
    """Search for the best design of a study. The options override the study's own.

    Ctrl-C gives the best so far, marked `interrupted`.
    """
    engine = study.engine if engine is None else read_key(ENGINE, engine, ("engine",))
    budget = study.trials if trials is None else read_key(TRIALS, trials, ("trials",))
    checked_seed = study.seed if seed is None else read_key(SEED, seed, ("seed",))
    if storage is not None and engine == "scipy":
        raise InputError(
            "only the optuna engine has a storage. Choose it, or leave the storage out.",
            path=("storage",),
        )
    # On a model this quick, SciPy tries a hundred designs in the time of one Optuna trial.
    engine = engine or ("scipy" if storage is None else "optuna")
    with errors_from(study.origin):
        _check_size(study)
    scorer = Scorer(study)
    problem = Problem([varied.variable for varied in study.vary], scorer.score)
    if engine == "scipy":
        outcome = scipy_engine.search(problem, seed=checked_seed, trials=budget, progress=progress)
    else:
        outcome = _with_optuna(scorer, problem, checked_seed, budget, storage, progress)
    if outcome.best is None and outcome.interrupted:
        raise KeyboardInterrupt
    if outcome.best is None:
        with errors_from(study.origin):
            raise InputError(
                f"none of the {len(outcome.feasible)} designs tried could be solved. "
                "Allow more trials, or narrow the ranges in [vary].",
                path=("vary",),
            )
    return Optimum(scorer, outcome, engine, checked_seed)


def _check_size(study: Study) -> None:
    objectives = len(study.minimize) + len(study.maximize)
    if not objectives:
        raise InputError(
            'no objective. Add [optimize] with, for one, minimize = "mass_g".', path=("optimize",)
        )
    if objectives > MOST_OBJECTIVES:
        raise InputError(
            f"{objectives} objectives; the limit is {MOST_OBJECTIVES}. Make some constraints.",
            path=("optimize",),
        )
    if len(study.vary) > MOST_VARIABLES:
        raise InputError(
            f"[vary] has {len(study.vary)} keys; the limit is {MOST_VARIABLES}.", path=("vary",)
        )


def _with_optuna(
    scorer: Scorer,
    problem: Problem,
    seed: int,
    trials: int | None,
    location: str | os.PathLike[str] | None,
    progress: Progress | None,
) -> Outcome:
    from finwright.search import optuna_engine
    from finwright.search.storage import Storage

    study = scorer.study
    storage = None
    if location is not None:
        name = Path(study.origin).stem or "study"
        storage = Storage(os.fspath(location), name, study.identity())
    negated = [aim.name for aim in scorer.objectives if aim.maximize]
    return optuna_engine.search(
        problem, seed=seed, trials=trials, progress=progress, storage=storage, negated=negated
    )
