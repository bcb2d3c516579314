"""Whole boxes, fitted to coupled CFD. Written by studies/validation/fit_enclosures.py."""

CONSTANTS = {
    "board.draught.upright": 0.1,
    "board.draught.level": 0.6,
    "heatsink.draught.upright": 1.5,
    "heatsink.draught.level": 3.0,
    "sink.channels": 1.7,
    "sink.outer": 0.6,
    "sink.level": 1.05,
    "across": 0.6,
}
ERRORS = {
    "sealed": 0.064,
    "vented": 0.141,
    "sink": 0.1,
}
