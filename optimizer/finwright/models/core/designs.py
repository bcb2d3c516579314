"""Solving a batch of designs of one kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from finwright.arrays import Array, Mask
from finwright.inputs.document import Document
from finwright.inputs.errors import InputError
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Log, Section
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import AMBIENT, OUTSIDE, Balance, total
from finwright.models.core.time.keys import read_duration, refuse_mixed_periods
from finwright.models.core.time.layers import in_layers
from finwright.models.core.time.solver import solve_course
from finwright.physics.constants import ZERO_CELSIUS

_NO_BALANCE = (
    "no temperatures balance this heat, because the design cannot lose that much. Lower the power, "
    "or give it more surface or wider gaps."
)
HOTTEST_PART = 250.0  # °C; solder has melted, and few parts are rated above 200 °C
_OF_PARTS = ("peak_temperature_C", ".junction_temperature_C")
_CONVERTED = ("_mm", "_C", "_cm3", "_g")


# These describe the cooling and not a moment, so over time they stay those of the mean power.
_STEADY = (
    "resistance_K_W",
    ".junction_to_ambient_K_W",
    "time_constant_s",
    "electronics_rise_K",
    "solar_rise_K",
)


@dataclass(frozen=True)
class SolvedBatch:
    """The result fields of a batch, its balance, and what `Assembly.parts` is for it."""

    fields: Fields
    balance: Balance
    log: Log
    parts: Callable[[Balance], Sequence[object]]
    history: Fields | None = None


def solve_designs(kind: Kind, document: Document, *, keep_history: bool = False) -> SolvedBatch:
    """Solve a document whose numbers may be arrays. Raises `Refusal` for designs that fail.

    Only a single design can keep its history.
    """
    log, history = Log(), None
    root = Section(document, kind.schema, log)
    # Both sides of every np.where are computed; a result that is not finite is refused below.
    with np.errstate(all="ignore"):
        assembly, duration = assemble(kind, root)
        balance = solve_balance(assembly.network)
        if duration is None and not assembly.network.schedules:
            fields = _fields(root, assembly, balance)
        else:
            course = solve_course(balance, duration, keep_history=keep_history)
            fields = _fields(root, assembly, course.balance) | {"stored_W": course.stored}
            with log.muted():
                fields |= _steady_fields(root, assembly, balance)
                history = _history(assembly, *course.history) if course.history else None
            for node, (name, _) in assembly.network.limits.items() if duration is not None else ():
                fields[f"{name}.time_to_limit_s"] = course.crossed[node]
            balance = course.balance
    root.refuse(~np.isfinite(fields["peak_temperature_C"]), lambda _: _NO_BALANCE)
    _warn_if_too_hot(root, fields, balance)
    # Converting from SI leaves dust: a sink of 40 mm must not read 40.00000000000001.
    fields |= {name: v.round(10) for name, v in fields.items() if name.endswith(_CONVERTED)}
    return SolvedBatch(fields, balance, log, assembly.parts, history)


def within_limits(fields: Fields) -> Mask:
    """Whether every source keeps its `max_temperature`."""
    holds = np.ones(1, bool)
    for name, values in fields.items():
        if name.endswith(".margin_K"):
            holds = holds & ~(values < 0)
    return holds


def assemble(kind: Kind, root: Section) -> tuple[Assembly, Array | None]:
    """And the duration, if there is one."""
    assembly, duration = kind.build(root), read_duration(root)
    root.refuse_unread()
    network = assembly.network
    if duration is not None or network.schedules:
        refuse_mixed_periods(root, network.schedules, duration)
        if not in_layers(network)[1]:
            raise InputError(
                "nothing in this model stores heat, so it cannot be followed over time. Give it a "
                f"{'package or foster values' if kind.name == 'part' else 'heat_capacity'}."
            )
    return assembly, duration


def _fields(root: Section, assembly: Assembly, balance: Balance) -> Fields:
    if not balance.converged.all():
        _refuse_runaway(root, balance)
        explain = assembly.unbalanced or (lambda _: lambda _: _NO_BALANCE)
        root.refuse(~balance.converged, explain(balance))
    fields = _heat_totals(balance) | assembly.fields(balance)
    heat = fields["heat_W"] + fields["solar_W"]
    if balance.network.feedback and "uncertainty_K" in fields:
        fields["uncertainty_K"] = fields["uncertainty_K"] * _gain(balance, heat)
    constant = balance.stored() / heat
    return fields | {"time_constant_s": np.where((heat > 0) & (constant > 0), constant, np.nan)}


def _gain(balance: Balance, heat: Array) -> Array:
    """Heat that grows with temperature enlarges any error, by as much as it has grown itself."""
    network, ambient = balance.network, balance.temperatures[AMBIENT]
    grown = total(
        [
            balance.power(node) - network.powers[node] * np.maximum(grows.factor(ambient), 0.1)
            for node, grows in network.feedback.items()
        ]
    )
    return np.where(heat > 0, np.maximum(heat / (heat - grown), 1), 1)


def _steady_fields(root: Section, assembly: Assembly, steady: Balance) -> Fields:
    """A burst may have no steady state."""
    ambient = steady.temperatures[AMBIENT]
    at = {node: np.where(steady.converged, t, ambient) for node, t in steady.temperatures.items()}
    usable = replace(steady, temperatures=at, converged=np.ones(1, bool))
    fields = _fields(root, assembly, usable).items()
    return {
        name: np.where(steady.converged, v, np.nan) for name, v in fields if name.endswith(_STEADY)
    }


def _history(assembly: Assembly, times: Array, along: Balance) -> Fields:
    fields = assembly.fields(along).items()
    found = {
        name: v + 0 * times for name, v in fields if name.endswith("_C") and np.isfinite(v).all()
    }
    return {"time_s": times, **found}


def _refuse_runaway(root: Section, balance: Balance) -> None:
    """The source whose heat grows fastest is named."""
    network = balance.network
    slopes = {n: grows.coefficient * network.powers[n] for n, grows in network.feedback.items()}
    fastest = reduce(np.maximum, slopes.values(), np.array([1e-300]))
    for node, slope in slopes.items():
        if (running := ~balance.converged & (slope == fastest)).any():
            root.refuse(running, network.feedback[node].runaway(network))


def _warn_if_too_hot(root: Section, fields: Fields, balance: Balance) -> None:
    """Where the model itself holds a node that hot, the user knows."""
    hottest = reduce(np.maximum, [v for name, v in fields.items() if name.endswith(_OF_PARTS)])
    held = reduce(np.maximum, balance.network.fixed.values()) - ZERO_CELSIUS
    root.warn(
        "very_hot",
        (hottest > HOTTEST_PART) & (held < HOTTEST_PART),
        lambda at: (
            f"The result reaches {at(hottest):,.0f} °C, which no ordinary part survives. "
            "Check the power and the resistances, and whether a heat path is missing."
        ),
    )


def _heat_totals(balance: Balance) -> Fields:
    network = balance.network
    held = [balance.supplied(node) for node in network.fixed if node not in OUTSIDE]
    return {
        "heat_W": total([*map(balance.power, network.powers), *held]),
        "convection_W": balance.received(OUTSIDE, "convection"),
        "radiation_W": balance.received(OUTSIDE, "radiation"),
        "vent_W": balance.received(OUTSIDE, "vent"),
        "solar_W": total(list(network.sunlight.values())),
    }
