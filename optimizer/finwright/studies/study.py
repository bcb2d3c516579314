"""A study: a model, the keys to vary, what to aim for, and the cases that a design must hold in."""

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finwright.inputs.document import ENTRY_LIMIT, Parts, Place, leaves, override
from finwright.inputs.errors import InputError, show, suggest
from finwright.inputs.keys import Key, Table, Value, fold
from finwright.inputs.toml_file import read_file_or_dict
from finwright.inputs.units import NUMBER, RISE, TEMPERATURE, Quantity
from finwright.models.kinds import KINDS
from finwright.models.model import Model, errors_from, read_model
from finwright.models.sinks.processes import PROCESS
from finwright.search.problem import Category, Continuous, Stepped, Variable

ENGINE = Key("engine", "default: scipy, or optuna with a storage", options=("scipy", "optuna"))
TRIALS = Key("trials", "the most designs to try", NUMBER, (1, 1_000_000), integer=True)
SEED = Key("seed", "the same seed gives the same answer", NUMBER, (0, 2**32), 0, integer=True)
_STEPS = Key("steps", "how many values a sweep takes; default: 11, or every whole number", NUMBER,
             (1, 1e9), integer=True)  # fmt: skip
_DEFAULT_STEPS = 11
VARY = Table(
    "vary",
    "keys of the model by dotted path, each with a list of values or a range",
    (
        Key("min", "the lowest value, in the key's own unit or with one"),
        Key("max", "the highest value"),
        Key("step", "instead of steps: only min, min + step, ... are tried, by optimize too"),
        _STEPS,
    ),
    named=True,
)
OPTIMIZE = Table(
    "optimize",
    "what makes a design best, and the limits it must keep",
    (
        Key("minimize", "a result field or a key, or a list of them; several give a Pareto front"),
        Key("maximize", "the same, for what should be large"),
        Key("constraints", 'a list, such as ["peak_temperature_C <= 80"]'),
        PROCESS,
        ENGINE,
        TRIALS,
        SEED,
    ),
)
STUDY = Table(
    "",
    "a sweep or an optimization",
    (
        Key("model", "the model's file, relative to this one"),
        VARY,
        OPTIMIZE,
        Table("cases", "changes to the model by dotted path; all cases must hold", (), named=True),
    ),
)


@dataclass(frozen=True)
class Varied:
    """One key of `[vary]`, in its own unit. `variable` is what a search may try."""

    place: Place
    variable: Variable
    steps: int | None = None

    @property
    def path(self) -> str:
        return self.place.path

    @property
    def quantity(self) -> Quantity:
        key = self.place.member
        return key.quantity if isinstance(key, Key) and key.quantity else NUMBER

    @property
    def count(self) -> int:
        """How many values a sweep takes; known without making them."""
        low, high = self.variable.codes
        if isinstance(self.variable, Continuous):
            return 1 if low == high else self.steps or _DEFAULT_STEPS
        return min(int(high) + 1, self.steps or int(high) + 1)

    def grid(self) -> NDArray[Any]:
        """The values that a sweep takes."""
        codes = np.linspace(*self.variable.codes, self.count)
        return self.variable.decode(codes.round(10 if isinstance(self.variable, Continuous) else 0))


@dataclass(frozen=True)
class Study:
    """Objectives and constraints stay text until a `Scorer` has seen the model's result fields."""

    model: Model
    vary: tuple[Varied, ...]
    minimize: tuple[str, ...] = ()
    maximize: tuple[str, ...] = ()
    constraints: tuple[str, ...] = ()
    process: str | None = None
    engine: str | None = None
    trials: int | None = None
    seed: int = 0
    cases: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    origin: str = ""

    @property
    def inputs(self) -> list[str]:
        """The files that it was read from."""
        return [path for path in (self.origin, self.model.origin) if path]

    def with_values(self, values: Mapping[str, object]) -> "Study":
        """The same study of a model with other values. A key that is given is no longer varied."""
        given = {self.model.locate(path).path for path in values}
        vary = tuple(varied for varied in self.vary if varied.path not in given)
        if not vary:
            raise InputError(f"{', '.join(sorted(given))}: nothing is left to vary.")
        return replace(self, model=self.model.with_values(values), vary=vary)

    def models(self) -> dict[str | None, Model]:
        """The model of each case. Without cases, the model itself, under None."""
        cases = self.cases.items()
        return {name: self.model.with_values(case) for name, case in cases} or {None: self.model}

    def identity(self) -> str:
        """Text that changes with any input to a design's score, and not with a file's layout.

        Storages hold its hash, so it must stay the same from one release to the next.
        """
        models = {name or "": model.given() for name, model in self.models().items()}
        vary = {varied.path: astuple(varied.variable)[1:] for varied in self.vary}
        minimize, maximize, constraints = (
            ["".join(text.split()) for text in texts]
            for texts in (self.minimize, self.maximize, self.constraints)
        )
        aims = [minimize, maximize, sorted(constraints), self.process]
        return json.dumps([models, vary, aims], sort_keys=True)


