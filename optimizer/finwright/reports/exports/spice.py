"""A sink as a SPICE subcircuit, in which volts are °C and amperes are watts.

It has the nodes of the model. What depends on temperature is tabulated, and written as sums of
ramps, because SPICE dialects share `max` but no table function.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator
from importlib.metadata import version

import numpy as np

from finwright.arrays import Array
from finwright.inputs.document import Parts, override
from finwright.models.core.designs import assemble
from finwright.models.core.section import Log, Section
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import AMBIENT, OUTSIDE, Contacts, Network, State, Term, total
from finwright.models.core.time.lag import LAGS, Lag
from finwright.models.core.time.layers import in_layers
from finwright.models.kinds import KINDS
from finwright.models.model import Model
from finwright.models.parts.environment import ENVIRONMENT
from finwright.models.result import Result
from finwright.reports.text import summary

# K above the ambient; straight lines between these miss by 0.2 %.
_RISES = np.r_[
    -np.geomspace(40, 0.5, 10), 0, np.geomspace(0.05, 1, 8)[:-1], np.geomspace(1, 500, 32)
]
_AMBIENT_STEPS = np.array([-75.0, -50, -25, -10, 0, 10, 25, 50, 75])
_NEGLIGIBLE = 1e-3  # of the sink's resistance
_SHORT = 1e-5  # K/W


def subcircuit(sink: Result, name: str) -> str:
    """One pin for each source's junction, then ambient. A sink with no sources has its base."""
    if not hasattr(sink, "sources"):
        sink = Result(sink.model.with_values({"sources.base.power": min(abs(sink.heat_W), 1e5)}))
    ambients = summary.ambient(sink) + _AMBIENT_STEPS
    ambients = ambients[~ENVIRONMENT.key("ambient").refuses(ambients)]
    part = re.sub(r"\W|^(?=\d)", "_", name, flags=re.ASCII)
    pins = [f"j{i + 1}" for i in range(len(sink.sources))]
    with np.errstate(all="ignore"):
        elements = list(_Circuit(sink.model, ambients, pins).elements())
    lines = [
        f"* Thermal model of a {_size(sink)} heat sink, from finwright {version('finwright')}.",
        "* Volts are degrees Celsius, amperes are watts, and farads are joules per kelvin.",
        "* Drive a current into each junction, and hold the last pin at the ambient.",
        *(f"*   {pin}: {source!a}" for pin, source in zip(pins, sink.sources, strict=True)),
        f"* Tabulated up to a rise of {_RISES[-1]:g} K, at ambients of {ambients[0]:g} to "
        f"{ambients[-1]:g}.",
        *(f"* Warning: {warning.message!a}" for warning in sink.warnings),
        f".subckt {part} {' '.join(pins)} amb",
        *(line for element in elements for line in _continued(element)),
        f".ends {part}",
    ]
    return "\n".join(lines) + "\n"


def _size(sink: Result) -> str:
    if summary.is_bought(sink):
        return f"{summary.values(sink)['heatsink.rating']:g} K/W"
    return f"{sink.length_mm:g} x {sink.width_mm:g} x {sink.height_mm:g} mm"


def _network(model: Model, ambient: Array | None = None) -> Network:
    changes: dict[Parts, Array] = {} if ambient is None else {("environment", "ambient"): ambient}
    document = override(model.document, model.schema, changes)
    _, network = assemble(KINDS[model.kind], Section(document, model.schema, Log()))
    return network


