"""Which of a study's cases governs each design."""

import numpy as np

from finwright.arrays import Array
from finwright.models.evaluation import Evaluation
from finwright.models.key_columns import Failure, Rows


def governing_case(
    evaluations: list[Evaluation], objectives: list[Array], violations: list[Array]
) -> Rows:
    """Return the index of each design's worst case.

    Each objective, signed to be minimized, and each violation has a row for each case. The first
    of these criteria that differs between the cases decides:

    1. The case cannot be solved.
    2. It has the greatest sum of violations.
    3. It has the worst objective, the first one first.
    4. It is nearest to a limit whose violation depends on the case.
    5. It is the hottest.
    """
    size = evaluations[0].size
    if len(evaluations) == 1:
        return np.zeros(size, np.intp)
    failed = np.array([evaluation.failed for evaluation in evaluations])
    shortfall = np.zeros(failed.shape)
    nearness = np.full(failed.shape, -np.inf)
    for violation in violations:
        shortfall += np.maximum(violation, 0)
        depends_on_case = np.ptp(violation, axis=0) > 0
        nearness = np.where(depends_on_case, np.maximum(nearness, violation), nearness)
    peak = [each.fields.get("peak_temperature_C", np.zeros(size)) for each in evaluations]

    criteria = np.array([failed, shortfall, *objectives, nearness, peak])
    # lexsort takes its last key first, puts the least value first, and keeps the order of equals.
    return np.lexsort(-criteria[::-1], axis=0)[0]


def merge_cases(evaluations: list[Evaluation], case: Rows, names: list[str | None]) -> Evaluation:
    """Join the evaluations of the cases into one, with each row from its governing case."""
    if names == [None]:
        return evaluations[0]
    merged = Evaluation(len(case))
    for place, (name, evaluation) in enumerate(zip(names, evaluations, strict=True)):
        own = case == place
        for field, values in evaluation.fields.items():
            merged.fields[field] = np.where(own, values, merged.fields.get(field, np.nan))
        for code, where in evaluation.warnings.items():
            merged.warnings[code] = (own & where) | merged.warnings.get(code, False)
        merged.verdicts[own] = evaluation.verdicts[own]
        merged.failures += [_in_case(name, failure) for failure in evaluation.failures]
    return merged


def _in_case(name: str | None, failure: Failure) -> Failure:
    return Failure(failure.rows, lambda i: f"case {name}: {failure.message(i)}")
