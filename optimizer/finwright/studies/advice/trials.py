"""Variants of one model, each given by the values that it changes, solved in few batches."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from finwright.inputs.document import override
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.models.core.change import Values
from finwright.models.core.verdict import FAILS, in_words, least_margin
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.models.watched import watched_or_peak

# To give one of these assumed values changes nothing, so designs with and without share a batch.
_PLAIN_DEFAULTS = ("foot_height", "wall_thickness", "ambient", "interface", "copper_thickness")
_NAMED_DEFAULTS = ("material", "finish")


class Outcome(NamedTuple):
    """One variant. `temperature` is that of the watched field. NaN stands for what it lacks.

    `spare` is its least margin less its likely error or, with no limit, the negative temperature.
    """

    values: Values
    temperature: float = math.nan
    margin: float = math.nan
    error: float = math.nan
    spare: float = -math.inf
    mass: float = math.nan
    verdict: str | None = in_words(FAILS)
    is_past_service_limit: bool = False

    @property
    def is_solved(self) -> bool:
        return self.spare > -math.inf

    @property
    def holds(self) -> bool:
        return self.verdict == "holds"

    @property
    def is_enough(self) -> bool:
        """Whether it holds, or would if it did not rest on a figure that is missing."""
        return self.margin >= self.error and not self.is_past_service_limit

    @property
    def rank(self) -> tuple[int, float]:
        """The less, the better: the lightest that holds, and else the one with most to spare."""
        return (int(not self.holds), self.mass) if self.is_enough else (2, -self.spare)


class Trials:
    """`field` is the temperature to watch. A variant that cannot be solved is no error.

    `same` has values that stand for what the model assumes. A `reserve` [K] counts as the
    least likely error.
    """

    def __init__(
        self, model: Model, field: str, same: Mapping[str, Any] | None = None, reserve: float = 0.0
    ) -> None:
        self.model, self._field, self._reserve = model, field, reserve
        self._same = {**(same or {}), **model.given()}
        self._is_column = cache(self._varies_within_a_batch)
        self._survivors = cache(self._left_by)

    @classmethod
    def of(cls, result: Result, same: Mapping[str, Any] | None = None) -> "Trials":
        """Watch the temperature that has the least margin, or else the hottest one."""
        given = result.model.given()
        is_plain = not any(path.endswith((".sun", ".conductivity")) for path in given)
        names = _PLAIN_DEFAULTS + _NAMED_DEFAULTS * is_plain
        assumed = {p: v for p, v in result.assumed.items() if p.rpartition(".")[2] in names}
        return cls(result.model, watched_or_peak(result)[0].field, assumed | dict(same or {}))

    def is_numeric(self, values: Values) -> bool:
        """Tell whether a variant has the same terms as the model, and so shares its batch."""
        return all(path in self._same and self._is_column(path) for path in values)

    def solve(self, variants: Sequence[Values]) -> list[Outcome]:
        used = {path for values in variants for path in values}
        padding = {p: v for p, v in self._same.items() if p in used and self._is_column(p)}
        batches: dict[frozenset[str], dict[int, Values]] = defaultdict(dict)
        for place, values in enumerate(variants):
            kept = self._survivors(tuple(values))
            padded = {path: v for path, v in padding.items() if path in kept} | values
            batches[frozenset(padded)][place] = padded
        outcomes = [Outcome(values) for values in variants]
        for rows in batches.values():
            if found := self._evaluate(list(rows.values())):
                for place, figures in zip(rows, self._figures(found), strict=True):
                    outcomes[place] = Outcome(variants[place], *figures)
        return outcomes

    def _evaluate(self, rows: list[Values]) -> Evaluation | None:
        columns = {path: _column([row[path] for row in rows]) for path in rows[0]}
        try:
            found = evaluate_columns(self.model.ready_for(columns), columns, len(rows))
        except InputError:
            return None
        return found if self._field in found.fields else None

    def _figures(self, found: Evaluation) -> list[tuple[Any, ...]]:
        fields, nowhere = found.fields, np.zeros(found.size, bool)
        temperature, error = fields[self._field], np.maximum(fields["uncertainty_K"], self._reserve)
        margin = np.broadcast_to(least_margin(fields), found.size)
        spare = np.where(np.isnan(margin), -temperature, margin - error)
        mass = fields.get("mass_g", np.full(found.size, np.nan))
        verdicts = map(in_words, found.verdicts.tolist())
        is_soft = found.warnings.get("material_limit", nowhere)
        is_usable = ~found.failed & ~found.warnings.get("fan_stall", nowhere)
        numbers = (each.tolist() for each in (temperature, margin, error, spare, mass))
        rows = zip(*numbers, verdicts, is_soft.tolist(), strict=True)
        return [row if usable else () for row, usable in zip(rows, is_usable, strict=True)]

    def _varies_within_a_batch(self, path: str) -> bool:
        key = self.model.locate(path).member
        is_number = not isinstance(self._same[path], str)
        return isinstance(key, Key) and (key.tabulated or is_number)

    def _left_by(self, paths: tuple[str, ...]) -> set[str]:
        """Name the values that these keys do not replace, as a count does a spacing."""
        try:
            model = self.model.ready_for(paths)
            changes = dict.fromkeys((model.locate(path).parts for path in paths), 0.0)
        except InputError:
            return set()
        changed = Model(model.kind, override(model.document, model.schema, changes))
        return set(self._same) - (set(self.model.given()) - set(changed.given()))


def _column(cells: list[Any]) -> NDArray[Any]:
    if all(type(cell) in (int, float) for cell in cells):
        return np.array(cells, float)
    return np.fromiter(cells, object, len(cells))


def lightest_that_holds(outcomes: Sequence[Outcome]) -> Outcome | None:
    return min((each for each in outcomes if each.is_solved), key=lambda o: o.rank, default=None)


def least_that_holds(steps: Sequence[Outcome], *, is_sized: bool = True) -> int | None:
    """Give the place of the first step that holds, or else of the best. None if none is solved."""
    solved = [place for place, step in enumerate(steps) if step.is_solved]
    holding = [place for place in solved if steps[place].holds and steps[place].is_enough]
    enough = holding or [place for place in solved if steps[place].is_enough]
    if enough and is_sized:
        return enough[0]
    return max(enough or solved, key=lambda place: steps[place].spare, default=None)
