"""Which field of a form an error belongs to."""

from collections.abc import Iterator, Sequence
from typing import Any

from finwright.inputs.document import Parts
from finwright.inputs.errors import InputError

Json = dict[str, Any]


def fault(error: InputError, groups: list[Json], changed: Sequence[Parts]) -> Json:
    """Place an error at the field of its key.

    An error of a whole table goes to the field that was changed last in that table. If there is
    none, or the error has no path, it goes to the field that was changed last of all.
    """
    latest_first = list(reversed(changed))
    in_its_table = [path for path in latest_first if _is_within(path, error.path)]
    fields = list(_field_paths(groups))
    for path in (error.path, *in_its_table, *latest_first):
        for field in fields:
            if _is_within(path, field):  # the sides of a size share one field
                return {"path": field, "message": str(error)}
    return {"path": None, "message": str(error)}


def _is_within(path: Parts, outer: Parts) -> bool:
    return path[: len(outer)] == outer


def _field_paths(groups: list[Json]) -> Iterator[Parts]:
    for group in groups:
        yield from (field["path"] for field in group["fields"])
        yield from _field_paths(group["groups"])
