"""The pin model fitted to CFD. Written by studies/validation/fit_pins.py."""

CONSTANTS = {
    "blend": 1.985,
    "around": 0.8678,
    "floor": 8.428,
    "tip": 0.215,
    "trapping": 0.5821,
    "wake": 0.6281,
    "vertical.still": 1.375,
    "vertical.rising": 2.203,
    "vertical.standing": 0.5325,
    "vertical.viscous": 0.1208,
    "vertical.sides": 0.01848,
    "vertical.inertia": 1.682,
    "level.still": 1.833,
    "level.run": 1.662,
    "up.rising": 2.237,
    "up.standing": 0.3578,
    "up.viscous": 0.2443,
    "up.reach": 2.39,
    "up.inertia": 0.4558,
    "down.rising": 2.51,
    "down.standing": 0.2175,
    "down.viscous": 0.2523,
    "down.reach": 4.049,
    "down.inertia": 0.9454,
}
ERROR = 0.048
RANGES = {
    "longest side [mm]": (13.1, 159.6),
    "pin height [mm]": (5.1, 54.0),
    "pin size [mm]": (1.3, 6.0),
    "pin gap [mm]": (0.5, 40.8),
}
