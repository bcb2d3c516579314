"""Whether a study's design holds: in every case, and on the study's limits and the model's."""

import math
from collections.abc import Mapping
from typing import Any

from finwright.inputs.units import RISE
from finwright.models.result import Result
from finwright.reports.text.display import Display
from finwright.reports.text.verdict import Verdict, reservations, status_at, tightest, verdict_on
from finwright.studies.constraints import GROSS_MISS_K
from finwright.studies.scoring import Scorer
from finwright.studies.study import Study

_DOUBTFUL = ("marginal", "uncertain")


def study_verdict(study: Study, variables: Mapping[str, Any], display: Display) -> Verdict:
    """A search ends on its limits, where the model's own error decides whether they hold."""
    scorer = Scorer(study)
    found = scorer.assess_points([dict(variables)])
    if not found.feasible[0]:
        return Verdict("fails", "Fails: no design was found that meets every limit.")
    results = {case: Result(m.with_values(variables)) for case, m in study.models().items()}
    verdict = _worst_case(results, display)
    margins = {
        text: max(-found.violations[text][0] * GROSS_MISS_K, 0.0)
        for text, constraint in scorer.constraints.items()
        if any(name.endswith(("_C", "rise_K")) for name in constraint.names)
    }
    if verdict.status in _DOUBTFUL or not margins:
        return verdict
    limit, result = min(margins, key=margins.__getitem__), [*results.values()][found.case[0]]
    status, doubt = status_at(result, margins[limit]), reservations(result, display)
    if status == verdict.status:
        return verdict
    kept = display.value(margins[limit], RISE)
    return Verdict(status, f"{status.capitalize()}: {limit} is met with a margin of {kept}{doubt}.")


def _worst_case(results: dict[str | None, Result], display: Display) -> Verdict:
    verdicts = {case: verdict_on(result, display) for case, result in results.items()}

    def safety(case: str | None) -> tuple[bool, float, float]:
        limited = tightest(results[case])
        margin = limited.margin if limited else math.inf
        return verdicts[case].status not in _DOUBTFUL, margin, -results[case].peak_temperature_C

    case = min(results, key=safety)
    status, sentence = verdicts[case]
    return Verdict(status, sentence if case is None else f"{sentence[:-1]}, in the case {case}.")
