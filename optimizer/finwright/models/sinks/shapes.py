"""The shapes of heat sink."""

from finwright.arrays import Array
from finwright.models.core.kind import Fields
from finwright.models.core.section import Section
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.processes import Process
from finwright.models.sinks.sink import Sink, Stance

SHAPES: tuple[type[Sink], ...] = (PlateFinSink,)  # the first is the default

SINK_KEYS = tuple({key.name: key for shape in SHAPES for key in shape.keys}.values())
SINK_RIVALS = tuple(dict.fromkeys(rivals for shape in SHAPES for rivals in shape.rivals))


def read_sink(section: Section, stance: Stance | None = None) -> Sink:
    shape = next((shape for shape in SHAPES[::-1] if shape.is_described_by(section)), SHAPES[0])
    return shape.read(section, stance)


def process_violations(process: Process, fields: Fields) -> dict[str, Array]:
    """By limit, the share by which a sink's result fields break it; zero or less keeps it."""
    found: dict[str, Array] = {}
    for shape in SHAPES:
        found |= shape.process_violations(process, fields)
    return found