StudySource = Study | Mapping[str, Any] | str | os.PathLike[str]


def read_study(source: StudySource) -> Study:
    """From a file, or from a dict of the same shape, whose `model` may be a dict or a Model."""
    if isinstance(source, Study):
        return source
    raw, origin = read_file_or_dict(source, "study")
    with errors_from(origin):
        if any(fold(str(name)) in kind.markers for kind in KINDS.values() for name in raw):
            raise InputError(
                "this is a model, not a study. `finwright new study` prints a study to start from."
            )
        tables = _members(raw, STUDY, "")
        model = _read_model(tables.get("model"), Path(origin).parent)
        with errors_from("[vary]"):
            vary = _read_vary(model, tables.get("vary"))
        cases = _read_cases(model, tables.get("cases", {}), vary)
        aims = _members(tables.get("optimize", {}), OPTIMIZE, "optimize")
        settings = {name: _read_setting(name, value) for name, value in aims.items()}
        return Study(model, vary, cases=cases, origin=origin, **settings)


def read_key(key: Key, value: object, label: str) -> Any:
    """A checked value; the error names `label`."""
    try:
        return key.read(value.item() if isinstance(value, np.generic) else value)
    except InputError as error:
        raise InputError(f"{label} = {show(value)}: {error}") from None


def _members(raw: object, table: Table, label: str) -> dict[str, Any]:
    """The items of a table under their declared names."""
    members = {}
    for name, value in _as_table(raw, label).items():
        path = f"{label}.{name}" if label else show(name)
        if (member := table.find(str(name))) is None:
            remedy = suggest(str(name), [known.name for known in table.members])
            if table is STUDY and OPTIMIZE.find(str(name)):
                remedy = "Put it under [optimize]."
            elif table is OPTIMIZE and fold(str(name)) == "model":
                remedy = "Put it at the top, before the first table."
            raise InputError(f"{path}: unknown key. {remedy}")
        if member.name in members:
            raise InputError(f"{path} is given twice. Remove one.")
        members[member.name] = value
    return members


def _as_table(raw: object, label: str) -> Mapping[Any, Any]:
    if not isinstance(raw, Mapping):
        raise InputError(f"{label} = {show(raw)}: not a table. Write [{label}].")
    if len(raw) > ENTRY_LIMIT:
        raise InputError(f"{label or 'the study'}: {len(raw)} entries; the limit is {ENTRY_LIMIT}.")
    return raw


def _read_model(given: Any, folder: Path) -> Model:
    if given is None:
        raise InputError('no model. Write model = "FILE.toml" at the top, before the first table.')
    if isinstance(given, str | os.PathLike):
        # A study saved on Windows may part its folders with backslashes.
        given = folder / Path(os.fspath(given).replace("\\", "/"))
    return read_model(given)


def _read_setting(name: str, value: Any) -> Any:
    key, label = OPTIMIZE.key(name), f"optimize.{name}"
    if key.quantity or key.options:
        return read_key(key, value, label)
    texts = value if isinstance(value, list | tuple) else [value]
    if len(texts) > ENTRY_LIMIT:
        raise InputError(f"{label}: {len(texts)} entries; the limit is {ENTRY_LIMIT}.")
    return tuple(read_key(key, text, label) for text in texts)


def _by_place(model: Model, raw: Mapping[Any, Any]) -> dict[Place, Any]:
    """Values by the key they are for. A path without quotes arrives as nested tables."""

    def flattened(table: Mapping[Any, Any], prefix: str) -> Iterator[tuple[str, Any]]:
        for name, value in table.items():
            path = f"{prefix}{name}"
            inner = value if isinstance(value, Mapping) and prefix.count(".") < 8 else {}
            is_range = any(VARY.find(str(member)) for member in inner)
            if inner and not is_range and not _names_a_key(model, path):
                yield from flattened(inner, f"{path}.")
            else:
                yield path, value

    places: dict[Place, Any] = {}
    for path, value in flattened(raw, ""):
        place = model.locate(path)
        if any(_overlap(place, other) for other in places):
            raise InputError(f"{place.path} is given twice. Remove one.")
        places[place] = value
    return places


