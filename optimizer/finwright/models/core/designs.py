"""Solving a batch of designs of one kind."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from finwright.arrays import Array
from finwright.inputs.document import Document
from finwright.models.core.kind import Kind
from finwright.models.core.likely_error import likely_error
from finwright.models.core.part import Fields, Product
from finwright.models.core.section import Log, Section
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import AMBIENT, OUTSIDE, Balance, Network, total
from finwright.models.core.time.estimate import estimate_warm_up
from finwright.models.core.time.keys import read_duration, refuse_mixed_periods
from finwright.models.core.time.layers import in_layers
from finwright.models.core.time.solver import solve_course
from finwright.models.core.tolerances import Spreads, input_uncertainty, tolerances_in
from finwright.models.core.verdict import Verdicts, judge, least_margin
from finwright.physics.constants import ZERO_CELSIUS

_NO_BALANCE = (
    "no temperatures balance this heat, because the design cannot lose that much. Lower the power, "
    "or give it more surface or wider gaps."
)
HOTTEST_PART = 250.0  # °C; solder has melted, and few parts are rated above 200 °C
_OF_PARTS = ("peak_temperature_C", ".junction_temperature_C")
_CONVERTED = ("_mm", "_C", "_cm3", "_g")
_TOTALS = ("heat_W", "convection_W", "radiation_W", "vent_W", "solar_W", "conduction_W")
# These describe the cooling and not a moment, so over time they stay those of the mean power.
_STEADY = (
    "resistance_K_W",
    ".junction_to_ambient_K_W",
    "time_constant_s",
    "electronics_rise_K",
    "solar_rise_K",
)
# Where several parts give the same field, the product has the highest value.
_HIGHEST = ("peak_temperature_C", "richardson")


@dataclass(frozen=True)
class SolvedBatch:
    """The result fields of a batch, with the product and the balance that they come from."""

    fields: Fields
    verdicts: Verdicts
    product: Product
    balance: Balance
    log: Log
    history: Fields | None = None


def solve_designs(
    kind: Kind,
    document: Document,
    spreads: Spreads | None = None,
    *,
    keep_history: bool = False,
    estimate: bool = False,
) -> SolvedBatch:
    """Solve a document whose numbers may be arrays. Raises `Refusal` for designs that fail.

    Only a single design can keep its history. With `estimate`, a warm-up of one duration for all
    designs is left to `estimate_warm_up`. `spreads` are the tolerances of its arrays.
    """
    spreads = tolerances_in(document) | (spreads or {})
    estimate = estimate and ("time", "duration") not in spreads
    solved = _solve_middle(kind, document, keep_history=keep_history, estimate=estimate)
    if not spreads:
        return solved

    def solve_ends(ends: Document) -> Fields:
        return _solve_middle(kind, ends, keep_history=False, estimate=estimate).fields

    ambient = solved.balance.temperatures[AMBIENT] - ZERO_CELSIUS
    of_inputs = input_uncertainty(solve_ends, document, spreads, solved.fields, ambient)
    joined = np.hypot(solved.fields["uncertainty_K"], of_inputs)
    fields = solved.fields | {"uncertainty_K": joined, "input_uncertainty_K": of_inputs}
    verdicts = judge(least_margin(fields), joined, solved.log.caveats)
    return replace(solved, fields=fields, verdicts=verdicts)


def _solve_middle(
    kind: Kind, document: Document, *, keep_history: bool, estimate: bool
) -> SolvedBatch:
    log, history = Log(), None
    root = Section(document, kind.schema, log)
    # Both sides of every np.where are computed; a result that is not finite is refused below.
    with np.errstate(all="ignore"):
        product, network = assemble(kind, root)
        duration = read_duration(root)
        if duration is None and not network.schedules:
            balance = solve_balance(network)
            fields = _fields(root, product, balance)
        elif duration is not None and estimate:
            balance = estimate_warm_up(network, duration.item())
            fields = _fields(root, product, balance)
        else:
            balance = solve_balance(network)
            course = solve_course(balance, duration, keep_history=keep_history)
            fields = _fields(root, product, course.balance) | {"stored_W": course.stored}
            with log.muted():
                fields |= _steady_fields(product, balance)
                if course.history:
                    history = _history(product, *course.history)
            if duration is not None:
                for node, (name, _) in network.limits.items():
                    fields[f"{name}.time_to_limit_s"] = course.crossed[node]
            balance = course.balance
    root.refuse(~np.isfinite(fields["peak_temperature_C"]), lambda _: _NO_BALANCE)
    _warn_if_too_hot(root, fields, balance)
    # Converting from SI leaves dust: a sink of 40 mm must not read 40.00000000000001.
    fields |= {name: v.round(10) for name, v in fields.items() if name.endswith(_CONVERTED)}
    verdicts = judge(least_margin(fields), fields["uncertainty_K"], log.caveats)
    return SolvedBatch(fields, verdicts, product, balance, log, history)


def assemble(kind: Kind, root: Section) -> tuple[Product, Network]:
    """Read the parts and join them into one network. Values that do not fit are refused."""
    product, duration = kind.read(root), read_duration(root)
    network = product.network()
    for part in product:
        part.joined_to(network)
    root.refuse_unread()
    if duration is not None or network.schedules:
        refuse_mixed_periods(root, network.schedules, duration)
        _, capacities = in_layers(network)
        if not capacities:
            raise root.error(
                "nothing in this model stores heat, so it cannot be followed over time. Give a "
                "source a package or foster values, or give a node a heat_capacity.",
                "time",
            )
    return product, network


def _fields(root: Section, product: Product, balance: Balance) -> Fields:
    _refuse_unbalanced(root, product, balance)
    fields = _fields_of_parts(product, balance)
    missing = [rise for part in product if (rise := part.missing_rise(balance)) is not None]
    fields["uncertainty_K"] = likely_error(balance)
    if missing:
        fields["uncertainty_K"] = fields["uncertainty_K"] + reduce(np.maximum, missing)
    fields["input_uncertainty_K"] = np.zeros(1)
    if masses := [mass for part in product if (mass := part.mass()) is not None]:
        fields["mass_g"] = total(masses) * 1e3
    return {name: fields[name] for name in sorted(fields, key=_place_in_a_table)}


def _fields_of_parts(product: Product, balance: Balance) -> Fields:
    fields = _heat_totals(balance)
    for part in product:
        for name, values in part.fields(balance).items():
            if name in _HIGHEST and name in fields:
                values = np.fmax(fields[name], values)
            fields[name] = values
    heat = fields["heat_W"] + fields["solar_W"]
    constant = balance.stored() / heat
    return fields | {"time_constant_s": np.where((heat > 0) & (constant > 0), constant, np.nan)}


def _place_in_a_table(field: str) -> int:
    """Heats come first, then temperatures, then the shape, and then each entry's own fields."""
    if "." in field or field == "time_constant_s":
        return 5
    if field in _TOTALS:
        return 0
    if field == "peak_temperature_C":
        return 1
    if field.endswith(("_C", "_K", "_K_W")):
        return 2
    return 4 if field in ("volume_cm3", "richardson") or field.startswith("fan_") else 3


