"""What an answer rests on, in words: the tolerances and the assumed values that matter."""

import math
import re

from finwright.inputs.keys import Key
from finwright.inputs.units import NUMBER, RISE
from finwright.models.model import Model
from finwright.models.result import Result
from finwright.models.watched import watched_or_peak
from finwright.reports.text import summary
from finwright.reports.text.display import Display
from finwright.reports.text.summary import Row
from finwright.studies.advice.influences import Influence

_LEAST_EFFECT = 0.5  # K
_LEAST_SHARE = 0.25  # of the likely error
_MOST_NAMED = 3
_IN_WORDS = {
    "ambient": "ambient", "altitude": "altitude", "foot_height": "gap under the box",
    "junction_to_case": "RθJC", "max_temperature": "limit", "layers": "number of copper layers",
    "loss_coefficient": "loss coefficient",
}  # fmt: skip
_CHOICES = (
    ".material", ".finish", ".orientation", ".mounting", "_on", ".position", ".back", ".shape",
)  # fmt: skip
_OWN_TABLES = ("environment", "enclosure")  # their keys need no owner


def key_in_words(path: str) -> str:
    """Give "the power of cpu" for `sources.cpu.power`."""
    *tables, key = path.split(".")
    words = _IN_WORDS.get(key, key.replace("_", " "))
    if key in ("inlet_on", "outlet_on"):
        return f"the {key.removesuffix('_on')}"
    if len(tables) == 1 and tables[0] in _OWN_TABLES:
        return f"the {words}"
    if tables[0] in ("sources", "nodes", "paths"):
        is_pair = len(tables) > 2 and tables[-1] in ("size", "position", "bridge", "pulse")
        name = ".".join(tables[1:-1] if is_pair else tables[1:])
        return f"the {f'{tables[-1]} ' * is_pair}{words} of {name}"
    owner = {"pcb": "board", "heatsink": "sink"}.get(tables[-1], tables[-1].replace("_", " "))
    return f"the {words} of the {owner}{' wall' * ('walls' in tables[-2:-1])}"


def range_in_words(model: Model, influence: Influence, display: Display) -> str:
    key = model.locate(influence.key).member
    quantity = key.quantity if isinstance(key, Key) and key.quantity else NUMBER
    low, high = (display.exact(end, quantity) for end in (influence.low, influence.high))
    return f"{low.removesuffix(display.unit(quantity)).strip()} to {high}"


def that_matter(influences: list[Influence], result: Result) -> list[Influence]:
    least = max(_LEAST_EFFECT, _LEAST_SHARE * result.uncertainty_K)
    return [each for each in influences if each.effect >= least]


def what_it_rests_on(influences: list[Influence], result: Result, display: Display) -> str:
    """Name the assumptions that could change the verdict, and the value most worth measuring."""
    matter, margin = that_matter(influences, result), watched_or_peak(result)[0].margin
    if not matter:
        return ""
    said = f"Most worth measuring: {key_in_words(matter[0].key)}."
    spare = margin - result.uncertainty_K if result.verdict == "holds" else margin
    risky = [each for each in matter if each.origin == "assumed" and each.harm > spare >= 0]
    if not risky or math.isinf(margin):
        return said
    named = [
        f"{key_in_words(each.key)} (+{display.value(each.harm, RISE)})"
        for each in risky[:_MOST_NAMED]
    ]
    return f"These assumptions could use up the margin: {', '.join(named)}. {said}"


def assumed_in_words(result: Result, display: Display) -> str:
    """Name the choices that were made for the user. Assumed numbers are among the influences."""
    said = [
        f"{key_in_words(path)} is {'in ' * text.startswith('the ')}{_without_numbers(text)}"
        for path, text in summary.assumptions(result, display)
        if path.endswith(_CHOICES) and text != "centred"
    ]
    named = f"{'; '.join(said)}. " * bool(said)
    return f"Assumed: {named}--json and --out list every default."


def _without_numbers(text: str) -> str:
    """Give "black plastic" for "bare (black plastic, emissivity 0.9, absorptance 0.95)"."""
    return re.sub(r" \(.*", "", re.sub(r"^bare \(([^,]*).*", r"\1", text))


def influence_rows(influences: list[Influence], result: Result, display: Display) -> list[Row]:
    """Give a header, and then a row for each of these influences."""

    def signed(rise: float) -> str:
        return f"{'+' * (rise >= 0.05)}{display.number(rise, RISE)}"

    rows: list[Row] = [
        (
            key_in_words(each.key).removeprefix("the ") + " (tolerance)" * (each.origin == "given"),
            range_in_words(result.model, each, display),
            f"{signed(each.at_low)} to {signed(each.at_high)} {display.unit(RISE)}",
        )
        for each in influences
    ]
    return [("Not known exactly", "Range", "Effect"), *rows] if rows else []
