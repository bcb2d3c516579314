"""The form of a draft, from the declarations of its keys."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from finwright.inputs import units
from finwright.inputs.document import Document, Parts
from finwright.inputs.keys import Key, Names, Points, Table, Value
from finwright.inputs.series import Series
from finwright.inputs.tolerance import Toleranced
from finwright.models.core.section import Log, Section
from finwright.models.network.keys import COMMON_KEYS, PATH_KINDS
from finwright.models.sinks.shapes import SHAPE, SHAPES, SINK_KEYS
from finwright.reports.text.display import Display
from finwright.studies.design.box.request import OF_A_SINK
from finwright.studies.design.request import BOX_FLAGS, FLAGS
from finwright.web.draft import OF_KINDS, Draft, as_lines
from finwright.web.spans import span_around

# These stand in front, with every key that is given. Any other key, and any later one, is folded.
_COMMON = {
    "ambient", "length", "width", "depth", "fin_count", "fin_height", "fin_thickness", "pin_count",
    "pin_size", "base_thickness", "wall_thickness", "orientation", "material", "finish", "mounting",
    "count", "spacing", "layers", "copper_thickness", "copper_area", "power", "voltage_drop",
    "efficiency", "package", "junction_to_case", "interface", "max_temperature", "on", "period",
    "inlet_area", "outlet_area", "free_flow", "max_pressure", "duration", "cooled_by",
    "thickness", "from", "to", "kind", "gap", "diameter", "resistance",
}  # fmt: skip
_ASKED_FIRST = {
    "power", "max_temperature", "ambient", "package", "junction_to_case", "interface", "envelope",
    "margin",
}  # fmt: skip
_ASKED_FIRST_OF_A_BOX = {
    "power",
    "max_temperature",
    "ambient",
    "box",
    "sealed",
    "mounting",
    "touch",
}
_FEW_KEYS = 8  # a table with no more keys than this shows them all
_WITH_SLIDER = (units.LENGTH, units.AREA, units.POWER, units.CURRENT, units.TIME)
_TITLES = {"heatsink": "Heat sink", "pcb": "Circuit board", "clearance": "Walls nearby"}

Json = dict[str, Any]


def display_of(key: Key, display: Display) -> Display:
    """Data sheets give thermal resistances in K/W everywhere, so they are always typed so."""
    return Display() if key.quantity is units.RESISTANCE else display


@dataclass(frozen=True)
class Form:
    """`assumed` is by dotted path, or None if not solved. Only a model has sliders and plots."""

    draft: Draft
    display: Display
    assumed: Mapping[str, Value] | None
    is_model: bool

    def groups(self) -> list[Json]:
        """Each has `fields`, and the `groups` within it."""
        draft = self.draft
        root = self._group(draft.table, (), draft.typed, draft.document)
        return root["groups"] if self.is_model else [root]

    def _group(self, table: Table, parts: Parts, typed: Document, document: Document) -> Json:
        if table.named:
            members: Mapping[str, Key | Table] = dict.fromkeys(document, table.entry)
        else:
            members = {member.name: member for member in table.members}
        if table is FLAGS:
            unsuited = OF_A_SINK if "box" in document else {flag.name for flag in BOX_FLAGS}
            members = {n: m for n, m in members.items() if n not in unsuited or n in document}
        fields, groups, common = [], [], _common(table, document)
        for name, member in members.items():
            own = (*parts, name)
            if isinstance(member, Table) and not member.ordered:
                group = self._group(member, own, typed.get(name, {}), document.get(name, {}))
                groups.append(group | {"given": name in document, "entry": table.named})
            else:
                field = self._field(
                    member, own, typed.get(name) if name in document else None, document.get(name)
                )
                fields.append(field | {"common": name in common, "given": name in document})
        return {
            "path": parts,
            "title": _TITLES.get(table.name, label_of(table.name)),
            "help": table.help,
            "named": table.named,
            "main": len(parts) == 1 and table.name in ("environment", *OF_KINDS),
            "fields": fields,
            "groups": groups,
        }

    def _field(self, member: Key | Table, parts: Parts, typed: Any, value: Any) -> Json:
        field = {"path": parts, "label": label_of(member.name), "help": member.help}
        if isinstance(member, Key):
            return field | {"inputs": [self._input(member, parts, typed, value)]}
        typed, value = (side if isinstance(side, dict) else {} for side in (typed, value))
        sides = (member.key(side.name) for side in member.members)
        inputs = [
            self._input(key, (*parts, key.name), typed.get(key.name), value.get(key.name))
            | {"side": label_of(key.name), "slider": None}
            for key in sides
        ]
        return field | {"inputs": inputs}

    def _input(self, key: Key, parts: Parts, typed: object, value: object) -> Json:
        display = display_of(key, self.display)
        # A declared default may not apply to this model, so only those that were used are shown.
        assumed = (self.assumed or {}).get(".".join(parts))
        if assumed is None and not self.is_model:
            assumed = key.default
        is_given = value is not None or typed is not None
        found: Json = {
            "path": parts,
            "type": _type(key),
            "text": _text(key, value, display, typed) or str(typed) if is_given else "",
            "default": None if self.assumed is None else _text(key, assumed, display),
            "options": key.options,
            "plot": self.is_model and bool(key.quantity or key.options),
        }
        if isinstance(key, Series):
            columns = (f"{c.name} in {c.quantity.unit}" for c in key.columns if c.quantity)
            return found | {"default": f"One pair on each line: {', '.join(columns)}"}
        if not key.quantity:
            return found
        unit = display.unit(key.quantity)
        found |= {"unit": unit, "is_own_unit": unit == key.quantity.unit}
        slides = key.integer or key.quantity in _WITH_SLIDER or key.name in ("ambient", "rating")
        value = value if is_given else assumed
        if self.is_model and slides and isinstance(value, float | int):
            span = span_around(key, value, display)
            found["slider"] = span._asdict() | {"value": display.convert(value, key.quantity)}
        return found


def label_of(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _type(key: Key) -> str:
    if isinstance(key, Series):
        return "lines"
    return "choice" if key.options and not (key.quantity or isinstance(key, Names)) else "text"


def _text(key: Key, value: object, display: Display, typed: object = None) -> str:
    """Of a checked value; empty for anything else. The draft keeps the digits that are cut."""
    if isinstance(value, Points):
        return as_lines(value)
    if isinstance(value, float | int) and key.quantity:
        unit = display.unit(key.quantity)
        digits = 9 if unit == key.quantity.unit or str(typed).endswith(f" {unit}") else 4
        text = f"{float(f'{display.convert(value, key.quantity):.{digits}g}'):z.12g}"
        if isinstance(value, Toleranced):
            quantity = units.RISE if key.quantity is units.TEMPERATURE else key.quantity
            text += f" ± {display.convert(value.spread, quantity):.4g}"
        return text
    return value if isinstance(value, str) else ""


def _common(table: Table, document: Document) -> set[str]:
    """The common keys that suit the table's other values."""
    names = [member.name for member in table.members]
    if table is FLAGS:
        return _ASKED_FIRST_OF_A_BOX if "box" in document else _ASKED_FIRST
    unsuited = {*_displaced(table, document), *_of_other_variants(table, document)}
    is_small = len(names) <= _FEW_KEYS and "ambient" not in names
    return {name for name in names if is_small or name in _COMMON} - unsuited


