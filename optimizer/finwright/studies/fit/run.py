"""`fit`: the values of some keys at which a model gives what was read on the bench."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError
from finwright.inputs.keys import Key
from finwright.inputs.units import RISE
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model, errors_from
from finwright.models.parts.dissipation import HEAT_KEYS, OF_CURRENT
from finwright.models.result import Result
from finwright.studies.fit.readings import ReadingHeaders, Readings, from_table, from_values
from finwright.studies.fit.search import Estimate, Inverse, listed
from finwright.studies.fit.unknowns import Unknown, read_unknowns

READING_ERROR = 1.0  # K; about that of a thermocouple with a usual meter
_ERROR = Place(("--reading-error",), Key("reading_error", "", RISE, (1e-3, 100)))


@dataclass(frozen=True)
class Fitted:
    """`result` has the values put in. The first point gives the keys that the model lacks."""

    inverse: Inverse
    estimate: Estimate
    result: Result

    @property
    def at_bounds(self) -> list[Unknown]:
        pairs = zip(self.inverse.unknowns, self.estimate.values, strict=True)
        return [u for u, v in pairs if np.isclose(u.coded(v), u.span, atol=1e-3).any()]

    @property
    def missed(self) -> list[int]:
        """The readings that the answer does not reach.

        With as many unknowns as readings, the unknowns take up the model's error too.
        """
        readings, found = self.inverse.readings, self.estimate
        has_spare = len(readings) > len(self.inverse.unknowns)
        allowed = np.array([r.error for r in readings]) + has_spare * abs(found.model_errors)
        return np.flatnonzero(abs(found.misses) > allowed).tolist()


def fit(
    model: Model,
    find: Sequence[str] | str,
    measured: Mapping[str, object] | None,
    table: Any,
    reading_error: object,
) -> Fitted:
    if bool(measured) == (table is not None):
        raise InputError(
            "give the readings either with --measured FIELD=VALUE or as --readings TABLE."
        )
    error = READING_ERROR if reading_error is None else _ERROR.read(reading_error)
    with errors_from("--find"):
        unknowns = read_unknowns(model, [find] if isinstance(find, str) else list(find))
    headers = ReadingHeaders(model, _fields(model, unknowns))
    if measured:
        with errors_from("--measured"):
            points = from_values(headers, measured)
    else:
        points = from_table(headers, Path(table) if isinstance(table, str | os.PathLike) else table)
    readings = listed(points, error)
    if len(readings) < len(unknowns):
        raise InputError(
            f"more unknowns ({len(unknowns)}) than readings ({len(readings)}). Find fewer keys, or "
            "add readings; in a table, head each with a result such as peak_temperature_C."
        )
    for path in {unknown.path for unknown in unknowns} & points.keys.keys():
        raise InputError(
            f"{path} is to be found, and a column sets it. Remove one of the two.",
            path=model.locate(path).parts,
        )
    inverse = Inverse(model, unknowns, points, readings)
    with errors_from(model.origin):
        estimate = inverse.estimate()
    values = {u.path: float(f"{v:.6g}") for u, v in zip(unknowns, estimate.values, strict=True)}
    fitted = model.with_values(_missing(model, points) | values)
    return Fitted(inverse, estimate._replace(values=np.array([*values.values()])), Result(fitted))


def _fields(model: Model, unknowns: Sequence[Unknown]) -> list[str]:
    """Those of the model, which may lack its unknowns, and the power that a table gives."""
    given = model.given()
    trial = {u.path: u.value(np.linspace(u.span[0], u.span[1], 64)) for u in unknowns}
    columns = {path: values for path, values in trial.items() if path not in given}
    for name, source in model.document.get("sources", {}).items():
        if not source.keys() & {*HEAT_KEYS} and not trial.keys() & {
            f"sources.{name}.{k}" for k in HEAT_KEYS
        }:
            key = "current" if source.keys() & {*OF_CURRENT} else "power"
            columns[f"sources.{name}.{key}"] = np.full(64, 0.1)
    for attempt in (columns, columns | trial):
        if (found := evaluate_columns(model, attempt, 64)).fields:
            return list(found.fields)
    with errors_from(model.origin):
        raise InputError(found.errors()[32])


def _missing(model: Model, points: Readings) -> dict[str, object]:
    """The first point's values of the keys that only the table gives."""
    given, first = model.given(), {path: cells[0] for path, cells in points.keys.items()}
    return {path: v for path, v in first.items() if path not in given and v is not None and v == v}
