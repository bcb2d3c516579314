"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    # The NTU of a weak draught along an upright board.
    "board.upright.transfer_units": 0.32,
    # The NTU of a weak draught around a level board, from the floor to the lid.
    "board.level.transfer_units": 0.74,
    # The NTU of a weak draught through an upright sink.
    "sink.upright.transfer_units": 0.57,
    # The NTU of a weak draught around a level sink, from the floor to the lid.
    "sink.level.transfer_units": 0.63,
    # The NTU of a weak draught that enters or leaves by the sides of a level box.
    "plume.stack_factor": 2.94,
    # The film of a board in a strong draught, over that in open air.
    "board.draught_factor": 1.47,
    # The film of a sink in a strong draught, over that in open air.
    "sink.draught_factor": 0.94,
    # The loss of draught under a box on feet, over that of cold air in a gap of that height.
    "feet.loss_factor": 20.5,
    # The factor that the box's circulation puts on the heat of a sink's channels.
    "sink.channel_factor": 2.37,
    # The factor that the box's circulation puts on the heat of a sink's outer faces.
    "sink.outer_factor": 0.1,
    # The further factor on both in a level box.
    "sink.level_factor": 1.11,
    # The factor on the conduction from a sink's front to the wall over it.
    "sink.gap_conduction": 0.63,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "sealed": 0.061,
    "vented": 0.084,
    "sink": 0.074,
}
