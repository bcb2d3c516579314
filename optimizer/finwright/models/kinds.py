"""The kinds of model, by name."""

from finwright.models.heatsink.kind import HEATSINK
from finwright.models.kind import Kind

KINDS: dict[str, Kind] = {kind.name: kind for kind in (HEATSINK,)}