def _steady_fields(product: Product, steady: Balance) -> Fields:
    """Give the fields of the mean power. They are NaN for a burst that has no steady state."""
    ambient = steady.temperatures[AMBIENT]
    at = {node: np.where(steady.converged, t, ambient) for node, t in steady.temperatures.items()}
    usable = replace(steady, temperatures=at, converged=np.ones(1, bool))
    fields = _fields_of_parts(product, usable).items()
    return {
        name: np.where(steady.converged, v, np.nan) for name, v in fields if name.endswith(_STEADY)
    }


def _history(product: Product, times: Array, along: Balance) -> Fields:
    fields = _fields_of_parts(product, along)
    history = {"time_s": times}
    for name in sorted(fields, key=_place_in_a_table):
        if name.endswith("_C") and np.isfinite(fields[name]).all():
            history[name] = np.broadcast_to(fields[name], times.shape).copy()
    return history


def _refuse_unbalanced(root: Section, product: Product, balance: Balance) -> None:
    if balance.converged.all():
        return
    _refuse_runaway(root, balance)
    for part in product:
        if explanation := part.explain_imbalance(balance):
            root.refuse(~balance.converged, explanation)
    root.refuse(~balance.converged, lambda _: _NO_BALANCE)


def _refuse_runaway(root: Section, balance: Balance) -> None:
    """Refuse the designs whose heat runs away, and name the source that grows fastest."""
    network = balance.network
    slopes = {n: grows.coefficient * network.powers[n] for n, grows in network.feedback.items()}
    fastest = reduce(np.maximum, slopes.values(), np.array([1e-300]))
    for node, slope in slopes.items():
        if (running := ~balance.converged & (slope == fastest)).any():
            root.refuse(running, network.feedback[node].runaway(network))


def _warn_if_too_hot(root: Section, fields: Fields, balance: Balance) -> None:
    """Warn of a result that no part survives, unless the user holds a node that hot."""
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
