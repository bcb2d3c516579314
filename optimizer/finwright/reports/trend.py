"""How a design's result follows one of its keys, and which value of that key is the best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Value
from finwright.inputs.units import POWER, TEMPERATURE, Quantity
from finwright.models.core.verdict import HOLDS
from finwright.models.evaluation import evaluate_columns
from finwright.models.result import Result
from finwright.models.watched import watched_or_peak
from finwright.reports.text import summary, table_fields
from finwright.reports.text.display import Display

_MOST_LINES = 4
_NO_CHANGE = 0.05  # K, or per cent of the heat


@dataclass(frozen=True)
class Trend:
    """Of the values that could be solved. `lines` are by name, the tightest limit first.

    They are temperatures, or the heat of a model whose temperature is given. `merit` is highest at
    the best value. `holds` says where every limit is met by the likely error; None with no limit.
    """

    path: str
    values: list[Value]
    own: Value | None
    quantity: Quantity
    lines: dict[str, Array]
    limits: dict[str, Array]
    error: Array | None
    merit: Array
    holds: Mask | None
    warned: Mask
    left_out: str

    @property
    def is_by_name(self) -> bool:
        return isinstance(self.values[0], str)

    @property
    def best(self) -> int | None:
        """Its place among the values; None where the key changes nothing."""
        return int(self.merit.argmax()) if np.ptp(self.merit) > _NO_CHANGE else None

    @property
    def edges(self) -> dict[str, int]:
        """The places of the "least" and the "most" value that hold, unless the range ends there."""
        if self.holds is None or self.is_by_name or not self.holds.any():
            return {}
        places = np.flatnonzero(self.holds).tolist()
        ends = {"least": (places[0], 0), "most": (places[-1], len(self.values) - 1)}
        return {way: place for way, (place, end) in ends.items() if place != end}

    def value_text(self, place: int, display: Display) -> str:
        value = self.values[place]
        return (
            value
            if isinstance(value, str)
            else display.exact(value, table_fields.quantity(self.path))
        )

    def in_words(self, display: Display) -> str:
        name, line = next(iter(self.lines.items()))
        if (best := self.best) is None:
            said = ["The result does not change with this key."]
        else:
            at_end = not self.is_by_name and best in (0, len(self.values) - 1)
            where = self.value_text(best, display) + ", at the end of this range" * at_end
            reached = display.value(line[best], self.quantity)
            said = [f"The best value is {where}. There, {name} reaches {reached}."]
            said += ["That design has a warning, so read it first."] * bool(self.warned[best])
        if edges := [
            f"the {way} is {self.value_text(at, display)}" for way, at in self.edges.items()
        ]:
            said.append(
                f"Of those that hold with the likely error in reserve, {' and '.join(edges)}."
            )
        elif self.holds is not None and not self.holds.any():
            said.append("No value here holds with the likely error in reserve.")
        return " ".join([*said, self.left_out]).strip()


def trend_of(result: Result, path: str, values: Sequence[Value]) -> Trend:
    cells = np.array(values, object if isinstance(values[0], str) else float)
    found = evaluate_columns(result.model, {path: cells}, len(cells))
    solved, errors = ~found.failed, list(found.errors().values())
    if not solved.any():
        raise InputError(f"No value in this range can be solved. For one: {errors[0]}")
    fields = {name: column[solved] for name, column in found.fields.items()}
    inputs = summary.values(result)
    error: Array | None = fields["uncertainty_K"]
    shown = [each for each in watched_or_peak(result) if each.field in fields]
    lines = {each.name: fields[each.field] for each in shown}
    margins = {e.name: fields[e.margin_field] for e in shown if math.isfinite(e.margin)}
    quantity, holds = TEMPERATURE, None
    if not (lines and _has_power(result)):
        lines, quantity, error = {"the heat": fields["heat_W"]}, POWER, None
        margins, merit = {}, 100 * fields["heat_W"] / (abs(fields["heat_W"]).max() + 1e-300)
    else:
        merit = np.min([*margins.values()] or [-line for line in lines.values()], axis=0)
    if margins and result.verdict != "uncertain":
        holds = found.verdicts[solved] == HOLDS
    lines = dict([*lines.items()][:_MOST_LINES])
    return Trend(
        path,
        [value for value, kept in zip(values, solved, strict=True) if kept],
        inputs.get(path),
        quantity,
        lines,
        {name: lines[name] + margin for name, margin in margins.items() if name in lines},
        error,
        merit,
        holds,
        np.any([found.failed, *found.warnings.values()], axis=0)[solved],
        f"Of {len(cells)} values, {len(errors)} cannot be solved. For one: {errors[0]}"
        if errors
        else "",
    )


def _has_power(result: Result) -> bool:
    given = result.model.given()
    return hasattr(result, "sources") or any(
        path.endswith((".power", ".profile")) for path in given
    )
