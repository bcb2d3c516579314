"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    # The weight of an upright board in the temperature of the leaving air, per √(area ratio).
    "board.draught.upright": 0.1082,
    # The weight of a level board in the temperature of the leaving air.
    "board.draught.level": 0.6091,
    # The weight of a sink that fills an upright box in the temperature of the leaving air.
    "heatsink.draught.upright": 1.578,
    # The weight of a sink that fills a level box in the temperature of the leaving air.
    "heatsink.draught.level": 2.495,
    # The factor that the box's circulation puts on the heat of a sink's channels.
    "sink.channel_factor": 2.294,
    # The factor that the box's circulation puts on the heat of a sink's outer faces.
    "sink.outer_factor": 0.3435,
    # The further factor on both in a level box.
    "sink.level_factor": 1.151,
    # The factor on the conduction from a sink's front to the wall over it.
    "sink.gap_conduction": 0.4659,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "sealed": 0.061,
    "vented": 0.058,
    "sink": 0.071,
}
