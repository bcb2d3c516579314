"""`fit`: the values of some keys at which a model gives what was read on the bench."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from finwright.inputs.document import Place
from finwright.inputs.errors import InputError, show
from finwright.inputs.keys import Key
from finwright.inputs.units import RISE
from finwright.models.evaluation import evaluate_columns
from finwright.models.model import Model, errors_from
from finwright.models.parts.dissipation import HEAT_KEYS, OF_CURRENT
from finwright.models.result import Result
from finwright.studies.fit.misses import Inverse
from finwright.studies.fit.reading_headers import ReadingHeaders
from finwright.studies.fit.readings import (
    Readings,
    from_file,
    from_frame,
    from_values,
    is_empty,
)
from finwright.studies.fit.search import Estimate, estimate
from finwright.studies.fit.unknowns import Unknown, read_unknowns

READING_ERROR = 1.0  # K; about that of a thermocouple with a usual meter
_READING_ERROR_FLAG = Place(("--reading-error",), Key("reading_error", "", RISE, (1e-3, 100)))
_PROBES = 64  # designs that are tried, to learn which result fields a model has


@dataclass(frozen=True)
class Fitted:
    """`result` has the values put in. The first point gives the keys that the model lacks."""

    inverse: Inverse
    estimate: Estimate
    result: Result

    @property
    def at_bounds(self) -> list[Unknown]:
        """The unknowns that ended at their lowest or highest allowed value."""
        return [
            unknown
            for unknown, value in zip(self.inverse.unknowns, self.estimate.values, strict=True)
            if np.isclose(unknown.coded(value), unknown.span, atol=1e-3).any()
        ]

    @property
    def missed(self) -> list[int]:
        """The places of the readings that the answer does not reach."""
        allowed = self.inverse.reading_errors
        # With as many unknowns as readings, the unknowns take up the model's error too.
        if len(self.inverse.readings) > len(self.inverse.unknowns):
            allowed = allowed + abs(self.estimate.model_errors)
        return np.flatnonzero(abs(self.estimate.misses) > allowed).tolist()


def fit(
    model: Model,
    find: Sequence[str] | str,
    measured: Mapping[str, object] | None,
    table: Any,
    reading_error: object,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Fitted:
    """Find the keys of `find` from `measured`, or from `table`, which is a path or a DataFrame."""
    if bool(measured) == (table is not None):
        raise InputError(
            "give the readings either with --measured FIELD=VALUE or as --readings TABLE."
        )
    is_file = isinstance(table, str | os.PathLike)
    if not is_file and (sheet is not None or encoding is not None):
        raise InputError("--sheet and --encoding are for a file of --readings. Leave them out.")
    error = READING_ERROR if reading_error is None else _READING_ERROR_FLAG.read(reading_error)
    with errors_from("--find"):
        unknowns = read_unknowns(model, [find] if isinstance(find, str) else list(find))

    headers = ReadingHeaders(model, _result_fields(model, unknowns))
    if measured:
        with errors_from("--measured"):
            points = from_values(headers, measured)
    elif is_file:
        points = from_file(headers, Path(table), sheet, encoding)
    else:
        points = from_frame(headers, table)
    inverse = Inverse(model, unknowns, points, points.listed(error))
    _refuse_ill_posed(inverse)

    with errors_from(model.origin):
        found = estimate(inverse)
    rounded = [float(f"{value:.6g}") for value in found.values]
    values = {unknown.path: value for unknown, value in zip(unknowns, rounded, strict=True)}
    fitted = model.with_values(_keys_only_in_table(model, points) | values)
    return Fitted(inverse, found._replace(values=np.array(rounded)), Result(fitted))


def _refuse_ill_posed(inverse: Inverse) -> None:
    unknowns, points = inverse.unknowns, inverse.points
    if len(inverse.readings) < len(unknowns):
        message = (
            f"more unknowns ({len(unknowns)}) than readings ({len(inverse.readings)}). Find fewer "
            "keys, or add readings; in a table, head each with a result such as peak_temperature_C."
        )
        if points.unused:
            message += f" These headers name no result: {', '.join(map(show, points.unused[:8]))}."
        raise InputError(message)
    for unknown in unknowns:
        if unknown.path in points.keys:
            raise InputError(
                f"{unknown.path} is to be found, and a column sets it. Remove one of the two.",
                path=inverse.model.locate(unknown.path).parts,
            )


def _result_fields(model: Model, unknowns: Sequence[Unknown]) -> list[str]:
    """List the result fields of a model that may lack its unknowns, and its sources' heat."""
    given = model.given()
    probes = {}
    for unknown in unknowns:
        lowest, highest = unknown.span
        probes[unknown.path] = unknown.value(np.linspace(lowest, highest, _PROBES))
    lacking = {path: values for path, values in probes.items() if path not in given}
    for name, source in model.document.get("sources", {}).items():
        has_heat = any(key in source or f"sources.{name}.{key}" in probes for key in HEAT_KEYS)
        if not has_heat:  # a table is to give it
            key = "current" if any(key in source for key in OF_CURRENT) else "power"
            lacking[f"sources.{name}.{key}"] = np.full(_PROBES, 0.1)
    # The model's own values of the unknowns are tried first, since most probes may be refused.
    for columns in (lacking, lacking | probes):
        evaluation = evaluate_columns(model, columns, _PROBES)
        if evaluation.fields:
            return list(evaluation.fields)
    with errors_from(model.origin):
        raise InputError(evaluation.errors()[_PROBES // 2])


def _keys_only_in_table(model: Model, points: Readings) -> dict[str, object]:
    """Return the first point's values of the keys that the model does not give."""
    given = model.given()
    return {
        path: cells[0]
        for path, cells in points.keys.items()
        if path not in given and not is_empty(cells[0])
    }
