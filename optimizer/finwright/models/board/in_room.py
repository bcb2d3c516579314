"""`[pcb]`: a board in open air, which is the heat sink of the parts that are soldered to it."""

from dataclasses import replace

from finwright.inputs.keys import Key, Table
from finwright.inputs.units import LENGTH, NUMBER
from finwright.models.board import changes
from finwright.models.board.copper import COPPER_KEYS, VIAS
from finwright.models.board.part import COPPER_ERROR, Board
from finwright.models.board.surface import BOARD
from finwright.models.core.change import Change, Situation
from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance, Network
from finwright.models.parts.changes import moving_air, turning
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.materials import LAMINATE, warn_past_service_limit
from finwright.models.parts.orientation import ORIENTATION, ORIENTATION_OR_TILT, TILT, read_tilt
from finwright.models.parts.surroundings import Surroundings
from finwright.models.sinks.sink import Stance
from finwright.physics.pcb.field import HeatedBoard
from finwright.physics.plate_fins.geometry import bare_plate

_PCB = Table(
    "pcb",
    "a circuit board in open air, with the sources on its top",
    (
        Key("length", "of the board", LENGTH, (2, 2000)),
        Key("width", "of the board", LENGTH, (2, 2000)),
        Key("thickness", "of the board", LENGTH, (0.1, 10), 1.6),
        *COPPER_KEYS,
        VIAS,
        replace(
            ORIENTATION,
            default="horizontal_up",
            aliases={"flat": "horizontal_up", "upright": "vertical"},
        ),
        TILT,
        Key("emissivity", "of both faces: 0.9 with solder mask", NUMBER, (0, 1), 0.9),
    ),
    (ORIENTATION_OR_TILT,),
)


class BoardInRoom(Board):
    def network(self) -> Network:
        return Network(
            self.open_surface.terms(COPPER_ERROR),
            contacts=self.spreading(COPPER_ERROR),
            capacities={BOARD: self.capacity},
        )

    def fields(self, balance: Balance) -> Fields:
        peak, surface = self.hottest(balance), self.open_surface
        warn_past_service_limit(self.section, LAMINATE, peak)
        self.around.environment.warn_if_hot(surface.warm_temperature(balance.state))
        return {
            "peak_temperature_C": celsius(peak),
            "board_temperature_C": celsius(balance.temperatures[BOARD]),
            "length_mm": self.plate.length * 1e3,
            "width_mm": self.plate.width * 1e3,
            "richardson": surface.richardson(balance.state),
        }

    def changes(self, situation: Situation) -> list[Change]:
        return [
            *super().changes(situation),
            turning(self.section, changes.TURNED),
            changes.larger(self.section),
            moving_air(self.around.environment),
        ]

    def views(self, balance: Balance) -> list[object]:
        assert self.copper
        heated = HeatedBoard(
            self.copper.stack,
            self.copper.lands,
            self.cooling(balance.state),
            self.contact_heats(balance),
            balance.temperatures[BOARD],
        )
        return [heated]


def _read(root: Section, product: Product) -> list[Part]:
    environment, section = product.the(Environment), root.table("pcb")
    environment.refuse_unless_zero("sun", "sunlight on a bare board is not modelled. Remove it.")
    if not root.table("sources").entries():
        raise root.error(
            "there is no heat. Add [sources.NAME] with a power and a package.", "sources"
        )
    plate = bare_plate(*map(section.number, ("length", "width", "thickness")))
    return [BoardInRoom(section, plate, Stance(*read_tilt(section)), Surroundings(environment))]


OPEN_BOARD = PartReader((_PCB,), _read)
