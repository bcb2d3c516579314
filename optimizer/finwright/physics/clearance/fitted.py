"""The model of nearby walls, fitted to CFD. Written by studies/validation/fit_clearance.py."""

CONSTANTS = {
    "layer": 0.3118,
    "back_layer": 0.9584,
    "down.back_layer": 4.771,
    "ceiling": 0.2704,
    "vertical.reach": 0.1204,
    "level.reach": 0.9298,
    "by_front": 1.103,
    "down.by_front": 0.1074,
    "ends_outer": 0.2144,
    "outer": 17.21,
    "friction": 4.273,
    "narrow": 0.4364,
    "thin": 5.725,
    "head": 7.829,
    "corner": 0.791,
    "closed_side": 0.4911,
    "above.between": 2.673,
    "below.between": 12.38,
    "sandwich": 0.5442,
    "upright.above.own": 0.2612,
    "upright.above.flow": 0.8159,
    "upright.below.own": 0.4117,
    "upright.below.flow": 2.186,
    "level.above.own": 0.2619,
    "level.above.flow": 0.3887,
    "level.below.own": 0.2815,
    "level.below.flow": 0.9879,
    "spread": 1.443,
    "wall_cooling": 0.1912,
    "warm_wall": 0.1684,
    "down.warm_walls": 0.7909,
}
ERROR = 0.07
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
