"""Which field of a form an error belongs to."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from finwright.inputs.document import Parts

Json = dict[str, Any]


def fault(message: str, groups: list[Json], changed: Sequence[Parts]) -> Json:
    """At the key that the message names first, or else at the key that was changed last."""
    paths = [*_paths(groups)]
    named = {
        path: (found.start(), -len(path))
        for path in paths
        if ".".join(path) in message
        and (found := re.search(rf"(?<![\w.]){re.escape('.'.join(path))}(?!\w)", message))
    }
    latest = (path for own in reversed(changed) for path in paths if own[: len(path)] == path)
    return {
        "path": min(named, key=named.__getitem__) if named else next(latest, None),
        "message": message,
    }


def _paths(groups: list[Json]) -> Iterator[Parts]:
    for group in groups:
        yield from (field["path"] for field in group["fields"])
        yield from _paths(group["groups"])
