"""What there is to say about one solved design, for the terminal and the page alike."""

import math

from finwright.inputs.keys import Key, Points, Value
from finwright.inputs.tolerance import Toleranced
from finwright.inputs.units import RISE, TEMPERATURE, field_stem
from finwright.models.enclosure.box import Box
from finwright.models.heatsink.bought import Rating
from finwright.models.model import Model
from finwright.models.parts.bare import Bare
from finwright.models.parts.materials import stands_for
from finwright.models.result import Record, Result, views_of
from finwright.models.watched import watched
from finwright.physics.pcb.field import HeatedBoard
from finwright.reports.text.display import Display

Row = tuple[str, ...]

# A box has so many figures that the terminal leaves out those that its other lines give.
_SAID_ELSEWHERE = (
    "Heat loss", "Likely error", "Board temperature", "Heatsink temperature", "Wall temperature",
    "Contents temperature", "Hottest surface", "Volume", "Air temperature",
)  # fmt: skip
_LABELS = {
    "heat_W": "Heat",
    "stored_W": "Heat into storage",
    "solar_W": "Sunlight absorbed",
    "resistance_K_W": "Resistance",
    "uncertainty_K": "Likely error",
    "input_uncertainty_K": "Error from tolerances",
    "peak_temperature_C": "Hottest surface",
    "margin_K": "Margin of the air",
    "textbook_spacing_mm": "Textbook spacing, S_opt",
    "richardson": "Gr/Re²",
}
_SHARES = {
    "convection_W": "convection",
    "radiation_W": "radiation",
    "conduction_W": "conduction",
    "vent_W": "vents",
}


def values(result: Result) -> dict[str, Value]:
    """Every input by dotted path, given or assumed."""
    return result.assumed | result.model.given()


def ambient(result: Result) -> float:
    return float(values(result)["environment.ambient"])


def sources_by_risk(result: Result) -> dict[str, Record]:
    """The least margin first; then those without a limit, the hottest first."""

    sources = getattr(result, "sources", {})
    return {e.name: sources[e.name] for e in watched(result) if e.field.startswith("sources.")}


def is_bought(result: Result) -> bool:
    """A sink that has a rating has no dimensions."""
    return bool(views_of(result, Rating))


def has_fins(sink: Result) -> bool:
    return bool(getattr(sink, "pin_count", 0) or sink.fin_count)


def is_over_time(result: Result) -> bool:
    return hasattr(result, "stored_W")


def sized_sources(result: Result) -> dict[str, Record]:
    sources = getattr(result, "sources", {})
    return {name: source for name, source in sources.items() if "length_mm" in source}


def label(field: str) -> str:
    """A result field's name in words, without its unit."""
    words = field_stem(field).replace("_", " ")
    return _LABELS.get(field, words[:1].upper() + words[1:])


def figures(result: Result, display: Display) -> list[Row]:
    """The plain result fields that apply, as label and value, and how the heat leaves."""
    fields = result.to_dict()
    if fields.get("fin_tip_thickness_mm") == fields.get("fin_thickness_mm"):
        fields["fin_tip_thickness_mm"] = None
    if "time" not in result.model.document:  # of settled pulses it is only the solver's remainder
        fields["stored_W"] = None
    fields["input_uncertainty_K"] = fields["input_uncertainty_K"] or None
    rows: list[Row] = [
        (label(name), display.field(name, value))
        for name, value in fields.items()
        if type(value) in (int, float) and name not in _SHARES and (value or "solar" not in name)
    ]
    return rows + ([("Heat loss", leaves)] if (leaves := shares(result)) else [])


def main_figures(result: Result, display: Display) -> list[Row]:
    left_out = _SAID_ELSEWHERE if views_of(result, Box) else _SAID_ELSEWHERE[:1]
    return [row for row in figures(result, display) if row[0] not in left_out]


