"""The JSON Schema of model and study files, from the keys' declarations."""

import math
import re
from typing import Any

from finwright.inputs.keys import Key, Names, Table, fold
from finwright.inputs.series import Series
from finwright.models.kinds import KINDS
from finwright.studies.study import OPTIMIZE, STUDY
from finwright.studies.varied import VARY

Schema = dict[str, Any]
_SCALAR: Schema = {"type": ["number", "string"]}
_NUMERAL = r"^\s*[-+−–]?\s*[.,]?[0-9¼-¾⅐-⅞]"  # how a number with a unit starts


def file_schema() -> Schema:
    """A file's tables choose its definition, so that an editor completes the right keys."""
    markers = {kind.name: kind.markers for kind in KINDS.values()} | {"study": ("model", "vary")}
    marked: list[Schema] = [
        {"required": [table]} for tables in markers.values() for table in tables
    ]
    unmarked: Schema = {"required": ["sources"], "not": {"anyOf": marked}}
    tests = {
        name: [{"required": [table]} for table in tables] or [unmarked]
        for name, tables in markers.items()
    }
    forms = {name: {"$ref": f"#/definitions/{name}"} for name in tests}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "finwright model or study",
        "type": "object",
        "anyOf": [test for alternatives in tests.values() for test in alternatives],
        "allOf": [
            *({"if": {"anyOf": tests[name]}, "then": forms[name]} for name in tests),
            {
                "anyOf": [*forms.values(), {}]
            },  # always true; Taplo does not look through if and then
        ],
        "definitions": {kind.name: _table(kind.schema) for kind in KINDS.values()}
        | {"study": _study()},
    }


def _table(table: Table) -> Schema:
    members = {m.name: _key(m) if isinstance(m, Key) else _table(m) for m in table.members}
    schema = {"type": "object", "properties": members, "additionalProperties": False}
    if table.named:
        schema = {"type": "object", "additionalProperties": schema}
    if table.ordered:
        sides = {"items": [*members.values()], "minItems": len(members), "maxItems": len(members)}
        schema |= {"type": ["array", "string", "object"], **sides}
    return {"description": table.help, **schema}


def _key(key: Key) -> Schema:
    forms: list[Schema] = []
    if isinstance(key, Series):
        pair = {
            "type": "array",
            "items": list(map(_key, key.columns)),
            "minItems": 2,
            "maxItems": 2,
        }
        forms += [{"type": "array", "items": pair, "maxItems": key.most}, {"type": "string"}]
    if key.options:
        # The list is for completion; the pattern also takes other spellings, as finwright does.
        names = [*dict.fromkeys(map(fold, [*key.options, *key.aliases]))]
        numbers = sorted({int(name) for name in names if name.isdecimal()})
        forms += [{"enum": [*key.options, *numbers]}, {"type": "string", "pattern": _loose(names)}]
    if isinstance(key, Names):
        forms += [{"type": "array", "items": {"anyOf": [*forms]}}, {"type": "string"}]
    if key.quantity:
        bounds = zip(("minimum", "maximum"), key.bounds, strict=True)
        number = {name: bound for name, bound in bounds if math.isfinite(bound)}
        forms += [
            {"type": "integer" if key.integer else "number", **number},
            {"type": "string", "pattern": _NUMERAL},
        ]
    unit = (
        f"; a bare number is in {key.quantity.unit}" if key.quantity and key.quantity.unit else ""
    )
    schema = {"description": key.help + unit} | ({"anyOf": forms} if forms else {"type": "string"})
    return schema if key.default is None else schema | {"default": key.default}


def _loose(names: list[str]) -> str:
    """Matches these folded names in any letter case, with any spaces, hyphens and underscores."""
    spelled = (
        "[ _-]*".join(f"[{c}{c.upper()}]" if c.isalpha() else re.escape(c) for c in name)
        for name in names
    )
    return f"^ *(?:{'|'.join(spelled)}) *$"


def _study() -> Schema:
    """Its keys as declared, but for those that take lists, or the model's keys by path."""
    schema: Schema = _table(STUDY) | {"required": ["model", "vary"]}
    tables = schema["properties"]
    for key in tables[OPTIMIZE.name]["properties"].values():
        if key.get("type") == "string":
            key |= {"type": ["string", "array"], "items": {"type": "string"}}
    span: Schema = _table(VARY.entry) | {"required": ["min", "max"]}
    for key in span["properties"].values():
        key |= _SCALAR if key.get("type") == "string" else {}
    paths = sorted({path for kind in KINDS.values() for path in _patterns(kind.schema)})
    known = {"pattern": f"^(?:{'|'.join(paths)})$"}
    values = {"type": ["number", "string", "array"]}

    def by_path(value: Schema) -> Schema:
        # A path without quotes arrives as nested tables; only finwright can tell where it ends.
        return {
            "type": "object",
            "propertyNames": known,
            "patternProperties": {r"\.": value},
            "additionalProperties": {"type": "object"},
        }

    tables[VARY.name] |= by_path({"anyOf": [span, values]})
    tables["cases"]["additionalProperties"] = by_path(values)
    return schema


def _patterns(table: Table) -> list[str]:
    """For each top table, a pattern of its name and of the paths below it."""
    return [f"{m.name}{_below(m)}" for m in table.members]


def _below(member: Key | Table) -> str:
    if isinstance(member, Key):
        return ""
    name = r"\..+" if member.named else ""
    return rf"(?:{name}\.(?:{'|'.join(_patterns(member))}))?"
