"""The removal test, which shows whether each fitted constant is needed.

A constant is replaced by a neutral value, or tied to a sibling, and the others are fitted again.
Where there are several ways to take it out, the one that does the least harm counts.
"""

import json
from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from validation.shared.data import read_rows
from validation.shared.fitting import Fit, Substitute, Values
from validation.shared.reporting import table

# The criterion. A constant is needed if its removal reaches one of these limits.
MEAN_LIMIT = 0.001  # the growth of the mean error of any one group of cases
WORST_LIMIT = 0.01  # the growth of the worst error of any one group of cases
MOVE_LIMIT = 0.02  # the change in the rise of any ordinary design


class Removal(NamedTuple):
    name: str
    substitute: str
    group: str
    """The group of cases whose mean error grows most."""
    mean_growth: float
    worst_growth: float
    move: float

    @property
    def harm(self) -> float:
        """This is 1 or more if the criterion is met."""
        shares = self.mean_growth / MEAN_LIMIT, self.worst_growth / WORST_LIMIT
        return max(*shares, self.move / MOVE_LIMIT)


class RemovalTest:
    def __init__(self, fit: Fit) -> None:
        self._fit, self._designs = fit, fit.ordinary_designs()
        self._rises = self._designs.rises()
        # Both sides of the comparison get one more fit, so that neither gains from it alone.
        self._whole = fit.solve(fit.module.CONSTANTS)
        self._errors = self._errors_with(self._whole)

    def least_harmful(self, name: str) -> Removal:
        removals = [self.remove(name, way) for way in self._fit.constants[name].substitutes]
        return min(removals, key=lambda removal: removal.harm)

    def remove(self, name: str, substitute: Substitute) -> Removal:
        values = self._fit.solve(self._whole, removed={name: substitute})
        before, after = self._errors, self._errors_with(values)
        means = {group: after[group].mean() - before[group].mean() for group in before}
        worst = max(after[group].max() - before[group].max() for group in before)
        with self._fit.using(values):
            move = abs(self._designs.rises() / self._rises - 1).max()
        group = max(means, key=means.get)
        figures = (round(float(figure), 5) for figure in (means[group], worst, move))
        return Removal(name, _in_words(substitute), group, *figures)

    def _errors_with(self, values: Values) -> dict[str, Array]:
        with self._fit.using(values):
            return {group: abs(errors) for group, errors in self._fit.group_errors().items()}


def _in_words(substitute: Substitute) -> str:
    if isinstance(substitute, str):
        return f"`{substitute}`"
    return "∞" if np.isinf(substitute) else f"{substitute:g}"


def verdict(fit: Fit, removal: Removal) -> str:
    if removal.mean_growth >= MEAN_LIMIT or removal.worst_growth >= WORST_LIMIT:
        return "the errors"
    if removal.move >= MOVE_LIMIT:
        return "ordinary designs"
    return fit.constants[removal.name].upholds or "nothing"


def run(fit: Fit) -> None:
    """Test each constant, and store the results for the report."""
    test, lines = RemovalTest(fit), []
    for name in fit.constants:
        removal = test.least_harmful(name)
        print(" | ".join(_cells(fit, removal)), flush=True)
        lines.append(json.dumps(removal._asdict()) + "\n")
    (fit.data / "removal.jsonl").write_text("".join(lines))


def stored(fit: Fit) -> list[Removal]:
    return [Removal(**row) for row in read_rows(fit.data / "removal.jsonl")]


def _cells(fit: Fit, removal: Removal) -> list[str]:
    return [
        f"`{removal.name}`",
        removal.substitute,
        f"{100 * removal.mean_growth:+.2f} ({removal.group})",
        f"{100 * removal.worst_growth:+.1f}",
        f"{100 * removal.move:.1f} %",
        verdict(fit, removal),
    ]


def section(fits: list[Fit]) -> str:
    header = "Constant | Replaced by | Mean error | Worst error | Largest move | Needed for"
    tables = "\n\n".join(
        f"### {fit.title}\n\n{table(header, (_cells(fit, removal) for removal in stored(fit)))}"
        for fit in fits
    )
    return f"""## Whether each constant is needed

The models have {sum(len(fit.constants) for fit in fits)} fitted constants. Each one is taken out in
turn, and the others of its model are fitted again. It is replaced by a neutral or a published
value, or by a sibling. The tables show the replacement that does the least harm. A constant is
needed if one of these is true without it:

- The mean error of one group of cases grows by {100 * MEAN_LIMIT:g} percentage points or more.
- The worst error of one group grows by {100 * WORST_LIMIT:g} percentage point or more.
- The rise of an ordinary design moves by {100 * MOVE_LIMIT:g} % or more. About 300 random designs
  are solved, and some are outside the simulated range. This shows that the constant changes
  results. It does not show that those results are right.
- The model breaks a physical law or limit.

The errors are given as their growth in percentage points, in the group where it is largest. They
are not cross-validated, which favours keeping a constant. The meaning of each constant is beside
its value in the package.

{tables}
"""
