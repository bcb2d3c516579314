"""Fit a model's constants to simulations, cross-validate them, and write them into the package."""

import json
import subprocess
import sys
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

from finwright.arrays import Array, Mask
from validation.shared.designs import Designs

Values = Mapping[str, float]
# What stands in for a constant that is taken out: a number, or the name of another constant.
Substitute = float | str
_STEP = 1e-4  # of the finite differences; it is well clear of the solver's own tolerance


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
    upholds: str = ""
    """The law or limit that needs the constant, whatever the removal test finds."""

    def value(self, offset: float) -> float:
        """Return the value at this offset from the start. The fit varies the offsets freely."""
        if self.is_share:
            return float(expit(logit(self.start) + offset))
        return float(self.start * np.exp(offset))

    def offset(self, value: float) -> float:
        if self.is_share:
            return float(logit(value) - logit(self.start))
        return float(np.log(value / self.start))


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
    def families(self) -> dict[str, str]:
        """The family of each case, by its id. The cases of a family leave a fit together."""

    @abstractmethod
    def residuals(self, used: Mask) -> Array:
        """Return what the fit makes small, for these cases and the constants now in use."""

    @abstractmethod
    def group_errors(self) -> dict[str, Array]:
        """Return the relative errors of each group of cases, with the constants now in use."""

    @abstractmethod
    def ordinary_designs(self) -> Designs:
        """Return random designs that use the constants, also outside the simulated range."""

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
        rank = {family: place for place, (family, _) in enumerate(sizes.most_common())}
        ids = np.array(list(self.families))
        fold_of = np.array([rank[family] % self.fold_count for family in self.families.values()])
        lines = []
        for fold in range(self.fold_count):
            values = rounded(self.solve(whole, used=fold_of != fold))
            lines.append(
                json.dumps({"left_out": ids[fold_of == fold].tolist(), "constants": values})
            )
        (self.data / "folds.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
        vars(self).pop("_folds", None)

    def solve(
        self,
        first: Values,
        used: Mask | None = None,
        removed: Mapping[str, Substitute] | None = None,
    ) -> dict[str, float]:
        """Return the constants that fit the `used` cases best, searching from `first`."""
        cases = np.ones(len(self.families), bool) if used is None else used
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

        def residuals(offsets: Array) -> Array:
            with self.using(values_at(offsets)):
                return np.r_[self.residuals(cases), self.start_weight * offsets]

        def jacobian(offsets: Array) -> Array:
            here = residuals(offsets)
            moved = [residuals(offsets + step) for step in _STEP * np.eye(len(offsets))]
            return (np.array(moved) - here).T / _STEP

        offsets = [item.offset(first.get(name, item.start)) for name, item in free.items()]
        return values_at(least_squares(residuals, offsets, jacobian, ftol=self.tolerance).x)


def rounded(values: Values) -> dict[str, float]:
    return {name: float(f"{value:.4g}") for name, value in values.items()}


def refit(fit: Fit) -> None:
    """Fit the constants, starting from those in the package, and write all that follows."""
    values = rounded(fit.solve(fit.module.CONSTANTS))
    fit.module.CONSTANTS.clear()
    fit.module.CONSTANTS.update(values)
    if fit.fold_count:
        fit.store_folds(values)
    vars(fit.module).update(fit.ranges())
    calibrate(fit)
    for group, errors in fit.group_errors().items():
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
