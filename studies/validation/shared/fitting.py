"""Fit a model's constants to simulations, cross-validate them, and write them into the package."""

import json
import subprocess
import sys
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

from finwright.arrays import Array

Values = Mapping[str, float]
# What stands in for a constant that is taken out: a number, or the name of another constant.
Substitute = float | str
_STEP = 1e-3  # of the finite differences; it is well clear of the solver's own tolerance


@dataclass(frozen=True)
class Constant:
    start: float
    """A round value from theory, or an order of magnitude. The fit is pulled weakly towards it."""
    meaning: str
    """One line, which is written above the value in the package."""
    substitutes: tuple[Substitute, ...]
    """The ways in which the removal test takes the constant out of the model."""
    is_share: bool = False
    """A share stays below 1. Every constant stays above 0."""

    def value(self, offset: float) -> float:
        """Return the value at this offset from the start. The fit varies the offsets freely."""
        if self.is_share:
            return float(expit(logit(self.start) + offset))
        return float(self.start * np.exp(offset))

    def offset(self, value: float) -> float:
        if self.is_share:
            return float(logit(value) - logit(self.start))
        return float(np.log(value / self.start))


class Observation(NamedTuple):
    """One simulated figure that the model is compared with."""

    case: str
    family: str
    """Near twins share a family, and leave a fit together."""
    group: str
    """Where the removal test counts the error. It is empty for a figure that only steers a fit."""
    weight: float = 1.0


class Solution(NamedTuple):
    values: dict[str, float]
    offsets: Array
    errors: Array
    slopes: Array
    """The derivative of each error by each offset."""


