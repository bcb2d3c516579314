"""Whole boxes, fitted to coupled CFD. Written by studies/validation/fit_enclosures.py."""

CONSTANTS = {
    "board.draught.upright": 0.1096,
    "board.draught.level": 0.6036,
    "heatsink.draught.upright": 1.585,
    "heatsink.draught.level": 2.453,
    "sink.channels": 2.27,
    "sink.outer": 0.3356,
    "sink.level": 1.175,
    "across": 0.5409,
}
ERRORS = {
    "sealed": 0.068,
    "vented": 0.067,
    "sink": 0.091,
}
