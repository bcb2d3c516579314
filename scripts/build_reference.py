"""Write the manual's page of keys from their declarations: `python scripts/build_reference.py`."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from finwright.inputs import units
from finwright.inputs.keys import Key, Table
from finwright.inputs.series import Series
from finwright.models.core.time.keys import TIME
from finwright.models.kinds import KINDS
from finwright.models.network.keys import PATH_KINDS
from finwright.models.parts import materials
from finwright.models.parts.environment import ENVIRONMENT
from finwright.models.parts.packages import PACKAGES
from finwright.models.parts.source_keys import SOURCES
from finwright.models.sinks.processes import PROCESSES
from finwright.studies.study import STUDY

PAGE = Path(__file__).parents[1] / "docs/reference/keys.md"
_INTRODUCTION = """\
<!-- Generated from the keys' declarations by scripts/build_reference.py. -->
# Keys

Every key of model and study files, and the built-in materials, finishes, interfaces, packages and
processes. A model has `[environment]` and exactly one kind: `[heatsink]`, `[pcb]`, `[boards]`,
`[enclosure]`, or `[nodes]` with `[paths]`. With only `[sources]`, it is a bare part.
`finwright new KIND` prints one to start from.

A value is a string with a unit, such as `"4 in"` or `"95 F"`, or a bare number in the unit given
here. Names ignore letter case, spaces and hyphens. A value outside its range is refused; the
range that was validated is narrower, and a value outside that gets a warning. Pairs are a list or
one string, length first: `[16, 13]` or `"16 x 13 mm"`. `NAME` is a name of your own. The range
beside a default is the usual one: see [influence](../how-to/tolerances.md#influences)."""


def reference() -> str:
    parts = [_INTRODUCTION, "## Environment", *_tables(ENVIRONMENT, "environment")]
    parts += ["## Sources", *_tables(SOURCES, "sources")]
    parts += ["## Time", *_tables(TIME, "time")]
    for kind in KINDS.values():
        parts.append(f"## {kind.name.capitalize().replace('Pcb', 'PCB')}")
        parts += _rivals(kind.schema)
        for table in kind.schema.members:
            if isinstance(table, Table) and table not in (ENVIRONMENT, SOURCES, TIME):
                parts += _tables(_own_keys(table), table.name)
        if kind.name == "network":
            rows = [(_code([name]), _code(path.keys)) for name, path in PATH_KINDS.items()]
            parts += ["### Kinds of path", _grid(("Kind", "Its keys"), rows)]
    parts += ["## Study", *_tables(STUDY, ""), *_libraries()]
    return "\n\n".join(parts) + "\n"


def _own_keys(table: Table) -> Table:
    """The keys that all sources have are listed once."""
    if table.name != SOURCES.name:
        return table
    own = tuple(member for member in table.members if member not in SOURCES.members)
    return replace(table, help="the further keys of a source in this kind", members=own, rivals=())


def _tables(table: Table, path: str) -> Iterator[str]:
    path += ".NAME" if table.named else ""
    if path:
        yield f"### `[{path}]`".replace("vary.NAME", 'vary."PATH"')
    yield f"{table.help[0].upper()}{table.help[1:]}."
    inner = [m for m in table.members if isinstance(m, Table) and not m.ordered]
    if rows := [_row(member) for member in table.members if member not in inner]:
        yield _grid(("Key", "Meaning", "Values", "Default"), rows)
    yield from _rivals(table)
    if len(inner) > 1 and len({member.members for member in inner}) == 1:
        yield f"`NAME` is one of {_code(member.name for member in inner)}."
        inner = [replace(inner[0], name="NAME")]
    for member in inner:
        yield from _tables(member, f"{path}.{member.name}".lstrip("."))


def _rivals(table: Table) -> list[str]:
    words = {1: "one", 2: "two"}
    return [
        f"Give at most {words[rivals.keep]} of {_code(rivals.paths)}." for rivals in table.rivals
    ]


def _row(member: Key | Table) -> tuple[str, ...]:
    if isinstance(member, Table):
        sides = member.key(member.members[0].name)
        return _code([member.name]), member.help, f"a pair, each {_values(sides)}", ""
    default = member.default
    shown = (
        "" if default is None else _code([default]) if isinstance(default, str) else f"{default:g}"
    )
    if member.doubt:
        shown += f" (usually {member.doubt[0]:g} to {member.doubt[1]:g})"
    return _code([member.name]), member.help, _values(member), shown


def _values(key: Key) -> str:
    if isinstance(key, Series):
        return f"up to {key.most:,} pairs of {' and '.join(map(_values, key.columns))}"
    forms = []
    if key.quantity:
        low, high = (f"{bound:,.12g}" for bound in key.bounds)
        forms.append(f"{low} to {high} {key.quantity.unit}".strip() + ", whole" * key.integer)
    if key.options:
        forms.append(_code(key.options))
    return "; or ".join(forms)


def _libraries() -> Iterator[str]:
    yield "## Materials"
    yield "Typical handbook values near room temperature, not those of any one data sheet."
    conductivity, density = units.CONDUCTIVITY.unit, units.DENSITY.unit
    yield _grid(
        (
            "Name",
            f"Conductivity, {conductivity}",
            f"Density, {density}",
            f"Specific heat, {units.SPECIFIC_HEAT.unit}",
            "Bare finish",
            "Warns above, °C",
        ),
        [(_code([name]), *material) for name, material in materials.MATERIALS.items()],
    )
    yield "## Finishes"
    yield _grid(
        ("Name", "Emissivity", "Absorptance of sunlight"),
        [(_code([name]), *finish) for name, finish in materials.FINISHES.items()],
    )
    yield "## Interfaces"
    yield _grid(
        ("Name", f"Resistance with both contacts, {units.AREA_RESISTANCE.unit}"),
        [(_code([name]), value) for name, value in materials.INTERFACES.items()],
    )
    yield "## Packages"
    yield (
        "Typical values. The junction-to-case resistance is never used in a result; it sizes "
        "the warning and the likely error if you give none."
    )
    yield _grid(
        (
            "Name",
            "Contact, mm",
            "Body, mm",
            "Leads to air, K/W",
            "Junction to case, K/W",
            "Surface mount",
        ),
        [
            (
                _code([name]),
                _sides(p.contact),
                _sides(p.body),
                p.leads,
                p.junction_to_case,
                "yes" * p.surface_mount,
            )
            for name, p in PACKAGES.items()
        ],
    )
    yield "## Processes"
    yield "Typical shop limits, in mm; a supplier's own may differ. The usual material is first."
    limits = {
        "Least fin": "least_fin", "Most fin": "most_fin", "Least gap": "least_gap",
        "Least base": "least_base", "Least length": "least_length",
        "Most fin height / gap": "most_height_to_gap", "Least base / fin": "least_base_to_fin",
        "Draft, ° a side": "draft", "Least pin": "least_pin",
        "Most pin height / size": "most_pin_slenderness",
    }  # fmt: skip
    rows = [
        (_code([name]), *(getattr(process, f) for f in limits.values()), _code(process.materials))
        for name, process in PROCESSES.items()
    ]
    yield _grid(("Name", *limits, "Materials"), rows)


def _sides(sizes: Iterable[float]) -> str:
    return " × ".join(f"{size:g}" for size in sizes)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _grid(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    def cell(value: str | float) -> str:
        if isinstance(value, str):
            return value.replace("|", r"\|")
        return f"{value:g}" if 0 < value < math.inf else ""

    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(cell, line))} |" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