def _names_a_key(model: Model, path: str) -> bool:
    try:
        return isinstance(model.locate(path).member, Key)
    except InputError:
        return False


def _overlap(first: Place, second: Place) -> bool:
    return all(a == b for a, b in zip(first.parts, second.parts, strict=False))


def _read_vary(model: Model, raw: object) -> tuple[Varied, ...]:
    if not raw:
        example = '"heatsink.fin_count" = { min = 4, max = 20 }'
        raise InputError(f"nothing to vary. Add a key, such as {example}.")
    return tuple(
        _read_range(place, given) if isinstance(given, Mapping) else _read_list(place, given)
        for place, given in _by_place(model, _as_table(raw, "vary")).items()
    )


def _read_list(place: Place, given: Any) -> Varied:
    if isinstance(given, np.ndarray):
        given = given.tolist()
    items = given if isinstance(given, list | tuple | range) else [given]
    if not 0 < len(items) <= 100_000:
        raise InputError(f"{place.path}: a list of {len(items)} values. Give 1 to 100,000.")
    choices = dict.fromkeys(_as_cell(place.read(item)) for item in items)
    return Varied(place, Category(place.path, tuple(choices)))


def _as_cell(value: Value | dict[str, float]) -> Value:
    return " x ".join(f"{v:.12g}" for v in value.values()) if isinstance(value, dict) else value


def _read_range(place: Place, raw: Mapping[str, Any]) -> Varied:
    key, path = place.member, place.path
    if isinstance(key, Table):
        side = f"{path}.{key.members[0].name}"
        raise InputError(f"{path}: a pair has no range. Vary one side, as {side}, or give a list.")
    if key.quantity is None:
        raise InputError(f"{path}: a name has no range. Give a list, as {list(key.options[:2])}.")
    given = _members(raw, VARY.entry, path)
    if missing := [end for end in ("min", "max") if end not in given]:
        raise InputError(f"{path}: {missing[0]} is missing. Write {{ min = ..., max = ... }}.")
    number = replace(key, options=(), other_quantity=None)
    low, high = (read_key(number, given[end], f"{path}.{end}") for end in ("min", "max"))
    if low > high:
        ends = f"min = {key.quantity.format(low)} is above max = {key.quantity.format(high)}"
        raise InputError(f"{path}: {ends}. Swap them.")
    if "step" in given and "steps" in given:
        raise InputError(f"{path} has both step and steps. Give one of them.")
    steps = read_key(_STEPS, given["steps"], f"{path}.steps") if "steps" in given else None
    if steps == 1 and low < high:
        raise InputError(f"{path}.steps = 1 cannot reach from min to max. Give 2 or more.")
    if "step" not in given:
        return Varied(place, (Stepped if key.integer else Continuous)(path, low, high), steps)
    difference = RISE if key.quantity is TEMPERATURE else key.quantity
    size = Key("step", "", difference, (1e-6, 1e6), integer=key.integer)
    return Varied(place, Stepped(path, low, high, read_key(size, given["step"], f"{path}.step")))


def _read_cases(model: Model, raw: object, vary: tuple[Varied, ...]) -> dict[str, dict[str, Any]]:
    cases = {}
    for name, changes in _as_table(raw, "cases").items():
        if not isinstance(changes, Mapping):
            raise InputError(f"[cases] needs a name. Write [cases.NAME] above {show(name)}.")
        with errors_from(f"[cases.{name}]"):
            places = _by_place(model, changes)
            case = {place.path: place.read(value) for place, value in places.items()}
            varying: dict[Parts, Any] = {varied.place.parts: {} for varied in vary}
            left = override(model.with_values(case).document, model.schema, varying)
            kept = [parts for parts, _ in leaves(left)]
            for place in places:
                if any(_overlap(place, varied.place) for varied in vary):
                    raise InputError(f"{place.path} is in [vary] too. Keep one of them.")
                if not any(parts[: len(place.parts)] == place.parts for parts in kept):
                    raise InputError(f"a key in [vary] replaces {place.path}. Keep one of them.")
            cases[str(name)] = case
    return cases
