"""The shapes of heat sink."""

import numpy as np

from finwright.arrays import Array
from finwright.inputs.keys import Key
from finwright.models.core.part import Fields
from finwright.models.core.section import Section
from finwright.models.sinks.pin import PinFinSink
from finwright.models.sinks.plate import PlateFinSink
from finwright.models.sinks.processes import Process
from finwright.models.sinks.sink import Sink, Stance

SHAPES: tuple[type[Sink], ...] = (PlateFinSink, PinFinSink)  # the first is the default

_BY_NAME = {shape.name: shape for shape in SHAPES}
SHAPE = Key(
    "shape",
    "of its fins; default: as its other keys say",
    options=tuple(_BY_NAME),
    aliases={"pins": "pin", "pin fin": "pin", "plate fin": "plate"},
)
SINK_KEYS = (*{key.name: key for shape in SHAPES for key in shape.keys}.values(), SHAPE)
SINK_RIVALS = tuple(dict.fromkeys(rivals for shape in SHAPES for rivals in shape.rivals))


def read_sink(section: Section, stance: Stance | None = None) -> Sink:
    if not section.has("shape"):
        described = (shape for shape in SHAPES if shape.is_described_by(section))
        return next(described, SHAPES[0]).read(section, stance)
    # A model may hold the keys of several shapes, so that a study can vary the shape.
    shape = _BY_NAME[section.text("shape")]
    others = [key.name for key in SINK_KEYS[:-1] if section.has(key.name) and key not in shape.keys]
    for name in others:
        section.allow(name)
    section.warn(
        "unused",
        np.array([bool(others)]),
        lambda _: (
            f"{section.path('shape')} is {shape.name}, so these keys are not used: "
            f"{', '.join(others)}."
        ),
    )
    return shape.read(section, stance)


def process_violations(process: Process, fields: Fields) -> dict[str, Array]:
    """By limit, the share by which a sink's result fields break it; zero or less keeps it."""
    found: dict[str, Array] = {}
    # Each finned wall of a box has the fields of a sink.
    for prefix in dict.fromkeys(name[: name.rfind(".") + 1] for name in fields):
        own = {
            name.removeprefix(prefix): v for name, v in fields.items() if name.startswith(prefix)
        }
        for shape in SHAPES:
            for limit, share in shape.process_violations(process, own).items():
                found[limit] = np.maximum(share, found.get(limit, -np.inf))
    return found
