"""The answer of `fit` in words, for the terminal and the page alike."""

from finwright.inputs.units import RISE, TEMPERATURE, field_quantity
from finwright.reports.text.display import Display
from finwright.reports.text.summary import Row
from finwright.reports.text.verdict import Verdict
from finwright.studies.fit.run import Fitted

_MOST_READINGS = 30


def verdict(found: Fitted, display: Display) -> Verdict:
    if not found.missed:
        values = "; ".join(
            f"{path} is {value}, likely {span}"
            for path, value, span in value_rows(found, display)[1:]
        )
        return Verdict("uncertain" if _loose(found) else "holds", f"Fitted: {values}.")
    worst = max(
        found.missed,
        key=lambda at: abs(found.estimate.misses[at] / found.inverse.readings[at].error),
    )
    name, reading, model, _ = _reading_row(found, worst, display)
    paths = " and ".join(unknown.path for unknown in found.inverse.unknowns)
    return Verdict(
        "fails",
        f"No allowed value of {paths} reaches {reading} for {name}. The nearest gives {model}. "
        "Check the reading, the ambient and the rest of the model, or find another key.",
    )


def value_rows(found: Fitted, display: Display) -> list[Row]:
    estimate, rows = found.estimate, []
    for at, unknown in enumerate(found.inverse.unknowns):
        value, high = (
            display.value(v[at], unknown.quantity) for v in (estimate.values, estimate.high)
        )
        rows.append(
            (unknown.path, value, f"{display.number(estimate.low[at], unknown.quantity)} to {high}")
        )
    if found.missed:
        return [("Key", "Nearest value"), *(row[:2] for row in rows)]
    return [("Key", "Value", "Likely range"), *rows]


def reading_rows(found: Fitted, display: Display) -> list[Row]:
    """Of a long table, those that the model misses most."""
    largest = abs(found.estimate.misses).argsort()[::-1][:_MOST_READINGS]
    return [
        ("Result", "Reading", "Model", "Difference"),
        *(_reading_row(found, at, display) for at in sorted(largest)),
    ]


def notes(found: Fitted, display: Display) -> list[str]:
    said = list(found.inverse.points.notes)
    if found.missed:
        return said
    if loose := _loose(found):
        said.append(
            f"The readings say little about {' and '.join(loose)}: the likely range is wider than "
            "the value. Add a reading at another place or power, or measure more exactly."
        )
    said += [f"{unknown.path} is at an end of its allowed range." for unknown in found.at_bounds]
    errors = [r.error for r in found.inverse.readings if field_quantity(r.field) is TEMPERATURE]
    of_readings = (
        f"±{display.exact(errors[0], RISE)} for each temperature"
        if errors
        else "2 % of each reading"
    )
    return [
        *said,
        f"The ranges allow for {of_readings}, and for the model's likely error. Every other key "
        f"is taken as exact.",
    ]


def _loose(found: Fitted) -> list[str]:
    values, low, high, *_ = found.estimate
    return [
        unknown.path
        for at, unknown in enumerate(found.inverse.unknowns)
        if unknown.quantity is not TEMPERATURE and high[at] - low[at] > 1.5 * abs(values[at])
    ]


def _reading_row(found: Fitted, at: int, display: Display) -> Row:
    reading, miss = found.inverse.readings[at], found.estimate.misses[at]
    quantity, label = field_quantity(reading.field), found.inverse.points.labels[reading.point]
    return (
        f"{reading.field} ({label})" if label else reading.field,
        display.value(reading.value, quantity),
        display.value(reading.value + miss, quantity),
        display.value(miss, RISE if quantity is TEMPERATURE else quantity),
    )
