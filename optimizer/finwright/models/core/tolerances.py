"""What the tolerances of a model's numbers do to its temperatures.

Each number is set to both ends of its tolerance, with all others at their middle. All those designs
are solved as one batch. The effects are taken as independent, so they add as a root sum of squares.
"""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from finwright.arrays import Array
from finwright.inputs.document import Document, Parts, leaves
from finwright.inputs.tolerance import Toleranced
from finwright.models.core.part import Fields
from finwright.models.core.section import Choice, Refusal, RowMessage

Spreads = dict[Parts, Array]  # in each key's own unit
_MOST_ROWS = 32768  # of one batch


def tolerances_in(document: Document) -> Spreads:
    values = leaves(document)
    return {parts: np.array([v.spread]) for parts, v in values if isinstance(v, Toleranced)}


def input_uncertainty(
    solve: Callable[[Document], Fields],
    document: Document,
    spreads: Spreads,
    middle: Fields,
    ambient: Array,
) -> Array:
    """Give the uncertainty of the temperature with the least margin [K].

    Another limit counts as far as its own uncertainty is larger than its lead in margin. `middle`
    has the fields of the middle values, and `ambient` is in °C.
    """
    size = max(_length(value) for _, value in leaves(document))
    margins = _margins(middle, middle, ambient)
    squares = dict.fromkeys(margins, np.zeros(1))
    keys, at_once = list(spreads), max(_MOST_ROWS // (2 * size), 1)
    for start in range(0, len(keys), at_once):
        own = {parts: spreads[parts] for parts in keys[start : start + at_once]}
        ends = _solve_ends(solve, document, own, size)
        for name, at_ends in _margins(ends, middle, ambient).items():
            effects = abs(at_ends - margins[name]).mean(axis=1)
            squares[name] = squares[name] + (effects**2).sum(axis=0)
    least = reduce(np.fmin, margins.values())
    beyond_lead = [np.sqrt(squares[name]) - (margins[name] - least) for name in margins]
    return reduce(np.fmax, beyond_lead)


def _margins(fields: Fields, middle: Fields, ambient: Array) -> Fields:
    """Give each limit's margin or, with no limit, the negative of the hottest temperatures."""
    limits = [n for n, v in middle.items() if n.endswith("margin_K") and np.isfinite(v).any()]
    if limits:
        return {name: fields[name] for name in limits}
    if junctions := [name for name in middle if name.endswith(".junction_temperature_C")]:
        return {name: -fields[name] for name in junctions}
    # Where the temperature is held, a change of the heat counts as the rise that it would take.
    peak, held = fields["peak_temperature_C"], middle["peak_temperature_C"]
    gained = np.nan_to_num(fields["heat_W"] / (middle["heat_W"] + 1e-300) - 1)
    return {"peak": np.where(abs(peak - held) < 1e-9, gained * (held - ambient) - held, -peak)}


def _solve_ends(
    solve: Callable[[Document], Fields], document: Document, spreads: Spreads, size: int
) -> Fields:
    """Give the fields by key, by end and by design."""
    shape = len(spreads), 2, size
    ends = _repeated(document, 2 * len(spreads))
    for place, (parts, spread) in enumerate(spreads.items()):
        table = reduce(dict.__getitem__, parts[:-1], ends)
        middle = np.asarray(reduce(dict.__getitem__, parts, document), float)
        values = np.broadcast_to(middle, shape).copy()
        values[place] += np.array([[-1.0], [1.0]]) * spread
        table[parts[-1]] = values.round(12).ravel()
    try:
        fields = solve(ends)
    except Refusal as refusal:
        raise _at_an_end(refusal, list(spreads), shape) from None
    return {name: np.broadcast_to(v, math.prod(shape)).reshape(shape) for name, v in fields.items()}


def _at_an_end(refusal: Refusal, keys: list[Parts], shape: tuple[int, int, int]) -> Refusal:
    """Refuse each design that cannot be solved at the end of one of its tolerances."""
    size = shape[-1]
    refused = np.broadcast_to(refusal.reason.where, math.prod(shape)).reshape(-1, size)
    first_ends = refused.argmax(axis=0)
    rows = (first_ends * size + np.arange(size)).astype(float)

    def message(at: Callable[[Array], float]) -> str:
        row = int(at(rows))
        place, is_upper = divmod(row // size, 2)
        end = f"the {'upper' if is_upper else 'lower'} end of the tolerance"
        return f"at {end} of {'.'.join(keys[place])}: {refusal.reason.about(row)}"

    return Refusal(RowMessage(np.logical_or.reduce(refused), message), keys[first_ends[0] // 2])


def _length(value: Any) -> int:
    return len(value.places) if isinstance(value, Choice) else np.size(value)


def _repeated(value: Any, times: int) -> Any:
    if isinstance(value, dict):
        return {name: _repeated(item, times) for name, item in value.items()}
    if _length(value) == 1:
        return value
    if isinstance(value, Choice):
        return Choice(value.names, np.tile(value.places, times))
    return np.tile(value, times)
