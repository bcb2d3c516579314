"""The temperature over the back of one sink's base."""

import numpy as np

from finwright.arrays import Array
from finwright.models.core.section import Log, Section
from finwright.models.heatsink.kind import BASE, HEATSINK
from finwright.models.model import Model
from finwright.models.parts.environment import Environment, celsius
from finwright.models.parts.sources import place, read_sources
from finwright.models.result import solve_designs
from finwright.models.sinks.plate import read_sink
from finwright.models.sinks.terms import SinkTerms
from finwright.physics.conduction.spreading import spreading_field


def base_map(model: Model, along_mm: Array, across_mm: Array) -> Array:
    """In °C, on the grid along × across from the centre. The model has a sized source."""
    balance = solve_designs(HEATSINK, model.document).balance
    root = Section(model.document, model.schema, Log())
    with np.errstate(all="ignore"):
        sink, sources = read_sink(root.table("heatsink")), read_sources(root)
        cooling = SinkTerms(sink, Environment(root), base=BASE).cooling(balance.state)
    patches = place(sources, sink.fins.length, sink.fins.width)
    rises = spreading_field(
        sink.fins,
        sink.solid.conductivity,
        cooling,
        list(patches.values()),
        [source.power for source in sources if source.name in patches],
        along_mm * 1e-3,
        across_mm * 1e-3,
    )
    return celsius(balance.temperatures[BASE] + rises)
