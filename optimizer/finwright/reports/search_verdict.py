"""Whether an optimum holds: in every case, and on the study's own limits as well as the model's."""

from finwright.inputs.units import RISE
from finwright.models.solution import Solution
from finwright.reports import summary
from finwright.reports.display import Display
from finwright.reports.summary import Verdict
from finwright.studies.constraints import GROSS_MISS_K
from finwright.studies.judge import Judge
from finwright.studies.optimum import Optimum


def optimum_verdict(optimum: Optimum, display: Display) -> Verdict:
    """A search ends on its limits, where the model's own error decides whether they hold."""
    if not optimum.feasible:
        return Verdict("fails", "Fails: no design was found that meets every limit.")

    def risk(case: str | None) -> tuple[bool, float]:
        limited = summary.tightest(results[case])
        marginal = summary.verdict(results[case], display).status == "marginal"
        return marginal, -limited.margin if limited else -float("inf")

    results: dict[str | None, Solution] = dict(optimum.cases.items()) or {None: optimum.result}
    case = max(results, key=risk)
    verdict = summary.verdict(results[case], display)
    if case is not None and verdict.status != "no limit":
        verdict = verdict._replace(sentence=f"{verdict.sentence[:-1]}, in the case {case}.")
    margins = _temperature_margins(optimum)
    if verdict.status == "marginal" or not margins:
        return verdict
    limit, result = min(margins, key=margins.__getitem__), optimum.result
    status, doubt = summary.weigh(margins[limit], result.peak_temperature_C, result, display)
    if status == "holds" and verdict.status == "holds":
        return verdict
    kept = display.value(margins[limit], RISE)
    return Verdict(status, f"{status.capitalize()}: {limit} is kept by {kept}{doubt}.")


def _temperature_margins(optimum: Optimum) -> dict[str, float]:
    """In K, by constraint on a temperature that is solved for."""
    judge = Judge(optimum.study)
    violations = judge.assess_points([optimum.variables]).violations
    return {
        text: max(-violations[text][0] * GROSS_MISS_K, 0.0)
        for text, constraint in judge.constraints.items()
        if any(name.endswith(("_C", "rise_K")) for name in constraint.names)
    }
