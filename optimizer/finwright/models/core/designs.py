"""Solving a batch of designs of one kind."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from finwright.arrays import Mask
from finwright.inputs.document import Document
from finwright.models.core.kind import Assembly, Fields, Kind
from finwright.models.core.section import Log, Section
from finwright.models.core.steady import solve_balance
from finwright.models.core.terms import OUTSIDE, Balance, total
from finwright.physics.constants import ZERO_CELSIUS

_NO_BALANCE = (
    "no temperatures balance this heat, because the design cannot lose that much. Lower the power, "
    "or give it more surface or wider gaps."
)
HOTTEST_PART = 250.0  # °C; solder has melted, and few parts are rated above 200 °C
_OF_PARTS = ("peak_temperature_C", ".junction_temperature_C")
_CONVERTED = ("_mm", "_C", "_cm3", "_g")


@dataclass(frozen=True)
class SolvedBatch:
    """The result fields of a batch, its balance, and what `Assembly.parts` is for it."""

    fields: Fields
    balance: Balance
    log: Log
    parts: Callable[[Balance], Sequence[object]]


def solve_designs(kind: Kind, document: Document) -> SolvedBatch:
    """Solve a document whose numbers may be arrays. Raises `Refusal` for designs that fail."""
    log = Log()
    root = Section(document, kind.schema, log)
    # Both sides of every np.where are computed; a result that is not finite is refused below.
    with np.errstate(all="ignore"):
        assembly = assemble(kind, root)
        balance = solve_balance(assembly.network)
        if not balance.converged.all():
            _refuse_runaway(root, balance)
            explain = assembly.unbalanced or (lambda _: lambda _: _NO_BALANCE)
            root.refuse(~balance.converged, explain(balance))
        fields = _heat_totals(balance) | assembly.fields(balance)
    root.refuse(~np.isfinite(fields["peak_temperature_C"]), lambda _: _NO_BALANCE)
    _warn_if_too_hot(root, fields, balance)
    # Converting from SI leaves dust: a sink of 40 mm must not read 40.00000000000001.
    fields |= {name: v.round(10) for name, v in fields.items() if name.endswith(_CONVERTED)}
    return SolvedBatch(fields, balance, log, assembly.parts)


def within_limits(fields: Fields) -> Mask:
    """Whether every source keeps its `max_temperature`."""
    holds = np.ones(1, bool)
    for name, values in fields.items():
        if name.endswith(".margin_K"):
            holds = holds & ~(values < 0)
    return holds


def assemble(kind: Kind, root: Section) -> Assembly:
    assembly = kind.build(root)
    root.refuse_unread()
    return assembly


def _refuse_runaway(root: Section, balance: Balance) -> None:
    """The source whose heat grows fastest is named."""
    feedback = balance.network.feedback.values()
    fastest = reduce(np.maximum, [grows.slope for grows in feedback], np.array([1e-300]))
    for grows in feedback:
        if (running := ~balance.converged & (grows.slope == fastest)).any():
            root.refuse(running, grows.runaway(balance.network))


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
