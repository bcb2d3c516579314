"""Whole boxes, fitted to coupled CFD. Written by studies/validation/fit_enclosures.py."""

CONSTANTS = {
    "board.draught.upright": 0.1095,
    "board.draught.level": 0.6035,
    "heatsink.draught.upright": 1.585,
    "heatsink.draught.level": 2.454,
    "sink.channels": 2.286,
    "sink.outer": 0.3234,
    "sink.level": 1.165,
    "across": 0.5233,
}
ERRORS = {
    "sealed": 0.064,
    "vented": 0.056,
    "sink": 0.077,
}
