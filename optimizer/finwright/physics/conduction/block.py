"""Conduction from a small source through a block that stands on a wall. SI units.

This is the cosine series for a compound flux channel, of Yovanovich, Muzychka and Culham (1999),
J. Thermophysics and Heat Transfer 13, 495. The source is a central rectangle of uniform flux, and
the block's sides are insulated. On a wall that conducts far better than the block, it becomes the
series for an isothermal far face. It holds at any proportions.

Two steps are ours. The series is lumped onto a few modes, which errs by up to 3 %. And its result
is split into the block's own resistance and the patch that the heat reaches, so that the wall can
be solved with its other heat. Against finite volumes, block and wall together read between 3 % too
cool and 11 % too hot. The worst is a thin metal block on plastic, whose heat really leaves most at
its rim.
"""

from typing import NamedTuple

import numpy as np

from finwright.arrays import Array
from finwright.physics.conduction.series import MODES, MOST_RESOLVED, cell_edges, lumped_weights

Size = tuple[Array, Array]
# W/(m²·K), of a wall in still air. It only decides how far the heat spreads within the block.
_WALL_FILM = 15.0


class Layer(NamedTuple):
    conductivity: Array
    thickness: Array


class Crossing(NamedTuple):
    resistance: Array
    """From the mean of the source to the mean of `arrival` [K/W]."""
    arrival: Size
    """The rectangle of uniform flux that has the same mean square flux as reaches the wall."""


def through_block(source: Size, section: Size, block: Layer, wall: Layer) -> Crossing:
    """Return how heat crosses a block of this `section`, which is no smaller than the source."""
    # What lies farther out than the series resolves carries no heat worth counting.
    length = np.minimum(section[0], MOST_RESOLVED * source[0])
    width = np.minimum(section[1], MOST_RESOLVED * source[1])
    along, across = _weights(source[0], length), _weights(source[1], width)
    # The axes are the modes along, the modes across, and the designs.
    wavenumber = np.pi * np.hypot(MODES[:, None, None] / length, MODES[:, None] / width)
    wavenumber[0, 0] = 1.0  # the uniform mode is treated apart

    block_admittance = block.conductivity * wavenumber
    wall_admittance = _wall_admittance(wall, wavenumber)
    ratio, tanh = wall_admittance / block_admittance, np.tanh(wavenumber * block.thickness)
    # For each mode: the source's rise per flux, and the squared share of the flux that leaves.
    rise = (1 + ratio * tanh) / (block_admittance * (tanh + ratio))
    leaving = (1 - tanh**2) * (ratio / (tanh + ratio)) ** 2
    leaving[0, 0] = 1.0

    # The flux along each axis alone gives the proportions of the area that it reaches.
    area = length * width / _summed(leaving, along, across)
    reached_length = length / (along * leaving[:, 0]).sum(axis=0)
    reached_width = width / (across * leaving[0]).sum(axis=0)
    scale = np.sqrt(area / (reached_length * reached_width))
    arrival = (
        np.clip(scale * reached_length, source[0], length),
        np.clip(scale * reached_width, source[1], width),
    )

    # The wall's own solution will have the rise of that rectangle, so it is taken out here.
    wall_rise = 1 / wall_admittance
    rise[0, 0] = wall_rise[0, 0] = 0.0
    in_wall = _summed(wall_rise, _weights(arrival[0], length), _weights(arrival[1], width))
    spreading = np.maximum(_summed(rise, along, across) - in_wall, 0)
    return Crossing((block.thickness / block.conductivity + spreading) / (length * width), arrival)


def _summed(modes: Array, along: Array, across: Array) -> Array:
    return (along[:, None] * across * modes).sum(axis=(0, 1))


def _weights(source: Array, side: Array) -> Array:
    """Return the weight of each lumped mode in the mean over the source: (modes, designs)."""
    edges = cell_edges(source[None], np.zeros((1, 1)), side, cells=1)
    return lumped_weights(edges, sources=1)[:, 0, 0, 0]


def _wall_admittance(wall: Layer, wavenumber: Array) -> Array:
    """Return the flux that the wall takes per kelvin of a wave of temperature [W/(m²·K)]."""
    if_thick, tanh = wall.conductivity * wavenumber, np.tanh(wavenumber * wall.thickness)
    return if_thick * (if_thick * tanh + _WALL_FILM) / (if_thick + _WALL_FILM * tanh)
