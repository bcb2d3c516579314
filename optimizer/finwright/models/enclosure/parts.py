"""`[enclosure]`: the parts that make a box."""

import numpy as np

from finwright.models.core.kind import PartReader
from finwright.models.core.part import Fields, Part, Product
from finwright.models.core.section import Section
from finwright.models.core.terms import Balance
from finwright.models.enclosure.air import Contents, InsideAir
from finwright.models.enclosure.board import BoardInBox
from finwright.models.enclosure.box import read_box
from finwright.models.enclosure.keys import BOX_FAN, ENCLOSURE
from finwright.models.enclosure.radiation import InsideRadiation
from finwright.models.enclosure.shell import Shell
from finwright.models.enclosure.sink import SinkInBox
from finwright.models.enclosure.site import Site
from finwright.models.enclosure.vents import Vents
from finwright.models.enclosure.wall import Wall
from finwright.models.parts.environment import Environment
from finwright.models.parts.fan import read_fan
from finwright.physics.box.geometry import WALLS


class _NoBoard(Part):
    """Every box has the field of the board's temperature."""

    def fields(self, balance: Balance) -> Fields:
        return {"board_temperature_C": np.array([np.nan])}


def _read(root: Section, product: Product) -> list[Part]:
    environment, box = product.the(Environment), read_box(root.table("enclosure"))
    site = Site(box, environment, read_fan(root, environment))
    site.refuse_fan_on_nothing()
    contents = Contents(site)
    air = InsideAir(site, contents)
    vents = Vents(site, site.openings, air) if site.openings else None
    board = BoardInBox(site, vents) if box.board else None
    walls = [Wall(site, name, air, board) for name in WALLS]
    # Later solids replace earlier ones, so the air comes first and the vents after the walls.
    parts: list[Part] = [air, board or _NoBoard(), contents, Shell(site, walls, contents), *walls]
    if box.sink:
        parts.append(SinkInBox(site, vents))
    if vents:
        parts.append(vents)
    if site.jet:
        parts.append(site.jet)
    return [*parts, InsideRadiation(site, board, contents)]


BOX = PartReader((ENCLOSURE, BOX_FAN), _read)
