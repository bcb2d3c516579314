"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    # The NTU of a weak draught along an upright board that fills its box.
    "board.upright.transfer_units": 0.2849,
    # The NTU of a weak draught around a level board that fills its box.
    "board.level.transfer_units": 0.5733,
    # The NTU of a weak draught through an upright sink that fills its box.
    "sink.upright.transfer_units": 0.5138,
    # The NTU of a weak draught around a level sink that fills its box.
    "sink.level.transfer_units": 0.5383,
    # The draught of a plume from the floor to the lid, over that of mixed air.
    "plume.stack_factor": 3.156,
    # The film of a board in a strong draught, over that in open air.
    "board.draught_factor": 1.542,
    # The film of a sink in a strong draught, over that in open air.
    "sink.draught_factor": 0.9415,
    # The loss of draught under a box on feet, over that of cold air in a gap of that height.
    "feet.loss_factor": 18.43,
    # The factor that the box's circulation puts on the heat of a sink's channels.
    "sink.channel_factor": 2.33,
    # The factor that the box's circulation puts on the heat of a sink's outer faces.
    "sink.outer_factor": 0.1685,
    # The further factor on both in a level box.
    "sink.level_factor": 1.133,
    # The factor on the conduction from a sink's front to the wall over it.
    "sink.gap_conduction": 0.5434,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "sealed": 0.055,
    "vented": 0.087,
    "sink": 0.066,
}