class Fit(ABC):
    """The constants of one subject, and the simulations that they are fitted to."""

    title: str
    module: ModuleType
    """The module of the package that holds `CONSTANTS`."""
    data: Path
    constants: dict[str, Constant]
    fold_count = 10
    start_weight = 0.03
    """How firmly a constant is held near its start where the cases say little about it."""
    tolerance = 5e-3
    """The fit ends when a step lowers the sum of squares by less than this share."""

    @property
    @abstractmethod
    def observations(self) -> list[Observation]: ...

    @abstractmethod
    def errors(self) -> Array:
        """Return the relative error of each observation, with the constants now in use."""

    def errors_of_each(self, sets: list[Values]) -> Array:
        """Return one row of `errors` for each of these sets of constants."""
        rows = []
        for values in sets:
            with self.using(values):
                rows.append(self.errors())
        return np.array(rows)

    @property
    def families(self) -> dict[str, str]:
        """The family of each case that the folds leave out, by its id."""
        return {seen.case: seen.family for seen in self.observations if seen.weight}

    def by_group(self, errors: Array) -> dict[str, Array]:
        groups = np.array([seen.group for seen in self.observations])
        return {str(name): errors[groups == name] for name in np.unique(groups) if name}

    def ranges(self) -> dict[str, Any]:
        """Return the module's other values that describe what was simulated, by name."""
        return {}

    def likely_errors(self) -> dict[str, Any]:
        """Return the module's values that size the likely error. This uses the stored folds."""
        return {}

    def using(self, values: Values) -> AbstractContextManager[Any]:
        """Make the package use these constants inside a `with` block."""
        return patch.dict(self.module.CONSTANTS, values)

    def constants_without(self, case_id: str) -> Values:
        """Return constants that were fitted without this case."""
        return self._folds.get(case_id, self.module.CONSTANTS)

    @cached_property
    def _folds(self) -> dict[str, Values]:
        folds = json.loads((self.data / "folds.json").read_text())
        return {case_id: fold["constants"] for fold in folds for case_id in fold["left_out"]}

    def store_folds(self, whole: Values) -> None:
        """Fit the constants again without each fold, starting from those of all the cases."""
        sizes = Counter(self.families.values())
        largest_first = [family for family, _ in sizes.most_common()]
        lines = []
        for fold in range(self.fold_count):
            families = largest_first[fold :: self.fold_count]
            cases = [case for case, family in self.families.items() if family in families]
            values = rounded(self.solve(whole, left_out=families).values)
            lines.append(json.dumps({"left_out": cases, "constants": values}))
        (self.data / "folds.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
        vars(self).pop("_folds", None)

    def solve(
        self,
        first: Values,
        left_out: Collection[str] = (),
        removed: Mapping[str, Substitute] | None = None,
    ) -> Solution:
        """Return the best constants, searching from `first`, without the families `left_out`."""
        weights = np.array([seen.weight for seen in self.observations])
        weights[[seen.family in left_out for seen in self.observations]] = 0
        removed = removed or {}
        free = {name: item for name, item in self.constants.items() if name not in removed}

        def values_at(offsets: Array) -> dict[str, float]:
            values = {name: free[name].value(x) for name, x in zip(free, offsets, strict=True)}
            for name, substitute in removed.items():
                if isinstance(substitute, str):
                    values[name] = values[substitute]
                else:  # some constants are divisors, so zero and infinity are only approached
                    values[name] = float(np.clip(substitute, 1e-18, 1e6))
            return values

        @cache
        def errors_at(*offsets: float) -> Array:
            with self.using(values_at(np.array(offsets))):
                return self.errors()

        def slopes_at(offsets: Array) -> Array:
            moved = [values_at(offsets + step) for step in _STEP * np.eye(len(offsets))]
            here = errors_at(*offsets)
            return (self.errors_of_each(moved).reshape(len(offsets), len(here)) - here).T / _STEP

        def residuals(offsets: Array) -> Array:
            return np.r_[weights * errors_at(*offsets), self.start_weight * offsets]

        def jacobian(offsets: Array) -> Array:
            pull = self.start_weight * np.eye(len(offsets))
            return np.vstack([weights[:, None] * slopes_at(offsets), pull])

        start = [item.offset(first.get(name, item.start)) for name, item in free.items()]
        best = np.zeros(0)  # if the only constant is removed
        if free:
            best = least_squares(residuals, start, jacobian, ftol=self.tolerance).x
        return Solution(values_at(best), best, errors_at(*best), slopes_at(best))


def rounded(values: Values) -> dict[str, float]:
    return {name: float(f"{value:.4g}") for name, value in values.items()}


def refit(fit: Fit) -> None:
    """Fit the constants, starting from those in the package, and write all that follows."""
    values = rounded(fit.solve(fit.module.CONSTANTS).values)
    fit.module.CONSTANTS.clear()
    fit.module.CONSTANTS.update(values)
    if fit.fold_count:
        fit.store_folds(values)
    vars(fit.module).update(fit.ranges())
    calibrate(fit)
    for group, errors in fit.by_group(fit.errors()).items():
        print(f"{fit.title}, {group}: mean {abs(errors).mean():.1%}, worst {abs(errors).max():.1%}")


def calibrate(fit: Fit) -> None:
    """Size the likely error from the cases left out of the fit, and write it."""
    found = fit.likely_errors()
    vars(fit.module).update(found)
    write_module(fit)
    for name, value in found.items():
        print(f"{fit.title}: {name} = {value}")


_COMMENTS = {
    "ERROR": "The share that sizes the likely error. It covers nine in ten left-out cases.",
    "ERRORS": "The shares that size the likely error. They cover nine in ten left-out cases.",
    "SIMULATED": "The sets of walls that were simulated, by the side of the sink that faces up.",
    "RANGES": "The lowest and the highest value of each quantity that the simulations support.",
}


def write_module(fit: Fit) -> None:
    """Write the module's present values into its file, each constant below its meaning."""
    module = fit.module
    command = f"python -m validation {fit.data.parent.name} fit"
    lines = [f'"""{fit.title}: the fitted constants.\n\n`{command}` writes this file.\n"""\n']
    lines.append("CONSTANTS = {")
    for name, constant in fit.constants.items():
        lines += [f"# {constant.meaning}", f"{name!r}: {module.CONSTANTS[name]!r},"]
    lines.append("}")
    for name, comment in _COMMENTS.items():
        if hasattr(module, name):
            lines += [f"# {comment}", f"{name} = {_literal(getattr(module, name))}"]
    Path(module.__file__).write_text("\n".join(lines) + "\n", encoding="utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", module.__file__], check=True)


def _literal(value: Any) -> str:
    """Return Python source. The last comma makes the formatter put each item on its own line."""
    if isinstance(value, dict):
        return "{" + "".join(f"{key!r}: {_literal(item)}," for key, item in value.items()) + "}"
    return repr(value)
