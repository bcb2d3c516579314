"""Vents, and sinks in boxes: the fitted constants.

`python -m validation enclosures fit` writes this file.
"""

CONSTANTS = {
    # The NTU of a weak draught past a board or a sink that fills its box.
    "draught.transfer_units": 0.7005,
    # The factor on that NTU for an upright board, which lies along the draught.
    "board.upright_factor": 0.638,
    # The draught of a plume from the floor to the lid, over that of mixed air.
    "plume.stack_factor": 2.368,
    # The film of a board in a strong draught, over that in open air.
    "board.draught_factor": 1.686,
    # The loss of draught under a box on feet, over that of cold air in a gap of that height.
    "feet.loss_factor": 16.23,
    # The factor that the box's circulation puts on the heat of a sink's channels.
    "sink.channel_factor": 2.203,
    # The factor that the box's circulation puts on the heat of a sink's outer faces.
    "sink.outer_factor": 0.1315,
    # The further factor on both in a level box.
    "sink.level_factor": 1.153,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "sealed": 0.058,
    "vented": 0.076,
    "sealed, with a sink": 0.056,
    "large vents": 0.034,
    "unequal walls": 0.001,
}
