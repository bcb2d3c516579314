"""The pin model fitted to CFD. Written by studies/validation/fit_pins.py."""

CONSTANTS = {
    "blend": 2.09,
    "around": 0.8626,
    "floor": 8.123,
    "tip": 0.2145,
    "trapping": 0.5965,
    "wake": 0.6414,
    "vertical.still": 1.392,
    "vertical.rising": 2.219,
    "vertical.standing": 0.4927,
    "vertical.viscous": 0.1213,
    "vertical.sides": 0.01861,
    "vertical.inertia": 1.829,
    "level.still": 1.825,
    "level.run": 1.595,
    "up.rising": 2.234,
    "up.standing": 0.3497,
    "up.viscous": 0.2471,
    "up.reach": 2.582,
    "up.inertia": 0.4641,
    "down.rising": 2.525,
    "down.standing": 0.2233,
    "down.viscous": 0.2779,
    "down.reach": 4.531,
    "down.inertia": 1.061,
}
ERROR = 0.046
RANGES = {
    "longest side [mm]": (13.1, 159.6),
    "pin height [mm]": (5.1, 54.0),
    "pin size [mm]": (1.3, 6.0),
    "pin gap [mm]": (0.5, 40.8),
}
