"""The model of nearby walls, fitted to CFD. Written by studies/validation/fit_clearance.py."""

CONSTANTS = {
    "layer": 0.3335,
    "back_layer": 1.01,
    "down.back_layer": 4.255,
    "ceiling": 0.2108,
    "vertical.reach": 0.04014,
    "level.reach": 2.032,
    "by_front": 1.033,
    "down.by_front": 0.06748,
    "outer": 6.792,
    "friction": 14.66,
    "head": 2.65,
    "corner": 0.4334,
    "above.between": 2.244,
    "below.between": 16.45,
    "sandwich": 0.5862,
    "upright.above.own": 0.7309,
    "upright.above.flow": 0.5692,
    "upright.below.own": 0.6341,
    "upright.below.flow": 2.79,
    "level.above.own": 1.43,
    "level.above.flow": 0.1637,
    "level.below.own": 3.098,
    "level.below.flow": 0.1646,
    "spread": 1.612,
    "wall_cooling": 0.2288,
    "warm_wall": 0.1623,
}
ERROR = 0.1
SIMULATED = {
    "back": ["back bottom top", "back front"],
    "front": ["back bottom front", "back bottom top", "back front top"],
    "right": ["back bottom top", "back front", "left"],
    "top": ["back bottom front", "back bottom top", "back front top", "back left right"],
}
RANGES = {
    "The sink's length [mm]": (26.0, 177.0),
    "The sink's width [mm]": (19.0, 106.0),
    "The sink's height [mm]": (9.0, 56.0),
}
