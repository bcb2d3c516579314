"""What there is to say about an optimization, for the terminal and the page alike."""

import numpy as np

from finwright.inputs import units
from finwright.inputs.keys import Value
from finwright.inputs.units import RISE, TEMPERATURE, Quantity, field_quantity
from finwright.reports.text import summary
from finwright.reports.text.display import Display, count
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import verdict_on
from finwright.studies.optimize.explain import Limit
from finwright.studies.optimize.optimum import Optimum

_FRONT_ROWS = 9
_BY_UNIT = {q.unit: q for q in units.QUANTITIES}


def headline(optimum: Optimum, display: Display) -> str:
    aims = ", ".join(
        f"{name} {display.value(value, _quantity(optimum, name))}"
        for name, value in optimum.objectives.items()
    )
    case = "" if optimum.case is None else f" The worst case is {optimum.case}."
    tried = f"{count(optimum.trial_count, 'design')} tried"
    stopped = "Stopped early. " if optimum.interrupted else ""
    if not optimum.feasible:
        return f"{stopped}None of {tried} meets every limit. The nearest has {aims}.{case}"
    if optimum.front:
        front = f"The Pareto front has {len(optimum.front)} of the {tried}"
        return f"{stopped}{front}. Its knee has {aims}.{case}"
    return f"{stopped}The best of {tried} has {aims}.{case}"


def variable_rows(optimum: Optimum, display: Display) -> list[Row]:
    return [(path, _shown(optimum, path, v, display)) for path, v in optimum.variables.items()]


def case_rows(optimum: Optimum, display: Display) -> list[Row]:
    """The design in each case. No status: that is the study's, whose limits may be tighter."""
    said = {name: verdict_on(result, display) for name, result in optimum.cases.items()}
    return [
        (name, sentence.removeprefix(f"{status.capitalize()}: "))
        for name, (status, sentence) in said.items()
    ]


def limit_rows(optimum: Optimum, display: Display) -> list[Row]:
    """A header, then the limits that bind or conflict."""
    if not optimum.feasible:
        rows = [
            (
                limit.name,
                "not enough by itself" if limit.relax_by is None else _relief(limit, display),
            )
            for limit in optimum.conflicts
        ]
        return (
            [("Conflicting limit", "Relax it by this much to get a design"), *rows] if rows else []
        )
    first = next(iter(optimum.objectives))
    quantity = _difference(_quantity(optimum, first))
    gains = [
        (
            limit.name,
            _relief(limit, display),
            _amount(limit.gain, quantity, display) if limit.gain else "none by itself",
        )
        for limit in optimum.binding
    ]
    return [("Active limit", "If relaxed by", "Improvement"), *gains] if gains else []


def move_rows(optimum: Optimum, display: Display) -> list[Row]:
    """A header, then what each variable alone changes."""
    if not optimum.sensitivity:
        return []
    quantities = {n: _difference(_quantity(optimum, n)) for n in optimum.sensitivity[0].changes}
    rows = [
        (
            f"{move.variable} = {_shown(optimum, move.variable, move.value, display)}",
            *(_amount(move.changes[name], q, display, "+") for name, q in quantities.items()),
            "no" if move.breaks else "yes",
        )
        for move in optimum.sensitivity
    ]
    return [("If only this is changed", *map(_heading, quantities), "Feasible"), *rows]


def front_rows(optimum: Optimum, display: Display) -> list[Row]:
    """A header, then designs from end to end of the front, and its knee."""
    if optimum.knee is None:
        return []
    rows: list[Row] = [
        (*map(_heading, optimum.objectives), ", ".join(map(_last, optimum.variables)))
    ]
    for place in front_places(optimum):
        design = optimum.front[place]
        aims = (_shown(optimum, name, value, display) for name, value in design.objectives.items())
        values = ", ".join(
            _shown(optimum, path, v, display) for path, v in design.variables.items()
        )
        rows.append((*aims, f"{values} (knee)" if place == optimum.knee else values))
    return rows


def front_places(optimum: Optimum) -> list[int]:
    """A few designs from end to end of the front, and its knee."""
    places = np.linspace(0, len(optimum.front) - 1, _FRONT_ROWS).round().astype(int).tolist()
    return [] if optimum.knee is None else sorted({*places, optimum.knee})


def _quantity(optimum: Optimum, name: str) -> Quantity:
    varied = {varied.path: varied.quantity for varied in optimum.study.vary}
    return varied.get(name) or field_quantity(name)


def _difference(quantity: Quantity) -> Quantity:
    return RISE if quantity is TEMPERATURE else quantity


def _shown(optimum: Optimum, name: str, value: Value, display: Display) -> str:
    return display.cell(value, _quantity(optimum, name))


def _amount(change: float, quantity: Quantity, display: Display, sign: str = "") -> str:
    """A difference to three figures, since a small one is still an answer."""
    shown = float(f"{round(display.convert(change, quantity), 4):.3g}")
    return f"{shown:{sign}zg} {display.unit(quantity)}".strip()


def _relief(limit: Limit, display: Display) -> str:
    assert limit.relax_by is not None
    if quantity := _BY_UNIT.get(limit.unit):
        return _amount(limit.relax_by, quantity, display)
    return f"{limit.relax_by:g} {limit.unit}".strip()


def _heading(name: str) -> str:
    return summary.label(_last(name)).replace(" temperature", "")


def _last(path: str) -> str:
    return path.rpartition(".")[2]
