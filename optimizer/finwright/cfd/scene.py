"""What is simulated: blocks in still air, and where heat enters them. SI units."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

Span = tuple[float, float]
Region = tuple[Span, Span, Span]
FAR = 99.0  # a coordinate with no end
ENDLESS: Span = (-FAR, FAR)


class Block(NamedTuple):
    """A `conductivity` of 0 is adiabatic and reflects all radiation. None is air: it cuts a hole.

    A block with a `temperature` is held there. `through` replaces the conductivity along z.
    """

    name: str
    region: Region
    conductivity: float | None
    emissivity: float = 0.0
    temperature: float = 0.0
    through: float | None = None


class Heater(NamedTuple):
    """A junction, with its resistance [K/W] to each region. Heat enters a region's solid evenly."""

    name: str
    power: float
    paths: list[tuple[Region, float]]


@dataclass(frozen=True)
class Scene:
    """Later blocks replace earlier ones. Air that is shut in needs a small hole for its pressure.

    `up` is a unit vector. `notes` say where the scene only approximates its model. With an
    `inflow` [m/s], air enters at the low end of the first axis, and slips along adiabatic blocks.
    """

    blocks: list[Block]
    heaters: list[Heater]
    up: tuple[float, float, float]
    ambient: float
    surroundings: float
    pressure: float
    notes: list[str] = field(default_factory=list)
    inflow: float = 0.0

    def is_mirrored(self, axis: int) -> bool:
        """Whether one half along a level axis is enough: each part has its image about zero."""

        def image(region: Region) -> np.ndarray:
            spans = np.array(region)
            spans[axis] = -spans[axis, ::-1]
            return spans

        regions = [
            np.array([b.region for b in self.blocks if b[2:] == block[2:]]) for block in self.blocks
        ]
        return (
            abs(self.up[axis]) < 1e-9
            and not (self.inflow and axis == 0)
            and all(np.allclose(image(r), r, atol=1e-8) for h in self.heaters for r, _ in h.paths)
            and all(
                np.isclose(alike, image(block.region), atol=1e-8).all(axis=(1, 2)).any()
                for block, alike in zip(self.blocks, regions, strict=True)
            )
        )


def about(size: float, centre: float = 0.0) -> Span:
    return centre - size / 2, centre + size / 2
