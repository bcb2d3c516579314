"""What there is to say about one solved design, for the terminal and the page alike."""

import math
from typing import Literal, NamedTuple

from finwright.inputs.keys import Key, Value
from finwright.inputs.units import POWER, RISE, TEMPERATURE, field_quantity
from finwright.models.solution import Record, Solution
from finwright.reports.display import Display

Row = tuple[str, ...]
Status = Literal["holds", "marginal", "fails", "no limit"]

_LABELS = {
    "heat_W": "Heat",
    "solar_W": "Sunlight absorbed",
    "resistance_K_W": "Resistance",
    "uncertainty_K": "Likely error",
    "textbook_spacing_mm": "Textbook spacing, S_opt",
    "richardson": "Gr/Re²",
}
_SHARES = {"convection_W": "convection", "radiation_W": "radiation", "vent_W": "vents"}


class Verdict(NamedTuple):
    status: Status
    sentence: str


def verdict(solution: Solution, display: Display) -> Verdict:
    """Whether the tightest source keeps its limit, and by more than the likely error."""
    sources = getattr(solution, "sources", {})
    margins = {name: s.margin_K for name, s in sources.items() if s.margin_K is not None}
    error = getattr(solution, "uncertainty_K", None)
    likely = f", likely error ±{display.value(error, RISE)}" if error else ""
    if not margins:
        peak = display.value(solution.peak_temperature_C, TEMPERATURE)
        return Verdict("no limit", f"{display.value(solution.heat_W, POWER)} at {peak}{likely}.")
    name = min(margins, key=margins.__getitem__)
    margin = margins[name]
    status: Status = "fails" if margin < 0 else "marginal" if margin < (error or 0) else "holds"
    return Verdict(
        status,
        f"{status.capitalize()}: {name} reaches "
        f"{display.value(sources[name].junction_temperature_C, TEMPERATURE)}, "
        f"{display.value(abs(margin), RISE)} {'over' if margin < 0 else 'under'} its limit{likely}.",
    )


def values(solution: Solution) -> dict[str, Value]:
    """Every input by dotted path, given or assumed."""
    return solution.assumed | solution.model.given()


def ambient(solution: Solution) -> float:
    return float(values(solution)["environment.ambient"])


def sources_by_risk(solution: Solution) -> dict[str, Record]:
    """The least margin first; then those without a limit, the hottest first."""

    def safety(item: tuple[str, Record]) -> tuple[float, float]:
        margin = item[1].margin_K
        return math.inf if margin is None else margin, -item[1].junction_temperature_C

    return dict(sorted(getattr(solution, "sources", {}).items(), key=safety))


def sized_sources(solution: Solution) -> dict[str, Record]:
    sources = getattr(solution, "sources", {})
    return {name: source for name, source in sources.items() if "length_mm" in source}


def label(field: str) -> str:
    """A result field's name in words, without its unit."""
    words = field.split("_")
    while field_quantity(field).unit and field_quantity("_".join(words[:-1])).unit:
        words.pop()
    stem = " ".join(words[:-1] if field_quantity(field).unit else words)
    return _LABELS.get(field, stem[:1].upper() + stem[1:])


def figures(solution: Solution, display: Display) -> list[Row]:
    """The plain result fields that apply, as label and value."""
    fields = solution.to_dict()
    if fields.get("fin_tip_thickness_mm") == fields.get("fin_thickness_mm"):
        fields["fin_tip_thickness_mm"] = None
    return [
        (label(name), display.field(name, value))
        for name, value in fields.items()
        if type(value) in (int, float) and name not in _SHARES and (value or name != "solar_W")
    ]


def shares(solution: Solution) -> str:
    """How the heat leaves, as in "70 % convection, 30 % radiation"; empty if it does not."""
    heats = {words: getattr(solution, name) for name, words in _SHARES.items()}
    whole = math.fsum(heats.values())
    if whole < 1e-12 or min(heats.values()) < 0:
        return ""
    return ", ".join(f"{100 * heat / whole:.0f} % {words}" for words, heat in heats.items() if heat)


def source_rows(solution: Solution, display: Display) -> list[Row]:
    """A header, then each source's chain from where it is mounted to its junction."""
    columns = {
        "Power": "power_W",
        "Under it": "sink_temperature_C",
        "Case": "case_temperature_C",
        "Junction": "junction_temperature_C",
        "Margin": "margin_K",
    }
    return _entry_rows("Source", getattr(solution, "sources", {}), columns, display)


def node_rows(solution: Solution, display: Display) -> list[Row]:
    columns = {"Temperature": "temperature_C", "Supplies": "heat_W"}
    return _entry_rows("Node", getattr(solution, "nodes", {}), columns, display)


def term_rows(solution: Solution, display: Display) -> list[Row]:
    """A header, then each heat term."""
    rows = [
        (name, display.value(term.heat_W, POWER), f"{term['from']} → {term.to}")
        for name, term in solution.terms.items()
    ]
    return [("Term", "Heat", "Path"), *rows]


def assumptions(solution: Solution, display: Display) -> list[Row]:
    """Each default that was used, and each place that was chosen, by dotted path."""
    rows: list[Row] = []
    for path, value in solution.assumed.items():
        key = solution.model.locate(path).member
        if isinstance(key, Key) and key.quantity and not isinstance(value, str):
            value = display.value(value, key.quantity)
        elif value == "spaced evenly":
            source = solution.sources[path.removeprefix("sources.").removesuffix(".position")]
            centre = display.size(source.position_length_mm, source.position_width_mm)
            value = f"{value}, at {centre.replace(' × ', ', ')}"
        rows.append((path, value))
    return rows


def _entry_rows(
    title: str,
    entries: dict[str, dict[str, float | None]],
    columns: dict[str, str],
    display: Display,
) -> list[Row]:
    rows = [
        (name, *("-" if (v := e.get(f)) is None else display.field(f, v) for f in columns.values()))
        for name, e in entries.items()
    ]
    return [(title, *columns), *rows] if rows else []
