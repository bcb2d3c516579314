"""Which of a study's cases governs each design."""

import numpy as np

from finwright.arrays import Array
from finwright.models.evaluation import Evaluation
from finwright.models.key_columns import Failure, Rows


def governing_case(evaluations: list[Evaluation], signed: list[Array], misses: list[Array]) -> Rows:
    """By row, the case that fails or misses most; else that with the worst objective; else that
    nearest a limit which differs between cases; else the hottest."""
    size = evaluations[0].size
    if len(evaluations) == 1:
        return np.zeros(size, np.intp)
    none = np.zeros((len(evaluations), size))
    failed = np.array([evaluation.failed for evaluation in evaluations])
    shortfall = sum((np.maximum(miss, 0) for miss in misses), none)
    differing = [np.where(np.ptp(miss, axis=0) > 0, miss, -np.inf) for miss in misses]
    nearest = np.max([none - np.inf, *differing], axis=0)
    hottest = np.array([e.fields.get("peak_temperature_C", none[0]) for e in evaluations])
    # lexsort takes its last key first, and keeps the order of equals.
    ranks = np.array([hottest, nearest, *reversed(signed), shortfall, failed])
    return np.lexsort(-ranks, axis=0)[0]


def merge_cases(evaluations: list[Evaluation], case: Rows, names: list[str | None]) -> Evaluation:
    """Each row from its own case."""
    if names == [None]:
        return evaluations[0]
    merged = Evaluation(len(case))
    for place, (name, evaluation) in enumerate(zip(names, evaluations, strict=True)):
        own = case == place
        for field, values in evaluation.fields.items():
            merged.fields[field] = np.where(own, values, merged.fields.get(field, np.nan))
        for code, where in evaluation.warnings.items():
            merged.warnings[code] = (own & where) | merged.warnings.get(code, False)
        merged.failures += [_in_case(name, failure) for failure in evaluation.failures]
    return merged


def _in_case(name: str | None, failure: Failure) -> Failure:
    return Failure(failure.rows, lambda i: f"case {name}: {failure.message(i)}")
