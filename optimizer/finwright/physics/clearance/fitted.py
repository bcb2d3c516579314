"""The model of nearby walls, fitted to CFD. Written by studies/validation/fit_clearance.py."""

CONSTANTS = {
    "layer": 0.3038,
    "back_layer": 0.8927,
    "down.back_layer": 4.759,
    "ceiling": 0.2528,
    "vertical.reach": 0.1207,
    "level.reach": 0.8901,
    "by_front": 1.22,
    "down.by_front": 0.1013,
    "ends_outer": 0.2127,
    "outer": 15.74,
    "friction": 4.969,
    "narrow": 0.5841,
    "thin": 5.918,
    "head": 7.83,
    "corner": 0.8028,
    "closed_side": 0.5502,
    "above.between": 2.168,
    "below.between": 28.4,
    "sandwich": 0.5684,
    "upright.above.own": 0.2579,
    "upright.above.flow": 0.778,
    "upright.below.own": 0.4023,
    "upright.below.flow": 2.103,
    "level.above.own": 0.2557,
    "level.above.flow": 0.3866,
    "level.below.own": 0.2733,
    "level.below.flow": 0.8458,
    "spread": 1.32,
    "wall_cooling": 0.09692,
    "warm_wall": 0.1779,
}
ERROR = 0.1
SIMULATED = {
    "back": ["back bottom top", "back front", "back left right"],
    "front": ["back bottom front", "back bottom top", "back front top"],
    "right": ["back bottom top", "back front", "back left", "back right"],
    "top": ["back bottom front", "back bottom top", "back front top", "back left right"],
}
RANGES = {
    "The sink's length [mm]": (14.0, 177.0),
    "The sink's width [mm]": (19.0, 111.0),
    "The sink's height [mm]": (9.0, 56.0),
}
