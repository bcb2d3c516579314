"""A sink as a SPICE subcircuit, in which volts are °C and amperes are watts.

The base's rise and the spreading resistances between sources depend on the total power and the
ambient alone. They are tabulated by solving the model, and written as sums of ramps, because
SPICE dialects share `max` but no table function.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np

from finwright.arrays import Array
from finwright.inputs.errors import InputError
from finwright.models.evaluation import evaluate_columns
from finwright.models.parts.environment import ENVIRONMENT
from finwright.models.result import Result
from finwright.reports.text import summary

_POWERS = np.geomspace(1e-6, 1e5, 89)  # W; straight lines between these miss by 0.2 %
_RISES = (0.5, 200.0)  # K; the table covers these, and _SHARES of the design power
_SHARES = (0.1, 3.0)
_AMBIENT_STEPS = np.array([-75.0, -50, -25, -10, 0, 10, 25, 50, 75])
_NEGLIGIBLE = 1e-3  # of the base's resistance


@dataclass(frozen=True)
class _Tables:
    """By ambient, then power. `spreading[a, p, i, j]` is the rise under j per watt in i."""

    ambients: Array
    powers: Array
    rise: Array
    spreading: Array


def subcircuit(sink: Result, name: str) -> str:
    """One pin for each source's junction, then ambient. A sink with no sources has its base."""
    if not hasattr(sink, "sources"):
        power = min(abs(sink.heat_W), _POWERS[-1])
        sink = Result(sink.model.with_values({"sources.base.power": power}))
    sources, tables = sink.sources, _tabulate(sink)
    part = re.sub(r"\W|^(?=\d)", "_", name, flags=re.ASCII)
    pins = [f"j{i + 1}" for i in range(len(sources))]
    low, high = tables.ambients[[0, -1]]
    lines = [
        f"* Thermal model of a {_size(sink)} heat sink, from finwright {version('finwright')}.",
        "* Steady state. Volts are degrees Celsius and amperes are watts.",
        "* Drive a current into each junction, and hold the last pin at the ambient.",
        *(f"*   {pin}: {source!a}" for pin, source in zip(pins, sources, strict=True)),
        f"* Tabulated up to {tables.powers[-1]:.3g} W in all, at ambients of {low:g} to {high:g}.",
        *(f"* Warning: {warning.message!a}" for warning in sink.warnings),
        f".subckt {part} {' '.join(pins)} amb",
        *(line for element in _elements(tables) for line in _continued(element)),
        f".ends {part}",
    ]
    return "\n".join(lines) + "\n"


def _size(sink: Result) -> str:
    if summary.is_bought(sink):
        return f"{summary.values(sink)['heatsink.rating']:g} K/W"
    return f"{sink.length_mm:g} x {sink.width_mm:g} x {sink.height_mm:g} mm"


def _tabulate(sink: Result) -> _Tables:
    model, sources, ambient = sink.model, sink.sources, summary.ambient(sink)
    # The circuit around the subcircuit makes the heat, however that follows the temperature.
    model = model.with_values({f"sources.{name}.temperature_coefficient": 0 for name in sources})
    ambients = ambient + _AMBIENT_STEPS
    ambients = ambients[~ENVIRONMENT.key("ambient").refuses(ambients)]

    def solve(ambients: Array, powers: Array, heated: int) -> tuple[Array, Array]:
        """The base's rise, and each junction's above it, with all the power in one source."""
        air, watts = (grid.ravel() for grid in np.meshgrid(ambients, powers, indexing="ij"))
        columns = {f"sources.{s}.power": watts * (i == heated) for i, s in enumerate(sources)}
        fields = evaluate_columns(model, {"environment.ambient": air, **columns}, len(air)).fields
        base = fields["base_temperature_C"]
        above = [fields[f"sources.{s}.junction_temperature_C"] - base for s in sources]
        shape = len(ambients), len(powers)
        return (base - air).reshape(shape), np.stack(above, axis=-1).reshape(*shape, -1)

    powers = np.r_[0.0, _POWERS]
    [rise], _ = solve(np.array([ambient]), powers, 0)
    usual = (rise - rise[0] >= _RISES[0]) & (rise - rise[0] <= _RISES[1])
    near = (powers >= _SHARES[0] * sink.heat_W) & (powers <= _SHARES[1] * sink.heat_W)
    powers = powers[usual | near | (powers == 0)]
    rise, _ = solve(ambients, powers, 0)
    solved = np.isfinite(rise.sum(axis=0))
    if solved.sum() < 3 or not solved[0]:
        raise InputError(f"{model.origin}: it cannot be solved over a range of power. Check it.")
    powers, rise = powers[solved], rise[:, solved]
    # Spreading changes slowly, and costs a solve for each source: a few knots are enough.
    airs, watts = (np.union1d(knots[::3], knots[-1]) for knots in (ambients, powers[1:]))
    above = np.stack([solve(airs, watts, heated)[1] for heated in range(len(sources))], axis=2)
    spreading = above / watts[:, None, None]
    spreading = _resampled(spreading, np.log(watts), np.log(powers.clip(watts[0])), axis=1)
    return _Tables(ambients, powers, rise, _resampled(spreading, airs, ambients, axis=0))


