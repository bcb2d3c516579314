"""A study: a model, the keys to vary, what to aim for, and the cases that a design must hold in."""

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path
from typing import Any

from finwright.inputs.document import ENTRY_LIMIT, Parts, Place, leaves, override
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key, Table, fold
from finwright.inputs.toml_file import BACKSLASH, read_file_or_dict
from finwright.inputs.units import NUMBER
from finwright.models.kinds import KINDS
from finwright.models.model import Model, errors_from, read_model
from finwright.models.sinks.processes import PROCESS
from finwright.studies.study_keys import as_table, errors_at, errors_in, members, read_key
from finwright.studies.varied import VARY, Varied, read_varied

ENGINE = Key("engine", "default: scipy, or optuna with a storage", options=("scipy", "optuna"))
TRIALS = Key("trials", "the most designs to try", NUMBER, (1, 1_000_000), integer=True)
SEED = Key("seed", "the same seed gives the same answer", NUMBER, (0, 2**32), 0, integer=True)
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
_DEEPEST_PATH = 8
# The remedies for a key in the wrong table.
_IN_OPTIMIZE = {key.name: "Put it under [optimize]." for key in OPTIMIZE.members}
_AT_TOP = {"model": "Put it at the top, before the first table."}


@dataclass(frozen=True)
class Study:
    """A checked study.

    Its objectives and constraints stay text until a `Scorer` has seen the model's result fields.
    """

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
    notes: tuple[str, ...] = ()  # on how its values were read

    @property
    def inputs(self) -> list[str]:
        """The files that it was read from."""
        return [path for path in (self.origin, self.model.origin) if path]

    def with_values(self, values: Mapping[str, object]) -> "Study":
        """Return the study with other values in its model. Those keys are no longer varied."""
        given = {self.model.locate(path).path for path in values}
        vary = tuple(varied for varied in self.vary if varied.path not in given)
        if not vary:
            raise InputError(
                f"{', '.join(sorted(given))}: nothing is left to vary.", path=("vary",)
            )
        return replace(self, model=self.model.with_values(values), vary=vary)

    def models(self) -> dict[str | None, Model]:
        """Return the model of each case. Without cases, the model itself is under None."""
        if not self.cases:
            return {None: self.model}
        return {name: self.model.with_values(case) for name, case in self.cases.items()}

    def identity(self) -> str:
        """Return text that changes with any input to a score, and not with a file's layout.

        Storages hold its hash, so it must stay the same from one release to the next.
        """
        models = {name or "": model.as_given() for name, model in self.models().items()}
        vary = {varied.path: astuple(varied.variable)[1:] for varied in self.vary}
        aims = [
            _without_spaces(self.minimize),
            _without_spaces(self.maximize),
            sorted(_without_spaces(self.constraints)),
            self.process,
        ]
        return json.dumps([models, vary, aims], sort_keys=True)


StudySource = Study | Mapping[str, Any] | str | os.PathLike[str]


def read_study(source: StudySource) -> Study:
    """Read a study from a file, or from a dict whose `model` may be a dict or a Model."""
    if isinstance(source, Study):
        return source
    raw, origin, notes = read_file_or_dict(source, "study")
    with errors_from(origin):
        model_tables = {marker for kind in KINDS.values() for marker in kind.markers}
        if any(fold(str(name)) in model_tables for name in raw):
            raise InputError(
                "this is a model, not a study. `finwright new study` prints a study to start from."
            )
        tables = members(raw, STUDY, (), _IN_OPTIMIZE)
        model = _read_model(tables.get("model"), Path(origin).parent)
        vary = _read_vary(model, tables.get("vary"))
        cases = _read_cases(model, tables.get("cases", {}), vary)
        given = members(tables.get("optimize", {}), OPTIMIZE, ("optimize",), _AT_TOP)
        settings = {name: _read_setting(name, value) for name, value in given.items()}
        notes += tuple(varied.note for varied in vary if varied.note)
        return Study(model, vary, cases=cases, origin=origin, notes=notes, **settings)


def _without_spaces(texts: tuple[str, ...]) -> list[str]:
    return ["".join(text.split()) for text in texts]


