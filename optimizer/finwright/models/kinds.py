"""The kinds of model, by name."""

from finwright.models.boards.kind import BOARDS
from finwright.models.core.kind import Kind
from finwright.models.enclosure.kind import ENCLOSURE
from finwright.models.heatsink.kind import HEATSINK
from finwright.models.network.kind import NETWORK
from finwright.models.part.kind import PART
from finwright.models.pcb.kind import PCB

KINDS: dict[str, Kind] = {
    kind.name: kind for kind in (HEATSINK, PCB, PART, BOARDS, ENCLOSURE, NETWORK)
}
