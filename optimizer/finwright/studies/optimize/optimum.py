"""What a search found. Whatever costs more solving is worked out when it is first asked for."""

from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from finwright.inputs.keys import Value
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.models.sinks.processes import PROCESSES
from finwright.search.history import Outcome
from finwright.search.problem import Continuous
from finwright.studies.optimize import explain
from finwright.studies.scoring import Assessment, Scorer

if TYPE_CHECKING:
    import pandas as pd


class Design:
    """One design of a study.

    `variables` are bare numbers and names by dotted path. `objectives` are by name, each from its
    worst case. `case` names the governing case, or is None; `model` and `result` are that case's.
    """

    def __init__(
        self, scorer: Scorer, variables: dict[str, Value], found: Assessment, row: int
    ) -> None:
        self.study = scorer.study
        self.variables = variables
        self.feasible = bool(found.feasible[row])
        self.objectives = {name: float(values[row]) for name, values in found.objectives.items()}
        self.case = list(self.study.cases)[found.case[row]] if self.study.cases else None

    @cached_property
    def model(self) -> Model:
        return self.study.models()[self.case].with_values(self.variables)

    @cached_property
    def result(self) -> Result:
        return Result(self.model)

    def to_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "variables": dict(self.variables),
            "objectives": dict(self.objectives),
            "case": self.case,
            "result": self.result.to_dict(),
        }

    def __repr__(self) -> str:
        aims = ", ".join(f"{name} = {value:.5g}" for name, value in self.objectives.items())
        return f"<{'feasible' if self.feasible else 'infeasible'} design: {aims}>"