def _read_model(given: Any, folder: Path) -> Model:
    if given is None:
        raise InputError(
            'no model. Write model = "FILE.toml" at the top, before the first table.',
            path=("model",),
        )
    if not isinstance(given, str | os.PathLike):
        return read_model(given)
    name = os.fspath(given)
    if not name.isprintable():
        raise InputError(f"model = {show(name)}: not a file's name. {BACKSLASH}", path=("model",))
    # A study saved on Windows may part its folders with backslashes.
    return read_model(folder / name.replace("\\", "/"))


def _read_setting(name: str, value: Any) -> Any:
    """Read a key of `[optimize]`. One that takes free text may have a list of texts."""
    key = OPTIMIZE.key(name)
    path = ("optimize", name)
    if key.quantity or key.options:
        return read_key(key, value, path)
    texts = value if isinstance(value, list | tuple) else [value]
    if len(texts) > ENTRY_LIMIT:
        raise InputError(
            f"optimize.{name}: {len(texts)} entries; the limit is {ENTRY_LIMIT}.", path=path
        )
    return tuple(read_key(key, text, path) for text in texts)


def _by_place(model: Model, raw: Mapping[Any, Any]) -> dict[Place, Any]:
    """Return the values of `[vary]` or of a case by the key of the model that they are for."""
    places: dict[Place, Any] = {}
    for path, value in _flattened(model, raw):
        place = model.locate(path)
        if any(place.overlaps(other) for other in places):
            raise InputError(f"{place.path} is given twice. Remove one.", path=place.parts)
        places[place] = value
    return places


def _flattened(
    model: Model, table: Mapping[Any, Any], prefix: str = ""
) -> Iterator[tuple[str, Any]]:
    """Yield values with their dotted paths. TOML reads a path without quotes as nested tables."""
    for name, value in table.items():
        path = f"{prefix}{name}"
        is_too_deep = prefix.count(".") >= _DEEPEST_PATH
        if not is_too_deep and _continues_path(value) and not _names_a_key(model, path):
            yield from _flattened(model, value, f"{path}.")
        else:
            yield path, value


def _continues_path(value: object) -> bool:
    """Whether a value is a table of further names, and not a range."""
    if not isinstance(value, Mapping) or not value:
        return False
    return not any(VARY.find(str(name)) for name in value)


def _names_a_key(model: Model, path: str) -> bool:
    try:
        return isinstance(model.locate(path).member, Key)
    except InputError:
        return False


def _read_vary(model: Model, raw: object) -> tuple[Varied, ...]:
    with errors_at(("vary",), "[vary]"):
        if not raw:
            example = '"heatsink.fin_count" = { min = 4, max = 20 }'
            raise InputError(f"nothing to vary. Add a key, such as {example}.")
        table = as_table(raw, ("vary",))
    with errors_in(("vary",)):
        return tuple(read_varied(place, given) for place, given in _by_place(model, table).items())


def _read_cases(model: Model, raw: object, vary: tuple[Varied, ...]) -> dict[str, dict[str, Any]]:
    cases = {}
    for name, changes in as_table(raw, ("cases",)).items():
        if not isinstance(changes, Mapping):
            raise InputError(
                f"[cases] needs a name. Write [cases.NAME] above {show(name)}.", path=("cases",)
            )
        with errors_in(("cases", str(name))):
            cases[str(name)] = _read_case(model, changes, vary)
    return cases


def _read_case(model: Model, raw: Mapping[Any, Any], vary: tuple[Varied, ...]) -> dict[str, Any]:
    """Read the changes of one case, and refuse any that `[vary]` would undo."""
    places = _by_place(model, raw)
    case = {place.path: place.read_toleranced(value) for place, value in places.items()}

    # Setting a key removes its rivals, whatever its value is.
    placeholders: dict[Parts, Any] = {varied.place.parts: {} for varied in vary}
    after_varying = override(model.with_values(case).document, model.schema, placeholders)
    kept = [parts for parts, _ in leaves(after_varying)]
    for place in places:
        if any(place.overlaps(varied.place) for varied in vary):
            raise InputError(f"{place.path} is in [vary] too. Keep one of them.", path=place.parts)
        if not any(parts[: len(place.parts)] == place.parts for parts in kept):
            raise InputError(
                f"a key in [vary] replaces {place.path}. Keep one of them.", path=place.parts
            )
    return case
