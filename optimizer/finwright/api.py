"""The functions and result classes that `finwright` exports."""

import os
from typing import TYPE_CHECKING

from finwright.models.model import Model, ModelSource, read_model
from finwright.models.result import Result, check_model
from finwright.studies.optimize import run as search
from finwright.studies.optimize.optimum import Optimum
from finwright.studies.study import StudySource, read_study

if TYPE_CHECKING:
    import pandas as pd


def _result_html(result: Result) -> str:
    from finwright.reports.pages.design import result_page
    from finwright.reports.text.display import Display

    return result_page(result, Display()).fragment()


def _optimum_html(optimum: Optimum) -> str:
    from finwright.reports.pages.study import optimum_page
    from finwright.reports.text.display import Display

    return optimum_page(optimum, Display()).fragment()


# The layers that make these results know nothing of pages, so their notebook view is added here.
Result._repr_html_ = _result_html  # type: ignore[attr-defined]
Optimum._repr_html_ = _optimum_html  # type: ignore[attr-defined]


def load_model(source: ModelSource) -> Model:
    """Read and check a model: the path of a TOML file, or a dict of the same shape."""
    model = read_model(source)
    check_model(model)
    return model


def solve(model: ModelSource) -> Result:
    """Find the temperatures, or the heat where a temperature is given."""
    return Result(read_model(model))


def evaluate(model: ModelSource, designs: "pd.DataFrame", *, terms: bool = False) -> "pd.DataFrame":
    """Solve the model once for each row of `designs`, whose columns are dotted paths.

    The result has the same index. An empty cell keeps the model's value, and a bad row gets its
    reason in `error`. `terms` adds the heat of each term.
    """
    from finwright.studies.tables import frames

    return frames.evaluate(read_model(model), designs, terms=terms)


def optimize(
    study: StudySource,
    *,
    engine: str | None = None,
    trials: int | None = None,
    seed: int | None = None,
    storage: str | os.PathLike[str] | None = None,
) -> Optimum:
    """Find the best design of a study, or its Pareto front. The study is a path or a dict.

    The options are those of the command. With no feasible design, the nearest one is returned.
    """
    read = read_study(study)
    return search.optimize(read, engine=engine, trials=trials, seed=seed, storage=storage)


def sweep(study: StudySource) -> "pd.DataFrame":
    """Solve every design of a study's grid: a row for each, with its variables and results.

    `feasible` holds the study's constraints, process and cases.
    """
    from finwright.studies.sweep import IN_MEMORY_LIMIT, Sweep

    return Sweep(read_study(study), IN_MEMORY_LIMIT).table()
