"""The columns that finwright itself wrote, in a table that comes back as input."""

import re
from collections.abc import Sequence
from contextlib import suppress

from finwright.inputs.errors import InputError
from finwright.inputs.units import field_stem
from finwright.studies.tables.headers import Headers

STATUS = ("feasible", "warnings", "error")
_OF_NO_DESIGN = ["feasible", "reason", "max_power_W"]  # all that `design` writes if nothing fits
_OF_STUDIES = ("verdict", "case", "front", "knee", "agrees", *_OF_NO_DESIGN)
_FIRST = ("heat_W", "heat [W]")  # in a CSV file and in a workbook
_NESTED = re.compile(r"(?:sources|nodes|walls|terms)\..*(?:_[A-Z]|_mm|_W|\])")


def is_own_table(names: Sequence[str]) -> bool:
    return set(STATUS) <= set(names) or list(names) == _OF_NO_DESIGN


def old_results(headers: Headers, names: Sequence[str]) -> list[int]:
    """The places of the results, which are dropped.

    A table with nothing else, as `solve` writes it, keeps those that repeat the model's keys.
    """
    if not is_own_table(names):
        return []
    start = next((at for at, name in enumerate(names) if name in _FIRST), None)
    end, fields = names.index("feasible"), headers.result_fields
    stems = set(map(field_stem, fields))

    def is_result(at: int, name: str) -> bool:
        if name in STATUS or (name in _OF_STUDIES and at >= (end if start is None else start)):
            return True
        if name.startswith("cfd."):
            return True
        if start is not None and names[start] == _FIRST[1]:  # an input may have the same header
            return start <= at < end and (_stem(name) in stems or bool(_NESTED.fullmatch(name)))
        among = start is not None and start <= at < end and bool(_NESTED.fullmatch(name))
        return among or name in fields or name.startswith("terms.")

    results = [at for at, name in enumerate(names) if is_result(at, name)]
    if any(headers.likeness(name) for at, name in enumerate(names) if at not in results):
        return results
    return [
        at for at in results if names[at] in _OF_STUDIES or not _repeats_a_key(headers, names[at])
    ]


def _stem(header: str) -> str:
    return header.partition(" [")[0]


def _repeats_a_key(headers: Headers, name: str) -> bool:
    with suppress(InputError):
        if heading := headers.read(name):
            return heading.place.path in headers.model.given()
    return False
