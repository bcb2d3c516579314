"""The kinds of model, by name."""

from finwright.models.boards import BOARDS
from finwright.models.enclosure.kind import ENCLOSURE
from finwright.models.heatsink.kind import HEATSINK
from finwright.models.kind import Kind
from finwright.models.network.kind import NETWORK

KINDS: dict[str, Kind] = {kind.name: kind for kind in (HEATSINK, BOARDS, ENCLOSURE, NETWORK)}
