"""Many variants of one model, solved as arrays."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.arrays import Mask
from finwright.inputs.document import Parts, override
from finwright.inputs.errors import InputError
from finwright.models.core.designs import SolvedBatch, solve_designs
from finwright.models.core.part import Fields
from finwright.models.core.section import Choice, Refusal
from finwright.models.core.tolerances import Spreads
from finwright.models.core.verdict import NO_LIMIT, Verdicts, within_limits
from finwright.models.key_columns import (
    EMPTY,
    FIRST_TEXT,
    NUMBER,
    Column,
    Failure,
    Rows,
    read_column,
)
from finwright.models.kinds import KINDS
from finwright.models.model import Model

Filled = dict[str, list[tuple[slice | Rows, int]]]  # by field, the rows with a value and how many
# It solves the model with these changes and tolerances, stores these rows, and names the fields.
Solve = Callable[[dict[Parts, Any], Spreads, slice | Rows], list[str]]
CHUNK = 16384  # rows at once: enough to hide the cost of each call, few enough to stay in cache


@dataclass
class Evaluation:
    """Results by row. A failed row has NaN in every field; with no good row there are no fields."""

    size: int
    fields: Fields = field(default_factory=dict)
    warnings: dict[str, Mask] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    verdicts: Verdicts = field(init=False)

    def __post_init__(self) -> None:
        self.verdicts = np.full(self.size, NO_LIMIT, np.int8)

    @property
    def failed(self) -> Mask:
        failed = np.zeros(self.size, bool)
        for failure in self.failures:
            failed[failure.rows] = True
        return failed

    @property
    def feasible(self) -> Mask:
        """Solved, with every source within its limit."""
        return ~self.failed & within_limits(self.fields)

    def errors(self) -> dict[int, str]:
        """The reason of each failed row; the first, where it has several."""
        return {
            row: failure.message(i)
            for failure in reversed(self.failures)
            for i, row in enumerate(failure.rows.tolist())
        }


def evaluate_columns(
    model: Model,
    columns: Mapping[str, NDArray[Any]],
    size: int,
    *,
    terms: bool = False,
    estimate: bool = False,
) -> Evaluation:
    """Solve `model` with each row's values put in, by dotted path.

    A cell is a bare number, or anything that a file may hold. An empty one (None, NaN or blank)
    keeps the model's value. A bad cell fails its row; a bad path raises `InputError`.
    `terms` adds the fields `terms.NAME.heat_W`. For `estimate`, see `solve_designs`.
    """
    result = Evaluation(size)
    read: dict[Parts, Column] = {}
    filled: Filled = defaultdict(list)
    for path, cells in columns.items():
        for column in read_column(model.locate(path), np.asarray(cells), result.failures):
            if read.setdefault(column.parts, column) is not column:
                raise InputError(
                    f"{'.'.join(column.parts)} is given twice. Remove one.", path=column.parts
                )

    def solve(changes: dict[Parts, Any], spreads: Spreads, at: slice | Rows) -> list[str]:
        document = override(model.document, model.schema, changes)
        solved = solve_designs(KINDS[model.kind], document, spreads, estimate=estimate)
        return _store(solved, at, result, terms)

    for rows in _alike(list(read.values()), np.flatnonzero(~result.failed)):
        for start in range(0, len(rows), CHUNK):
            _solve_rows(solve, list(read.values()), rows[start : start + CHUNK], result, filled)
    for name, places in filled.items():
        if sum(count for _, count in places) < size:
            empty = np.ones(size, bool)
            for at, _ in places:
                empty[at] = False
            result.fields[name][empty] = np.nan
    return result


def _alike(columns: list[Column], rows: Rows) -> Iterator[Rows]:
    """Groups of rows with the same terms: the same empty cells, and the same deciding names."""
    mixed = [i for i, column in enumerate(columns) if column.forms is not None]
    if not mixed:
        yield rows
        return
    forms = columns[mixed[0]].forms
    assert forms is not None
    forms = np.minimum(forms[rows], FIRST_TEXT) if columns[mixed[0]].tabulated else forms[rows]
    for form in np.flatnonzero(np.bincount(forms)):
        yield from _alike(columns[mixed[0] + 1 :], rows[forms == form])


def _solve_rows(
    solve: Solve, columns: list[Column], rows: Rows, result: Evaluation, filled: Filled
) -> None:
    while len(rows):
        # A slice spares the copies that a list of rows would cost.
        at = slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] == len(rows) - 1 else rows
        changes: dict[Parts, Any] = {}
        spreads: Spreads = {}
        for column in columns:
            form = NUMBER if column.forms is None else column.forms[rows[0]]
            if form == NUMBER:
                changes[column.parts] = column.numbers[at]
                if column.spreads is not None:
                    spreads[column.parts] = column.spreads[at]
            elif form != EMPTY and column.tabulated and column.forms is not None:
                changes[column.parts] = Choice(column.texts, column.forms[at] - FIRST_TEXT)
            elif form != EMPTY:
                changes[column.parts] = column.texts[form - FIRST_TEXT]
        try:
            for name in solve(changes, spreads, at):
                filled[name].append((at, len(rows)))
            return
        except Refusal as refusal:
            refused = np.broadcast_to(refusal.reason.where, rows.shape)
            result.failures.append(_failure(refusal, rows, np.flatnonzero(refused)))
            rows = rows[~refused]
        except InputError as error:
            reasons = [str(error)] * len(rows)
            result.failures.append(Failure(rows, reasons.__getitem__))
            return


def _failure(refusal: Refusal, rows: Rows, refused: Rows) -> Failure:
    reason = refusal.reason
    return Failure(rows[refused], lambda i: reason.about(int(refused[i])))


def _store(solved: SolvedBatch, at: slice | Rows, result: Evaluation, terms: bool) -> list[str]:
    """Put a batch into these rows of the result, and return the names of its fields."""
    listed = {term.name for term in solved.balance.network.terms if terms}
    heats = solved.balance.heat.items()
    fields = solved.fields | {f"terms.{name}.heat_W": q for name, q in heats if name in listed}
    # One block, because the system maps a large allocation in far fewer page faults.
    new = [name for name in fields if name not in result.fields]
    result.fields.update(zip(new, np.empty((len(new), result.size)), strict=True))
    for name, values in fields.items():
        result.fields[name][at] = values
    result.verdicts[at] = solved.verdicts
    for code, reason in solved.log.warnings:
        if code not in result.warnings:
            result.warnings[code] = np.zeros(result.size, bool)
        result.warnings[code][at] |= reason.where
    return list(fields)
