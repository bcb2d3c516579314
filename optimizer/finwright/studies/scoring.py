"""Designs scored against a study's objectives, limits and cases, a batch at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.units import RISE, Quantity, field_quantity
from finwright.models.core.verdict import limits_of
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.key_columns import Rows
from finwright.models.kinds import KINDS
from finwright.models.model import Model, errors_from
from finwright.models.sinks.processes import PROCESSES
from finwright.models.sinks.shapes import process_violations
from finwright.search.problem import Points, Problem, Scores
from finwright.studies.cases import governing_case, merge_cases
from finwright.studies.constraints import (
    GROSS_MISS_K,
    Constraint,
    Named,
    find_name,
    parse_constraint,
    refuse_contradictions,
)
from finwright.studies.study import Study
from finwright.studies.study_keys import errors_at

Columns = Mapping[str, NDArray[Any]]
_PROBE_COUNTS = (32, 2048)  # the second is tried if none of the first can be solved


@dataclass(frozen=True)
class Objective:
    name: str
    quantity: Quantity
    maximize: bool

    @property
    def sign(self) -> int:
        """The factor that turns it into something to minimize."""
        return -1 if self.maximize else 1


@dataclass(frozen=True)
class Assessment:
    """The scores of a batch of designs, with a row for each.

    Objectives and violations are those of the worst case. They are NaN in a row that failed.
    """

    evaluation: Evaluation  # of each row's governing case
    case: Rows  # the place of that case among `Study.models()`
    objectives: dict[str, Array]
    violations: dict[str, Array]  # zero or less holds

    @property
    def feasible(self) -> Mask:
        feasible = ~self.evaluation.failed
        for violation in self.violations.values():
            feasible &= violation <= 0
        return feasible


class Scorer:
    """Scores the designs of one study.

    Making a scorer solves a few trial designs, to check the study's names against their results.
    """

    def __init__(self, study: Study) -> None:
        self.study = study
        self._models = study.models()
        aims = (*study.minimize, *study.maximize, *study.constraints)
        self._needs_terms = any("terms." in text.lower() for text in aims)
        self.objectives: list[Objective] = []
        self.constraints: dict[str, Constraint] = {}
        with errors_from(study.origin):
            probes = [self._probe(name, model) for name, model in self._models.items()]
            self._fields = list(dict.fromkeys(name for _, found in probes for name in found.fields))
            self._read_objectives()
            self._read_constraints()
            self._check_process()
            self._refuse_nulls(probes)

    @property
    def doubts(self) -> list[str]:
        return [limit.doubt for limit in self.constraints.values() if limit.doubt]

    def assess(self, columns: Columns, size: int) -> Assessment:
        """Solve each row in every case. The columns are values of the model's keys."""
        evaluations = []
        # By name, a row for each case. With their signs, higher objectives are always worse.
        signed_by_case: dict[str, list[Array]] = defaultdict(list)
        violations_by_case: dict[str, list[Array]] = defaultdict(list)
        for model in self._models.values():
            evaluation = evaluate_columns(model, columns, size, terms=self._needs_terms)
            evaluations.append(evaluation)
            lookup = self._lookup(model, columns, evaluation)
            for aim in self.objectives:
                signed_by_case[aim.name].append(aim.sign * lookup(aim.name))
            for name, violation in self._violations(lookup).items():
                violations_by_case[name].append(violation)

        case = governing_case(
            evaluations,
            [np.array(rows) for rows in signed_by_case.values()],
            [np.array(rows) for rows in violations_by_case.values()],
        )
        failed = np.any([evaluation.failed for evaluation in evaluations], axis=0)

        def worst(by_case: list[Array]) -> Array:
            return np.where(failed, np.nan, np.max(by_case, axis=0))

        return Assessment(
            merge_cases(evaluations, case, list(self._models)),
            case,
            {aim.name: aim.sign * worst(signed_by_case[aim.name]) for aim in self.objectives},
            {name: worst(by_case) for name, by_case in violations_by_case.items()},
        )

    def assess_points(self, points: Sequence[Mapping[str, Any]]) -> Assessment:
        """Assess single designs, each of which is a mapping from path to value."""
        paths = [varied.path for varied in self.study.vary]
        columns = {path: np.array([point[path] for point in points], object) for path in paths}
        return self.assess(columns, len(points))

    def score(self, points: Points) -> Scores:
        """Score a batch for a search, which minimizes every objective."""
        first_column, *_ = points.values()
        found = self.assess(points, len(first_column))
        signed = {aim.name: aim.sign * found.objectives[aim.name] for aim in self.objectives}
        return Scores(signed, found.violations)

    def scale(self, limit: str) -> tuple[float, Quantity] | None:
        """Return the miss that counts as a violation of 1, or None if violations are shares."""
        if limit in self.constraints:
            return self.constraints[limit].scale
        return (GROSS_MISS_K, RISE) if limit.endswith(".max_temperature") else None

    def result_field(self, path: str) -> str | None:
        """Name the result field that gives a key's true value, as `fin_spacing_mm` does."""
        place = self.study.model.locate(path)
        if ".".join(place.parts[:-1]) != KINDS[self.study.model.kind].reported:
            return None
        for name in self._fields:
            stem = name.rpartition("_")[0] if field_quantity(name).unit else name
            if stem == place.parts[-1]:
                return name
        return None

    def _probe(self, case: str | None, model: Model) -> tuple[Points, Evaluation]:
        """Solve random designs of one case, of which at least one must have a result."""
        space = Problem([varied.variable for varied in self.study.vary], self.score)
        for count in _PROBE_COUNTS:
            points = space.decode(space.scatter(count, np.random.default_rng(0)))
            evaluation = evaluate_columns(model, points, count, terms=self._needs_terms)
            if evaluation.fields:
                return points, evaluation
        reasons = Counter(evaluation.errors().values())
        reason, _ = reasons.most_common()[0]
        where = "" if case is None else f" in case {show(case)}"
        raise InputError(
            f"no design in [vary] can be solved{where}. For one: {reason}", path=("vary",)
        )

    def _read_objectives(self) -> None:
        study = self.study
        for direction, texts in (("minimize", study.minimize), ("maximize", study.maximize)):
            for text in texts:
                with errors_at(("optimize", direction), f"optimize.{direction}"):
                    named = self._as_objective(find_name(text, study.model, self._fields))
                    if any(aim.name == named.name for aim in self.objectives):
                        raise InputError(f"{named.name} is an objective twice. Remove one.")
                maximize = direction == "maximize"
                self.objectives.append(Objective(named.name, named.quantity, maximize))

    def _read_constraints(self) -> None:
        for text in self.study.constraints:
            with errors_at(("optimize", "constraints"), f"constraint {show(text)}"):
                for constraint in parse_constraint(text, self.study.model, self._fields):
                    self.constraints[constraint.text] = constraint
        refuse_contradictions(self.constraints.values())

    def _check_process(self) -> None:
        process = self.study.process
        any_values = dict.fromkeys(self._fields, np.ones(1))
        if process and not process_violations(PROCESSES[process], any_values):
            raise InputError(
                f"optimize.process = {process!r}: this model has no heat sink for it to "
                "limit. Remove it, and write any limits as constraints.",
                path=("optimize", "process"),
            )

    def _as_objective(self, named: Named) -> Named:
        """Check that a name is a result field or a varied key, or can stand for a result field."""
        if named.name in self._fields or self._is_varied(named.name):
            return named
        if field := self.result_field(named.name):
            return replace(named, name=field)
        raise InputError(f"{named.name} is a key that does not vary. Add it to [vary].")

    def _refuse_nulls(self, probes: list[tuple[Points, Evaluation]]) -> None:
        """Refuse a name that never has a value, since a limit on it would hold in silence."""
        lookups = [
            self._lookup(model, points, evaluation)
            for model, (points, evaluation) in zip(self._models.values(), probes, strict=True)
        ]
        names = [aim.name for aim in self.objectives]
        for constraint in self.constraints.values():
            names += constraint.names
        for name in names:
            if all(np.isnan(lookup(name)).all() for lookup in lookups):
                raise InputError(
                    f"{name} has no value in this model. Name another field, or add to the model "
                    "what this one needs.",
                    path=("optimize",),
                )

    def _lookup(
        self, model: Model, columns: Columns, evaluation: Evaluation
    ) -> Callable[[str], Array]:
        """Make a function that gives the values of a field or a key, or NaN where it has none."""

        def lookup(name: str) -> Array:
            field = name if name in self._fields else self.result_field(name)
            if field:
                values = evaluation.fields.get(field, np.nan)
            else:
                values = _key_values(model, name, columns)
            return np.broadcast_to(values, evaluation.size)

        return lookup

    def _violations(self, lookup: Callable[[str], Array]) -> dict[str, Array]:
        violations = {text: limit.violation(lookup) for text, limit in self.constraints.items()}
        for field in self._fields:
            if limit := next(filter(self._is_given, limits_of(field)), None):
                miss = -lookup(field) / GROSS_MISS_K
                violations[limit] = np.fmax(miss, violations.get(limit, np.nan))
        if process := self.study.process:
            sizes = {name: lookup(name) for name in self._fields if name.endswith("_mm")}
            for name, violation in process_violations(PROCESSES[process], sizes).items():
                violations[f"{process}: {name}"] = violation
        # A limit on a field that does not apply, such as a bare plate's gap, holds.
        return {name: np.where(np.isnan(miss), -1.0, miss) for name, miss in violations.items()}

    def _is_given(self, path: str) -> bool:
        in_a_model = (path in model.given() for model in self._models.values())
        return self._is_varied(path) or any(in_a_model)

    def _is_varied(self, path: str) -> bool:
        return any(varied.path == path for varied in self.study.vary)


def _key_values(model: Model, path: str, columns: Columns) -> Array | float:
    """Return a key's numbers from its column, or else from the model, or else its default."""
    key = model.locate(path).member
    assert isinstance(key, Key)
    cells = columns.get(path)
    if cells is not None and cells.dtype.kind in "iuf":
        return cells.astype(float)
    values = [model.given().get(path, key.default)] if cells is None else cells.tolist()
    return np.array([np.nan if isinstance(value, str) else value for value in values], float)
