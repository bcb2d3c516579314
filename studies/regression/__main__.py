"""Store the results of the examples and of random models, and compare two such files.

python -m regression store BEFORE.jsonl     (with the older version installed)
python -m regression store AFTER.jsonl
python -m regression compare BEFORE.jsonl AFTER.jsonl
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import finwright
from regression.products import KINDS, product

MODELS = Path(__file__).parents[2] / "models"
PER_KIND = 300
TOLERANCE = 0.01  # in the unit of each field

Row = dict[str, Any]


def cases() -> Iterator[tuple[str, Any]]:
    for file in sorted(MODELS.glob("*.toml")):
        yield f"example {file.stem}", file
    for kind in KINDS:
        for seed in range(PER_KIND):
            yield f"{kind} {seed}", product(kind, seed)


def flattened(fields: Row, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def solved(model: Any) -> Row:
    try:
        fields = finwright.solve(model).to_dict()
    except finwright.InputError as error:
        return {"refused": str(error)}
    fields["warnings"] = sorted({warning["code"] for warning in fields["warnings"]})
    return dict(flattened(fields))


def store(file: Path) -> None:
    with file.open("w", encoding="utf-8") as lines:
        for name, model in cases():
            print(json.dumps({"case": name, "fields": solved(model)}), file=lines)


def differences(before: Row, after: Row) -> list[str]:
    """Name the temperatures and heats that have moved, and the fields that are gone."""
    if "refused" in before or "refused" in after:
        return [] if ("refused" in before) == ("refused" in after) else ["refused"]
    moved = []
    for name, value in before.items():
        if name not in after:
            moved.append(f"{name} is gone")
        elif name.endswith(("_C", "_W")) and abs((value or 0) - (after[name] or 0)) > TOLERANCE:
            moved.append(f"{name} {value} → {after[name]}")
    return moved


def compare(*files: Path) -> None:
    before, after = (
        {row["case"]: row["fields"] for row in map(json.loads, file.open(encoding="utf-8"))}
        for file in files
    )
    changed = defaultdict(int)
    for case, fields in before.items():
        if moved := differences(fields, after[case]):
            changed[case.split()[0]] += 1
            print(f"{case}: {len(moved)} fields, such as {moved[0]}")
    print(f"{sum(changed.values())} of {len(before)} cases differ: {dict(changed)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=("store", "compare"))
    parser.add_argument("files", nargs="+", type=Path)
    arguments = parser.parse_args()
    {"store": store, "compare": compare}[arguments.step](*arguments.files)