class Optimum(Design):
    """The best design of a study, or the knee of its front, or the design nearest to feasible.

    Attributes
    ----------
    feasible : bool
        Whether it meets every limit in every case.
    variables : dict
        The varied keys by dotted path. Numbers are in mm, °C, W and K/W.
    objectives : dict
        Their values in the worst case. A result field's name ends with its unit.
    case : str or None
        The worst case, to which `model` and `result` belong.
    model : Model
    result : Result
    front : list
        The Pareto designs, from the best in the first objective. Each has the attributes above.
        It is empty with one objective, or if nothing is feasible.
    knee : int or None
        This design's place in `front`.
    """

    def __init__(self, scorer: Scorer, outcome: Outcome, engine: str, seed: int) -> None:
        assert outcome.best is not None
        self._scorer = scorer
        self._outcome = outcome
        self.engine = engine
        self.seed = seed
        self.interrupted = outcome.interrupted
        self.trial_count = len(outcome.feasible)
        self.maximized = [aim.name for aim in scorer.objectives if aim.maximize]
        rows = outcome.front.tolist() or [outcome.best]
        points = _with_true_gaps(scorer, [outcome.point(row) for row in rows])
        found = scorer.assess_points(points)
        best = rows.index(outcome.best)
        super().__init__(scorer, points[best], found, best)
        self.front = [Design(scorer, points[i], found, i) for i in range(len(outcome.front))]
        self.knee = best if self.front else None

    @cached_property
    def cases(self) -> dict[str, Result]:
        """This design in each case."""
        models = self.study.models()
        return {name: Result(models[name].with_values(self.variables)) for name in self.study.cases}

    @cached_property
    def trials(self) -> "pd.DataFrame":
        """A row for each design tried, in order: its variables, then its results as in `evaluate`.

        With cases there is a column `case`; with a front, `front` and `knee` mark its rows.
        """
        import pandas as pd

        from finwright.studies.tables.frames import assessment_table, with_columns

        outcome = self._outcome
        rows = np.arange(self.trial_count)
        found = self._scorer.assess(outcome.points, len(rows))
        table = pd.concat(
            [pd.DataFrame(outcome.points), assessment_table(self.study, found)], axis=1
        )
        if self.front:
            table = with_columns(
                table, front=np.isin(rows, outcome.front), knee=rows == outcome.best
            )
        return table

    @cached_property
    def binding(self) -> list[explain.Limit]:
        """The limits and bounds that hold a feasible design back, the costliest first."""
        return self._explained(explain.binding) if self.feasible else []

    @cached_property
    def conflicts(self) -> list[explain.Limit]:
        """The limits and bounds that cannot all hold, if no design is feasible."""
        return [] if self.feasible else self._explained(explain.conflicts)

    def _explained(
        self, how: Callable[[Scorer, Outcome], list[explain.Limit]]
    ) -> list[explain.Limit]:
        """Run an explanation's searches. Ctrl-C keeps the design, and drops the explanation."""
        try:
            return [] if self.interrupted else how(self._scorer, self._outcome)
        except KeyboardInterrupt:
            self.interrupted = True
            return []

    @cached_property
    def sensitivity(self) -> list[explain.Move]:
        """What changes as each variable alone moves."""
        return explain.sensitivity(self._scorer, self.variables)

    @cached_property
    def notes(self) -> list[str]:
        """What the study's own limits do not say, and its author should know."""
        notes = [*self.study.notes, *self._scorer.doubts]
        for name, values in self._outcome.objectives.items():
            solved = values[np.isfinite(values)]
            if len(solved) > 1 and np.allclose(solved, solved[0], rtol=1e-9, atol=0):
                notes.append(f"{name} is the same for every design tried, so it had no effect.")
        if self._outcome.stale:
            notes.append(
                f"This release scores {self._outcome.stale:,} of the stored trials differently. "
                "The answer uses its scores, while Optuna's tools show the stored ones. "
                "Allow more trials to update the answer."
            )
        study = self.study
        given = self.result.assumed | self.model.given()
        if study.process and (material := given.get("heatsink.material")):
            usual = PROCESSES[study.process].materials
            if material not in usual:
                notes.append(
                    f"{material} is not usual for {study.process}; {', '.join(usual)} are."
                )
        if self.feasible and study.cases and explain.fails_without_cases(study, self.variables):
            notes.append(
                "The design holds in every case, but not in the model's own conditions. "
                "To require that too, add an empty case, [cases.nominal]."
            )
        return notes

    def to_dict(self) -> dict[str, Any]:
        """The object that `optimize --json` prints."""
        answer = super().to_dict() | {
            "cases": {name: result.to_dict() for name, result in self.cases.items()},
            "binding": [asdict(limit) for limit in self.binding],
            "conflicts": [asdict(limit) for limit in self.conflicts],
            "sensitivity": [asdict(move) for move in self.sensitivity],
            "notes": self.notes,
            "engine": self.engine,
            "seed": self.seed,
            "trial_count": self.trial_count,
            "interrupted": self.interrupted,
        }
        if len(self.objectives) > 1:
            answer["front"] = [
                design.to_dict() | {"knee": index == self.knee}
                for index, design in enumerate(self.front)
            ]
        return answer


def _with_true_gaps(scorer: Scorer, points: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Replace each asked spacing by the gap that the design has, if it stays the same design.

    Many asked spacings give the same number of fins or boards, and so the same design.
    """
    points = list(points)
    for varied in scorer.study.vary:
        variable = varied.variable
        field = scorer.result_field(varied.path)
        if not (field and isinstance(variable, Continuous) and varied.path.endswith("spacing")):
            continue
        as_asked = scorer.assess_points(points)
        gaps = as_asked.evaluation.fields[field].tolist()
        with_gaps = [point | {varied.path: gap} for point, gap in zip(points, gaps, strict=True)]
        as_built = scorer.assess_points(with_gaps)
        is_same = as_built.feasible == as_asked.feasible
        for name, values in as_asked.objectives.items():
            is_same &= np.isclose(as_built.objectives[name], values, rtol=1e-12, atol=0)
        for row, gap in enumerate(gaps):
            if is_same[row] and variable.low <= gap <= variable.high:
                points[row] = with_gaps[row]
    return points