def _displaced(table: Table, document: Document) -> Iterator[str]:
    """The keys whose rivals are given, and those that have no meaning without a missing one."""
    for rivals in table.rivals:
        missing = [path for path in rivals.paths if path not in document]
        is_full = len(rivals.paths) - len(missing) >= rivals.keep
        if is_full:
            yield from missing
        for leader, followers in rivals.followers:
            if leader in missing and (is_full or leader not in _COMMON):
                yield from followers


def _of_other_variants(table: Table, document: Document) -> Collection[str]:
    """Return the keys of the other kinds of path, or of the other shapes of sink."""
    names = {member.name for member in table.members}
    other: set[str] = set()
    if names.issuperset(COMMON_KEYS):
        kind = PATH_KINDS.get(document.get("kind", ""))
        other |= names.difference(COMMON_KEYS, kind.keys if kind else ())
    if SHAPE.name in names:
        other |= {key.name for key in SINK_KEYS} - _keys_of_its_shape(table, document)
    return other


def _keys_of_its_shape(table: Table, document: Document) -> set[str]:
    section = Section(document, table, Log())
    named = [shape for shape in SHAPES if shape.name == document.get(SHAPE.name)]
    described = [shape for shape in SHAPES if shape.is_described_by(section)]
    shape = (named or described or SHAPES)[0]
    return {key.name for key in shape.keys}