class _Circuit:
    """Each term of a sink depends on one temperature: that of the node which loses its heat."""

    def __init__(self, model: Model, ambients: Array, pins: list[str]) -> None:
        self._ambients, self._own = ambients, _network(model)
        air, rises = (grid.ravel() for grid in np.meshgrid(ambients, _RISES, indexing="ij"))
        self._grid = grid = _network(model, air)
        self._terms, self._capacities = in_layers(grid)
        ends = (node for t in self._terms for node in (t.source, t.target))
        inner = [node for node in dict.fromkeys(ends) if node not in OUTSIDE]
        self._names = {node: f"n{at}" for at, node in enumerate(inner)}
        self._names |= dict(zip(grid.powers, pins, strict=True))
        self._state = State(
            dict.fromkeys(self._names, grid.fixed[AMBIENT] + rises) | dict(grid.fixed)
        )
        self._surface = next(term.source for term in grid.terms if term.target in OUTSIDE)

    def elements(self) -> Iterator[str]:
        network, names, steady = self._own, self._names, solve_balance(self._own)
        low, high = self._ambients[[0, -1]]
        yield _source("Eair air 0", f"min(max(v(amb),{low:.9g}),{high:.9g})")
        for i, own in enumerate(np.eye(len(self._ambients))):
            yield _source(f"Eweight{i} weight{i} 0", _ramps("v(air)", self._ambients, own))
        yield _source(
            "Eheld held 0", f"min(max(v({names[self._surface]},amb),{_RISES[0]:g}),{_RISES[-1]:g})"
        )
        for node, capacity in self._capacities.items():
            if capacity[0] > 0:
                yield f"C{names[node]} {names[node]} amb {capacity[0]:.9g}"
        leaving = [term for term in self._grid.terms if term.target in OUTSIDE]
        for node in dict.fromkeys(term.source for term in leaving):
            heat = total([self._heat(term) for term in leaving if term.source == node])
            heat, name = heat - self._grid.sunlight.get(node, 0.0), names[node]
            yield _source(f"Gloss{name} {name} amb", self._table(f"v({name},amb)", heat))
        for at, term in enumerate(term for term in self._terms if term.target not in OUTSIDE):
            ends, values = (names[term.source], names[term.target]), term.conductance(self._state)
            if np.ptp(1 / values) <= _SHORT:
                yield f"R{at} {' '.join(ends)} {max(1 / values[0], _SHORT):.9g}"
            else:
                yield _source(
                    f"G{at} {' '.join(ends)}",
                    f"v({','.join(ends)})*({self._table('v(held)', values)})",
                )
        for own_contacts, contacts in zip(network.contacts, self._grid.contacts, strict=True):
            yield from self._spreading(contacts, Lag(own_contacts, steady))

    def _heat(self, term: Term) -> Array:
        state = self._state
        return term.conductance(state) * (state[term.source] - state[term.target])

    def _spreading(self, contacts: Contacts, lag: Lag) -> Iterator[str]:
        """The lags of the design's own steady state, and how that changes with the temperature."""
        count, plate = len(contacts.nodes), self._names[contacts.plate]
        heats = [f"i(Vheat{i})" for i in range(count)]
        resistances, offsets, _ = contacts.spread(self._state, [np.ones(1)] * count, 0)
        cooling = total(
            [t.conductance(self._state) for t in self._grid.terms if t.target in OUTSIDE]
        )
        changes = resistances - (lag.at_once + lag.weights.sum(axis=0))
        drifts = _drifts(changes, _NEGLIGIBLE / cooling.max())
        for m, (table, _) in enumerate(drifts):
            yield _source(f"Edrift{m} drift{m} 0", self._table("v(held)", table))
        for i, heat in enumerate(heats):
            for k, seconds in enumerate(LAGS):
                yield _source(f"Glag{i}_{k} 0 lag{i}_{k}", heat)
                yield from (
                    f"Rlag{i}_{k} lag{i}_{k} 0 1",
                    f"Clag{i}_{k} lag{i}_{k} 0 {seconds:.9g}",
                )
        behind = [f"v(lag{i}_{k})" for k in range(len(LAGS)) for i in range(count)]
        slow = behind[-4 * count : -3 * count]  # cooling matters only once the heat has spread
        for j, node in enumerate(contacts.nodes):
            rises = [
                _weighted(lag.at_once[0, :, j], heats),
                _weighted(lag.weights[:, 0, :, j].ravel(), behind),
            ]
            rises += [
                f"v(drift{m})*({_weighted(p[:, j], slow)})" for m, (_, p) in enumerate(drifts)
            ]
            if offsets[j].any():  # the hot end of a ducted sink
                rises.append(self._table("v(held)", offsets[j]))
            yield f"Vheat{j} {self._names[node]} in{j} 0"
            yield _source(f"Econtact{j} in{j} {plate}", " + ".join(rises))

    def _table(self, rise: str, values: Array) -> str:
        rows = np.broadcast_to(values, len(self._ambients) * len(_RISES)).reshape(-1, len(_RISES))
        # The weights are zero in a simulator's first iteration, in which a node must not float.
        usual = rows[len(rows) // 2]
        changes = (
            f"v(weight{i})*({_ramps(rise, _RISES, row - usual)})"
            for i, row in enumerate(rows)
            if (row != usual).any()
        )
        return " + ".join([_ramps(rise, _RISES, usual), *changes])


def _drifts(changes: Array, tolerance: float) -> list[tuple[Array, Array]]:
    """A few tables times fixed patterns, and not a table for each pair of contacts."""
    left, drifts = changes.reshape(len(changes), -1), []
    for pattern in np.linalg.svd(left, full_matrices=False).Vh:
        if abs(left).max() <= tolerance:
            break
        table = left @ pattern
        left = left - np.outer(table, pattern)
        drifts.append((table, pattern.reshape(changes.shape[1:])))
    return drifts


def _source(name_and_nodes: str, value: str) -> str:
    """PSpice, LTspice and ngspice share this form. A `B` line is a transistor in PSpice."""
    return f"{name_and_nodes} VALUE={{{value}}}"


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