def _resampled(values: Array, knots: Array, at: Array, axis: int) -> Array:
    return np.apply_along_axis(lambda line: np.interp(at, knots, line), axis, values)


def _elements(tables: _Tables) -> Iterator[str]:
    count = tables.spreading.shape[-1]
    heats = [f"i(Vheat{i + 1})" for i in range(count)]
    yield _source("power power 0", f"{' + '.join(heats)}")
    yield _source("held held 0", f"min(max(v(power),0),{tables.powers[-1]:.9g})")
    yield _source(
        "air air 0", f"min(max(v(amb),{tables.ambients[0]:.9g}),{tables.ambients[-1]:.9g})"
    )
    for i, own in enumerate(np.eye(len(tables.ambients))):
        yield _source(f"weight{i} weight{i} 0", f"{_ramps('v(air)', tables.ambients, own)}")
    yield _table("rise", "v(power)", tables.powers, tables.rise)
    mean, drifts = _drifts(tables)
    for m, (table, _) in enumerate(drifts):
        yield _table(f"drift{m}", "v(held)", tables.powers, table)
    for j in range(count):
        rises = ["v(rise)", _weighted(mean[:, j], heats)]
        rises += [f"v(drift{m})*({_weighted(p[:, j], heats)})" for m, (_, p) in enumerate(drifts)]
        yield f"Vheat{j + 1} j{j + 1} n{j + 1} 0"
        yield f"Bjunction{j + 1} n{j + 1} amb V={' + '.join(rises)}"


def _drifts(tables: _Tables) -> tuple[Array, list[tuple[Array, Array]]]:
    """Spreading as its mean plus a few tables times fixed patterns, not a table for each pair."""
    *grid, count, _ = tables.spreading.shape
    mean = tables.spreading.mean(axis=(0, 1))
    left = (tables.spreading - mean).reshape(-1, count * count)
    tolerance = _NEGLIGIBLE * abs(np.diff(tables.rise) / np.diff(tables.powers)).min()
    drifts = []
    for pattern in np.linalg.svd(left, full_matrices=False).Vh:
        if abs(left).max() <= tolerance:
            break
        table = left @ pattern
        left = left - np.outer(table, pattern)
        drifts.append((table.reshape(grid), pattern.reshape(count, count)))
    return mean, drifts


def _table(node: str, power: str, powers: Array, values: Array) -> str:
    rows = (f"v(weight{i})*({_ramps(power, powers, row)})" for i, row in enumerate(values))
    return _source(f"{node} {node} 0", f"{' + '.join(rows)}")


def _source(name_and_nodes: str, voltage: str) -> str:
    """PSpice, LTspice and ngspice share this form. A `B` line is a transistor in PSpice."""
    return f"E{name_and_nodes} VALUE={{{voltage}}}"


def _ramps(x: str, knots: Array, values: Array) -> str:
    """Straight lines through the knots, carried on past both ends."""
    bends = np.diff(np.diff(values) / np.diff(knots), prepend=0.0)
    ramps = [f"({x}{-knots[0]:+.9g})", *(f"max({x}{-knot:+.9g},0)" for knot in knots[1:-1])]
    return f"{values[0]:.9g} + {_weighted(bends, ramps)}".removeprefix("0 + ")


def _weighted(factors: Array, terms: Iterable[str]) -> str:
    pairs = zip(factors, terms, strict=True)
    return " + ".join(f"({factor:.9g})*{term}" for factor, term in pairs if factor) or "0"


def _continued(element: str) -> list[str]:
    return textwrap.wrap(
        element, 100, subsequent_indent="+ ", break_long_words=False, break_on_hyphens=False
    )
