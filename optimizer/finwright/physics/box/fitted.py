"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    "board.upright.transfer_units": 3.0,
    "board.level.transfer_units": 1.0,
    "sink.upright.transfer_units": 1.0,
    "sink.level.transfer_units": 1.0,
    "side_vents.transfer_units": 0.2,
    "feet.loss_factor": 8.0,
    "board.draught_factor": 1.1,
    "sink.draught_factor": 0.9,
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
