"""The changes that a solved product's parts offer, and less power, which every product offers."""

from collections.abc import Sequence

import numpy as np

from finwright.inputs.errors import InputError
from finwright.inputs.keys import Points
from finwright.inputs.tolerance import Toleranced
from finwright.inputs.units import CURRENT, POWER
from finwright.models.core import change
from finwright.models.core.change import Change, Situation, Spell, Values, joined, rounded_down
from finwright.models.model import Model
from finwright.models.result import Result, node_temperatures, parts_of, product_of
from finwright.models.watched import watched

_LESS = (*(np.arange(99, 9, -1) / 100).tolist(), *np.geomspace(0.09, 0.001, 16).tolist())
_USUAL_SHARE = 0.8
_HEAT_KEYS = (".power", ".input_power", ".current", ".profile")
_MOST_PROFILES = 12  # each is a batch of its own


def offers_for(
    result: Result, keep: Sequence[str], after: Values | None = None
) -> dict[str, Change]:
    """Give the changes by name, from the simplest. `after` are values that are changed first."""
    try:
        parts = product_of(result.model.with_values(after)) if after else parts_of(result)
    except InputError:
        return {}
    heats = {name: term.heat_W for name, term in result.terms.items()}
    situation = Situation(parts, _at_risk(result), keep, node_temperatures(result), heats)
    with np.errstate(all="ignore"):
        offered = joined(each for part in parts for each in part.changes(situation))
    return {name: offered[name] for name in change.SIMPLEST_FIRST if name in offered.keys() - keep}


def _at_risk(result: Result) -> list[str]:
    """Name the sources that do not hold, or else the one that is nearest to its limit."""
    sources = [each for each in watched(result) if each.field.startswith("sources.")]
    return [s.name for s in [s for s in sources if s.margin < result.uncertainty_K] or sources[:1]]


def less_power(model: Model) -> Change:
    """Its last step is a usual cut, for where no step holds."""
    heat = _heat_values(model)

    def describe(step: Values, spell: Spell) -> str:
        [path, *others] = heat
        if not others and not isinstance(step[path], str):
            what = path.rpartition(".")[2].replace("_", " ")
            return (
                f"Lower the {what} to {spell(step[path], CURRENT if what == 'current' else POWER)}."
            )
        share = _peak(step[path]) / _peak(heat[path])
        share = share**2 if _is_squared(model, path) else share
        return f"Lower all the heat to {100 * share:.2g} % of what it is now."

    steps = with_shares_of_heat(model, _LESS) + with_shares_of_heat(model, [_USUAL_SHARE])
    return Change(change.POWER, steps, describe)


def with_shares_of_heat(model: Model, shares: Sequence[float]) -> list[Values]:
    """Give the values that make the heat of all the sources about these shares of what it is."""
    heat = _heat_values(model)
    if any(isinstance(value, Points) for value in heat.values()):
        shares = shares[:: len(shares) // _MOST_PROFILES + 1]
    exponents = {path: 0.5 if _is_squared(model, path) else 1 for path in heat}
    return [
        {path: _scaled(value, share ** exponents[path]) for path, value in heat.items()}
        for share in shares
        if heat
    ]


def _heat_values(model: Model) -> Values:
    given = model.given().items()
    return {path: v for path, v in given if path.endswith(_HEAT_KEYS) and _peak(v) > 0}


def _is_squared(model: Model, path: str) -> bool:
    return f"{path.removesuffix('.current')}.electrical_resistance" in model.given()


def _peak(value: float | str) -> float:
    return max(power for _, power in value.rows) if isinstance(value, Points) else float(value)


def _scaled(value: float | Points, share: float) -> float | Points:
    if isinstance(value, Points):
        return Points.of([[time, rounded_down(share * power, 3)] for time, power in value.rows])
    scaled = rounded_down(share * value, 3)
    if isinstance(value, Toleranced):
        return Toleranced(scaled, round(scaled * value.spread / value, 9))
    return scaled
