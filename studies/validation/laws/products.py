"""Batches of random products: a random set of parts, with keys drawn from their declarations."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

import finwright
from finwright.arrays import Array, Mask
from finwright.inputs.document import override
from finwright.inputs.keys import Key, Table
from finwright.inputs.series import Series
from finwright.inputs.units import TEMPERATURE
from finwright.models.core.designs import SolvedBatch, solve_designs
from finwright.models.evaluation import Evaluation, evaluate_columns
from finwright.models.kinds import KINDS
from finwright.models.model import Model, read_model
from finwright.physics.box.geometry import WALLS
from regression.products import product

# Boxes have most of the combinations, so they are drawn most often.
_KINDS = (*["enclosure"] * 5, *["heatsink"] * 2, "pcb", "network", "part", "boards")
_PLAIN_SHARE, _FAN_SHARE, _WALLS_SHARE = 0.4, 0.25, 0.3
_WALL_TABLES = (
    {"material": "6063-T5", "thickness": 3},
    {"material": "steel", "thickness": 1, "joint": "screwed"},
    {"finish": "white paint"},
    {"fins": {"fin_count": 4, "fin_height": 15, "fin_thickness": 2}},
    {"lining": {"thickness": 1}},
    {"shield": {"gap": 20}},
)
_ADDED_KEYS = 3
_SCATTER = 0.3  # of the logarithm of each number
_WILD_SHARE = 0.3  # of the rows, in which one key takes any value of its declared range


@dataclass(frozen=True)
class Batch:
    """A model, with a column of values for each of its numbers."""

    model: Model
    columns: Mapping[str, Array]

    @property
    def size(self) -> int:
        return len(self.columns["environment.ambient"])

    @cached_property
    def evaluation(self) -> Evaluation:
        return evaluate_columns(self.model, self.columns, self.size)

    @cached_property
    def solved(self) -> SolvedBatch:
        """The network and the parts, of a batch in which no row is refused."""
        changes = {self.model.locate(path).parts: row for path, row in self.columns.items()}
        document = override(self.model.document, self.model.schema, changes)
        return solve_designs(KINDS[self.model.kind], document)

    def field(self, name: str) -> Array:
        return self.evaluation.fields.get(name, np.full(self.size, np.nan))

    def value(self, path: str, default: float) -> Array:
        return self.columns.get(path, np.full(self.size, default, float))

    def has(self, path: str) -> bool:
        return any(f"{given}.".startswith(f"{path}.") for given in self.model.given())

    def entries(self, table: str) -> dict[str, Any]:
        return self.model.document.get(table, {})

    def rows(self, kept: Mask | Array) -> "Batch":
        return replace(self, columns={path: row[kept] for path, row in self.columns.items()})

    def changed(self, values: Mapping[str, Any]) -> "Batch":
        """Set keys to a name, to one number, or to a column."""
        model, columns = self.model, dict(self.columns)
        for path, value in values.items():
            if isinstance(value, str):
                model = model.with_values({path: value})
            else:
                columns[path] = np.broadcast_to(np.asarray(value, float), self.size)
        return Batch(model, columns)

    def rebuilt(self, moves: Mapping[str, str | None]) -> "Batch":
        """Move keys or tables to other paths, or remove those whose new path is None."""

        def moved(path: str) -> str | None:
            for old, new in moves.items():
                if f"{path}.".startswith(f"{old}."):
                    return new and new + path.removeprefix(old)
            return path

        tables: dict[str, Any] = {}
        for path, value in self.model.given().items():
            if new := moved(path):
                *parents, name = new.split(".")
                table = tables
                for parent in parents:
                    table = table.setdefault(parent, {})
                table[name] = value
        for name in self.entries("nodes"):  # a node may have no key
            tables.setdefault("nodes", {}).setdefault(name, {})
        columns = {new: row for path, row in self.columns.items() if (new := moved(path))}
        return Batch(read_model(tables), columns)

    def design(self, row: int) -> dict[str, Any]:
        """Give one row as a model file holds it."""
        values = {path: float(f"{column[row]:.4g}") for path, column in self.columns.items()}
        return self.model.with_values(values).to_dict()


def draw(seed: int, rows: int) -> Batch | None:
    """Draw up to this many products with the same parts. Those that are refused are left out."""
    random = np.random.default_rng(seed)
    tables = deepcopy(product(_KINDS[seed % len(_KINDS)], seed))
    tables.pop("time", None)
    for source in tables.get("sources", {}).values():
        source.pop("pulse", None)
    if "enclosure" in tables and random.random() < _PLAIN_SHARE:
        _make_plain(tables)
    elif "enclosure" in tables or "length" in tables.get("heatsink", {}):
        _add_fan(tables, random)
    if "enclosure" in tables and random.random() < _WALLS_SHARE:
        _add_walls(tables["enclosure"], random)
    tables["environment"].setdefault("ambient", 25)
    try:
        model = _with_more_keys(finwright.load_model(tables), random)
    except finwright.InputError:
        return None
    batch = Batch(model, _scattered(model, rows, random))
    solved = ~batch.evaluation.failed
    return batch.rows(solved) if solved.any() else None


def _make_plain(tables: dict[str, Any]) -> None:
    """Put all the heat of a box on its sink or its board, so that it has a twin in open air."""
    box = tables["enclosure"]
    box.setdefault(
        "board", {"length": box["length"] - 15, "width": box["width"] - 15, "standoff": 6}
    )
    tables.pop("fan", None)
    for key in ("sun", "sky", "air_speed"):
        tables["environment"].pop(key, None)
    for source in tables["sources"].values():
        source["on"] = "heatsink" if "heatsink" in box else "board"
        for key in ("cooled_by", "junction_to_board", "bridge"):
            source.pop(key, None)
        if "heatsink" not in box and "conductivity" not in box["board"]:
            box["board"].setdefault("layers", 2)


def _add_walls(box: dict[str, Any], random: np.random.Generator) -> None:
    """Give one or two walls a table of their own."""
    walls = random.choice(list(WALLS), random.integers(1, 3), replace=False)
    tables = [_WALL_TABLES[place] for place in random.integers(len(_WALL_TABLES), size=2)]
    box["walls"] = {str(wall): deepcopy(table) for wall, table in zip(walls, tables, strict=False)}


def _add_fan(tables: dict[str, Any], random: np.random.Generator) -> None:
    """Give some products a fan, which may be very weak."""
    may_have_one = (
        "clearance" not in tables.get("heatsink", {}) and "air_speed" not in tables["environment"]
    )
    if may_have_one and random.random() < _FAN_SHARE:
        strength = 10 ** random.uniform(-2, 0)
        fan = tables.setdefault("fan", {"free_flow": 15 * strength, "max_pressure": 60 * strength})
        parts = [part for part in ("heatsink", "board") if part in tables.get("enclosure", {})]
        if parts and random.random() < 0.5:
            fan["blows_on"] = parts[0]
        if "heatsink" in tables and random.random() < 0.3:
            fan["position"] = "open"


def usual_range(key: Key) -> tuple[float, float]:
    """Give the declared range, without the values that draw a warning."""
    low, high = key.usual or key.bounds
    return max(low, key.bounds[0]), min(high, key.bounds[1])


def from_share(key: Key, share: Array) -> Array:
    """Spread shares from 0 to 1 over a key's range, by their logarithm where that makes sense."""
    low, high = usual_range(key)
    if low < 0 or high <= 2:
        values = low + share * (high - low)
    else:
        low = max(low, 1e-6 * high)
        values = low * (high / low) ** share
    return np.clip(values.round() if key.integer else values, *key.bounds)


