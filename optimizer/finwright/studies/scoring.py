"""Designs scored against a study's objectives, limits and cases, a batch at a time."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.units import RISE, Quantity, field_quantity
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

Columns = Mapping[str, NDArray[Any]]
_MARGIN = ".margin_K"
_PROBES = (32, 2048)


@dataclass(frozen=True)
class Objective:
    name: str
    quantity: Quantity
    maximize: bool

    @property
    def sign(self) -> int:
        return -1 if self.maximize else 1


@dataclass(frozen=True)
class Assessment:
    """By row. Objectives and violations are those of the worst case, and NaN in a failed row."""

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
    """Making one checks the study's names against the results of a few trial designs."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self._models = study.models()
        aims = (*study.minimize, *study.maximize, *study.constraints)
        self._terms = any("terms." in text.lower() for text in aims)
        self.objectives: list[Objective] = []
        self.constraints: dict[str, Constraint] = {}
        with errors_from(study.origin):
            probes = [self._probe(name, model) for name, model in self._models.items()]
            self._fields = [*dict.fromkeys(name for _, found in probes for name in found.fields)]
            self._read_aims()
            self._refuse_nulls(probes)

    @property
    def doubts(self) -> list[str]:
        return [limit.doubt for limit in self.constraints.values() if limit.doubt]

    def assess(self, columns: Columns, size: int) -> Assessment:
        """Solve each row in every case. The columns are values of the model's keys."""
        evaluations, values, misses = [], [], []
        for model in self._models.values():
            evaluation = evaluate_columns(model, columns, size, terms=self._terms)
            lookup = self._lookup(model, columns, evaluation)
            evaluations.append(evaluation)
            values.append({aim.name: aim.sign * lookup(aim.name) for aim in self.objectives})
            misses.append(self._violations(lookup))
        failed = np.any([evaluation.failed for evaluation in evaluations], axis=0)
        signed, violations = (
            {name: np.array([case[name] for case in cases]) for name in cases[0]}
            for cases in (values, misses)
        )
        case = governing_case(evaluations, list(signed.values()), list(violations.values()))

        def worst(by_case: Array) -> Array:
            return np.where(failed, np.nan, by_case.max(axis=0))

        return Assessment(
            merge_cases(evaluations, case, list(self._models)),
            case,
            {aim.name: aim.sign * worst(signed[aim.name]) for aim in self.objectives},
            {name: worst(by_case) for name, by_case in violations.items()},
        )

    def assess_points(self, points: Sequence[Mapping[str, Any]]) -> Assessment:
        """The same for single designs, each a mapping from path to value."""
        paths = [varied.path for varied in self.study.vary]
        columns = {path: np.array([point[path] for point in points], object) for path in paths}
        return self.assess(columns, len(points))

    def score(self, points: Points) -> Scores:
        """The function that a search minimizes."""
        found = self.assess(points, len(next(iter(points.values()))))
        signed = {aim.name: aim.sign * found.objectives[aim.name] for aim in self.objectives}
        return Scores(signed, found.violations)

    def scale(self, limit: str) -> tuple[float, Quantity] | None:
        """What a violation of 1 amounts to; None for a limit whose violation is a share."""
        if limit in self.constraints:
            return self.constraints[limit].scale
        return (GROSS_MISS_K, RISE) if limit.endswith(".max_temperature") else None

    def result_field(self, path: str) -> str | None:
        """The result field that gives a key's true value, as `fin_spacing_mm` does."""
        place = self.study.model.locate(path)
        if ".".join(place.parts[:-1]) != KINDS[self.study.model.kind].reported:
            return None
        for name in self._fields:
            stem = name.rpartition("_")[0] if field_quantity(name).unit else name
            if stem == place.parts[-1]:
                return name
        return None

    def _probe(self, case: str | None, model: Model) -> tuple[Points, Evaluation]:
        space = Problem([varied.variable for varied in self.study.vary], self.score)
        for count in _PROBES:
            points = space.decode(space.scatter(count, np.random.default_rng(0)))
            evaluation = evaluate_columns(model, points, count, terms=self._terms)
            if evaluation.fields:
                return points, evaluation
        ((reason, _),) = Counter(evaluation.errors().values()).most_common(1)
        where = "" if case is None else f" in case {show(case)}"
        raise InputError(f"no design in [vary] can be solved{where}. For one: {reason}")

    def _read_aims(self) -> None:
        study = self.study
        for way, texts in (("minimize", study.minimize), ("maximize", study.maximize)):
            for text in texts:
                with errors_from(f"optimize.{way}"):
                    named = self._movable(find_name(text, study.model, self._fields))
                    if any(aim.name == named.name for aim in self.objectives):
                        raise InputError(f"{named.name} is an objective twice. Remove one.")
                self.objectives.append(Objective(named.name, named.quantity, way == "maximize"))
        for text in study.constraints:
            with errors_from(f"constraint {show(text)}"):
                parsed = parse_constraint(text, study.model, self._fields)
            self.constraints |= {constraint.text: constraint for constraint in parsed}
        refuse_contradictions(self.constraints.values())
        ones = dict.fromkeys(self._fields, np.ones(1))
        if study.process and not process_violations(PROCESSES[study.process], ones):
            raise InputError(
                f"optimize.process = {study.process!r}: this model has no heat sink for it to "
                "limit. Remove it, and write any limits as constraints."
            )

    def _movable(self, named: Named) -> Named:
        """An objective is a result field or a varied key."""
        if named.name in self._fields or any(v.path == named.name for v in self.study.vary):
            return named
        if field := self.result_field(named.name):
            return replace(named, name=field)
        raise InputError(f"{named.name} is a key that does not vary. Add it to [vary].")

    def _refuse_nulls(self, probes: list[tuple[Points, Evaluation]]) -> None:
        """A limit on what the model never gives would hold in silence."""
        lookups = [
            self._lookup(model, *probe)
            for model, probe in zip(self._models.values(), probes, strict=True)
        ]
        limited = [name for constraint in self.constraints.values() for name in constraint.names]
        for name in [*(aim.name for aim in self.objectives), *limited]:
            if all(np.isnan(lookup(name)).all() for lookup in lookups):
                raise InputError(
                    f"{name} has no value in this model. Name another field, or add to the model "
                    "what this one needs."
                )

    def _lookup(
        self, model: Model, columns: Columns, evaluation: Evaluation
    ) -> Callable[[str], Array]:
        """Values by the name of a field or a key; NaN where there is none."""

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
            limit = f"{field.removesuffix(_MARGIN)}.max_temperature"
            if field.endswith(_MARGIN) and self._is_given(limit):
                violations[limit] = -lookup(field) / GROSS_MISS_K
        if process := self.study.process:
            sizes = {name: lookup(name) for name in self._fields if name.endswith("_mm")}
            for name, violation in process_violations(PROCESSES[process], sizes).items():
                violations[f"{process}: {name}"] = violation
        # A limit on a field that does not apply, such as a bare plate's gap, holds.
        return {name: np.where(np.isnan(miss), -1.0, miss) for name, miss in violations.items()}

    def _is_given(self, path: str) -> bool:
        varied = any(varied.path == path for varied in self.study.vary)
        return varied or any(path in model.given() for model in self._models.values())


def _key_values(model: Model, path: str, columns: Columns) -> Array | float:
    """A key's numbers: from its column, else from the model, else its default."""
    key = model.locate(path).member
    assert isinstance(key, Key)
    cells = columns.get(path)
    if cells is not None and cells.dtype.kind in "iuf":
        return cells.astype(float)
    values = [model.given().get(path, key.default)] if cells is None else cells.tolist()
    return np.array([np.nan if isinstance(value, str) else value for value in values], float)
