"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    # The weight of an upright board in the temperature of the leaving air, per √(area ratio).
    "board.draught.upright": 0.1095,
    # The weight of a level board in the temperature of the leaving air.
    "board.draught.level": 0.6035,
    # The weight of a sink that fills an upright box in the temperature of the leaving air.
    "heatsink.draught.upright": 1.585,
    # The weight of a sink that fills a level box in the temperature of the leaving air.
    "heatsink.draught.level": 2.454,
    # The factor that the box's circulation puts on the heat of a sink's channels.
    "sink.channels": 2.286,
    # The factor that the box's circulation puts on the heat of a sink's outer faces.
    "sink.outer": 0.3234,
    # The further factor on both in a level box.
    "sink.level": 1.165,
    # The factor on the conduction from a sink's front to the wall over it.
    "across": 0.5233,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "sealed": 0.064,
    "vented": 0.056,
    "sink": 0.077,
}