def to_share(key: Key, values: Array) -> Array:
    """Give the shares from which `from_share` makes these values."""
    shares = np.linspace(0, 1, 1001)
    return np.interp(values, from_share(key, shares), shares)


def numbers(model: Model) -> dict[str, Key]:
    given = model.given().items()
    return {path: model.locate(path).member for path, value in given if not isinstance(value, str)}


def _with_more_keys(model: Model, random: np.random.Generator) -> Model:
    """Add some declared keys that the model lacks, where it takes them."""
    absent = list(_absent(model.schema, model.document, ""))
    for place in random.permutation(len(absent))[:_ADDED_KEYS]:
        path, key = absent[place]
        if key.options:
            value = str(random.choice(key.options))
        elif key.default:
            value = np.clip(key.default * random.choice([0.5, 2]), *key.bounds).item()
        else:
            value = from_share(key, random.uniform(0.15, 0.6, 1)).item()
        with suppress(finwright.InputError):
            model = finwright.load_model(model.with_values({path: value}).to_dict())
    return model


def _absent(table: Table, values: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Key]]:
    if table.named:
        for name, entry in values.items():
            yield from _absent(table.entry, entry, f"{prefix}{name}.")
        return
    for member in table.members:
        if isinstance(member, Table):
            if member.name in values:
                yield from _absent(member, values[member.name], f"{prefix}{member.name}.")
        elif isinstance(member, Series) or member.name in values:
            continue
        elif member.quantity or member.options:
            yield f"{prefix}{member.name}", member


def _scattered(model: Model, rows: int, random: np.random.Generator) -> dict[str, Array]:
    keys, given, columns = numbers(model), model.given(), {}
    wild = np.where(random.random(rows) < _WILD_SHARE, random.integers(len(keys), size=rows), -1)
    for place, (path, key) in enumerate(keys.items()):
        noise = random.normal(0, _SCATTER, rows)
        # The sides of a box and of what is in it scatter less, so that most of them still fit.
        if path.endswith(("length", "width", "depth")):
            noise = noise / 6
        near = (
            given[path] + 20 * noise if key.quantity is TEMPERATURE else given[path] * np.exp(noise)
        )
        near = np.clip(near.round() if key.integer else near, *key.bounds)
        columns[path] = np.where(wild == place, from_share(key, random.random(rows)), near)
    return columns
