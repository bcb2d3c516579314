"""The removal test, which shows whether each fitted constant is needed.

A constant is replaced by a neutral value, or tied to a sibling, and the others are fitted again.
Where there are several ways to take it out, the one that does the least harm counts.
"""

import json
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from validation.shared.data import read_rows
from validation.shared.fitting import Fit, Solution, Substitute
from validation.shared.reporting import table

# A constant is needed if its removal makes the left-out errors of a group grow by one of these.
MEAN_LIMIT = 0.001
WORST_LIMIT = 0.01


class Removal(NamedTuple):
    name: str
    substitute: str
    group: str
    """The group of cases whose mean error grows most."""
    mean_growth: float
    worst_growth: float

    @property
    def harm(self) -> float:
        """The growth as a multiple of its limit. The constant is needed if this is 1 or more."""
        return max(self.mean_growth / MEAN_LIMIT, self.worst_growth / WORST_LIMIT)


def left_out_errors(fit: Fit, solution: Solution) -> dict[str, Array]:
    """Return the size of each error, by group, in a fit that leaves the case's family out.

    Each such fit takes the errors as linear in the constants, around the fit of all the cases.
    So it is one linear least-squares problem, and needs no further solve of the model.
    """
    families = np.array([seen.family for seen in fit.observations])
    weights = np.array([seen.weight for seen in fit.observations])
    pull = fit.start_weight * np.eye(len(solution.offsets))
    errors = solution.errors.copy()
    for family in np.unique(families):
        own = families == family
        kept = np.where(own, 0.0, weights)
        jacobian = np.vstack([kept[:, None] * solution.slopes, pull])
        residuals = np.r_[kept * solution.errors, pull @ solution.offsets]
        step = np.linalg.lstsq(jacobian, -residuals, rcond=None)[0]
        errors[own] += solution.slopes[own] @ step
    return fit.by_group(abs(errors))


def compare(
    name: str, substitute: Substitute, before: dict[str, Array], after: dict[str, Array]
) -> Removal:
    means = {group: after[group].mean() - before[group].mean() for group in before}
    worst = max(after[group].max() - before[group].max() for group in before)
    group = max(means, key=means.get)
    return Removal(name, _in_words(substitute), group, round(means[group], 5), round(worst, 5))


def _in_words(substitute: Substitute) -> str:
    if isinstance(substitute, str):
        return f"`{substitute}`"
    return "∞" if np.isinf(substitute) else f"{substitute:g}"


def run(fit: Fit) -> None:
    """Test each constant, and store the results for the report."""
    whole = fit.solve(fit.module.CONSTANTS)
    before, lines = left_out_errors(fit, whole), []
    for name, constant in fit.constants.items():
        ways = []
        for substitute in constant.substitutes:
            without = fit.solve(whole.values, removed={name: substitute})
            ways.append(compare(name, substitute, before, left_out_errors(fit, without)))
        removal = min(ways, key=lambda way: way.harm)
        print(" | ".join(_cells(removal)), flush=True)
        lines.append(json.dumps(removal._asdict()) + "\n")
    (fit.data / "removal.jsonl").write_text("".join(lines))


def stored(fit: Fit) -> list[Removal]:
    return [Removal(**row) for row in read_rows(fit.data / "removal.jsonl")]


def _cells(removal: Removal) -> list[str]:
    return [
        f"`{removal.name}`",
        removal.substitute,
        f"{100 * removal.mean_growth:+.2f} ({removal.group})".replace("-", "−"),
        f"{100 * removal.worst_growth:+.1f}".replace("-", "−"),
        "yes" if removal.harm >= 1 else "no",
    ]


def _subsection(fit: Fit) -> str:
    if not (fit.data / "removal.jsonl").exists():
        command = f"python -m validation {fit.data.parent.name} removal"
        body = f"These {len(fit.constants)} constants have not been tested. `{command}` does that."
    else:
        header = "Constant | Replaced by | Growth of the mean | Growth of the worst | Needed"
        body = table(header, map(_cells, stored(fit)))
    return f"### {fit.title}\n\n{body}"


def section(fits: list[Fit]) -> str:
    tables = "\n\n".join(map(_subsection, fits))
    count = sum(len(fit.constants) for fit in fits)
    return f"""## Whether each constant is needed

The models have {count} fitted constants. In turn, each one is replaced by a neutral value, a
published value or a related constant, and the others of its model are fitted again.
**A constant is needed if the errors on cases left out of the fit then become clearly worse.**
That is so if, in any one group of cases, the mean error grows by {100 * MEAN_LIMIT:g} percentage
points or the worst by {100 * WORST_LIMIT:g}.

Each case is left out in turn, with its near twins. Those many fits are linearized around the fit
of all the cases. The tables give the replacement that does the least harm, and its largest growth
in percentage points. The meaning of each constant is beside its value in the package.

{tables}
"""