def shares(result: Result) -> str:
    """How the heat leaves, as in "70 % convection, 30 % radiation"; empty if it does not."""
    heats = {words: getattr(result, name, 0) for name, words in _SHARES.items()}
    whole = math.fsum(heats.values())
    if is_bought(result) or whole < 1e-12 or min(heats.values()) < 0:
        return ""
    return ", ".join(f"{100 * heat / whole:.0f} % {words}" for words, heat in heats.items() if heat)


def source_rows(result: Result, display: Display) -> list[Row]:
    """A header, then each source's chain from where it is mounted to its junction."""
    columns = {
        "Power": "power_W",
        "Mounting surface": "sink_temperature_C",
        "Case": "case_temperature_C",
        "Junction": "junction_temperature_C",
        "Margin": "margin_K",
    }
    sources = getattr(result, "sources", {})
    has_data_sheet_figure = bool(views_of(result, HeatedBoard)) or bool(views_of(result, Bare))
    if has_data_sheet_figure and not is_over_time(result):
        columns["θJA"] = "junction_to_ambient_K_W"
        del columns["Mounting surface"]
    if any(source.get("max_current_A") is not None for source in sources.values()):
        columns["Most current"] = "max_current_A"
    if any(source.get("time_to_limit_s") is not None for source in sources.values()):
        columns["Limit after"] = "time_to_limit_s"
        columns.pop("Mounting surface", None)  # to fit a terminal
    return _entry_rows("Source", sources, columns, display)


def node_rows(result: Result, display: Display) -> list[Row]:
    """A header, then each node of a network or each wall of an enclosure."""
    columns = {"Temperature": "temperature_C"}
    for box in views_of(result, Box):
        upper, walls = box.outside.upper, result.walls
        columns["Hottest"] = "hottest_temperature_C"
        if any("margin_K" in wall for wall in walls.values()):
            columns["Margin"] = "margin_K"
        named = {f"{name} (faces up)" if name == upper else name: w for name, w in walls.items()}
        return _entry_rows("Wall", named, columns, display)
    nodes = getattr(result, "nodes", {})
    columns["Heat input"] = "heat_W"
    if any(node.margin_K is not None for node in nodes.values()):
        columns["Margin"] = "margin_K"
    return _entry_rows("Node", nodes, columns, display)


def largest_terms(result: Result, most: int) -> dict[str, Record]:
    """Every term in the model's order or, if there are too many, the largest first."""
    if len(result.terms) <= most:
        return result.terms
    return dict(sorted(result.terms.items(), key=lambda item: -abs(item[1].heat_W))[:most])


def input_value(model: Model, path: str, value: Value, display: Display) -> str:
    key = model.locate(path).member
    if isinstance(key, Key) and key.quantity and not isinstance(value, str):
        spread = ""
        if isinstance(value, Toleranced):
            quantity = RISE if key.quantity is TEMPERATURE else key.quantity
            spread = f" ± {display.exact(value.spread, quantity)}"
        return display.exact(value, key.quantity) + spread
    return repr(value) if isinstance(value, Points) else str(value)


def meaning(path: str, inputs: dict[str, Value]) -> str:
    """The numbers that a name among the inputs stands for; empty for other values."""
    table, _, key = path.rpartition(".")
    return stands_for(key, str(inputs[path]), str(inputs.get(f"{table}.material")))


def assumptions(result: Result, display: Display) -> list[Row]:
    """Each default that was used, and each place that was chosen, by dotted path."""
    rows: list[Row] = []
    inputs = values(result)
    for path, value in result.assumed.items():
        if numbers := meaning(path, inputs):
            value = f"{value} ({numbers})"
        if value == "spaced evenly":
            source = result.sources[path.removeprefix("sources.").removesuffix(".position")]
            centre = display.size(source.position_length_mm, source.position_width_mm)
            value = f"{value}, at {centre.replace(' × ', ', ')}"
        rows.append((path, input_value(result.model, path, value, display)))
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
