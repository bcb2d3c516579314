"""The kinds of model, each as the list of its parts."""

from finwright.models.board.in_room import OPEN_BOARD
from finwright.models.core.kind import Kind
from finwright.models.enclosure.parts import BOX
from finwright.models.enclosure.sources import SOURCES_IN_IT
from finwright.models.heatsink.sink import SINK
from finwright.models.network.sources import SOURCES_ON_NODES
from finwright.models.network.whole import NODES_AND_PATHS
from finwright.models.parts.bare import BARE_SOURCES
from finwright.models.parts.environment import ROOM
from finwright.models.parts.package import SOURCES_ON_IT
from finwright.models.rack.part import RACK

_KINDS = (
    Kind("heatsink", "a heat sink", ("heatsink",), (ROOM, SINK, SOURCES_ON_IT), "heatsink"),
    Kind("pcb", "a circuit board", ("pcb",), (ROOM, OPEN_BOARD, SOURCES_ON_IT), "pcb"),
    Kind("part", "a bare part", (), (ROOM, BARE_SOURCES)),
    Kind("boards", "a rack of boards", ("boards",), (ROOM, RACK), "boards"),
    Kind("enclosure", "an enclosure", ("enclosure",), (ROOM, BOX, SOURCES_IN_IT), "enclosure.fins"),
    Kind("network", "a network", ("nodes", "paths"), (ROOM, NODES_AND_PATHS, SOURCES_ON_NODES)),
)
KINDS = {kind.name: kind for kind in _KINDS}
