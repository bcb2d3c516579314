"""Pin fins: the fitted constants.

`python -m validation pin_fins fit` writes this file.
"""

CONSTANTS = {
    # The heat that air takes from around the array, over that of a solid block.
    "envelope_factor": 0.8321,
    # The friction of the base on the flow between the pins.
    "floor_friction": 8.976,
    # Conduction from a pin into still air, over k × its height.
    "pin_conduction": 1.694,
    # How much a pin loses in the wakes of the pins below it.
    "vertical.wake_loss": 0.4783,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "vertical.pin_nusselt": 1.909,
    # The slow flow through the array, which friction limits.
    "vertical.darcy_coefficient": 0.1366,
    # The inertial loss, which limits the fast flow through the array.
    "vertical.forchheimer_coefficient": 1.902,
    # The run, in pin sides, that is added to the height for the layer on an upright pin.
    "level.run_length": 2.574,
    # The slow flow through the array, which friction limits.
    "level.darcy_coefficient": 0.2707,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "up.pin_nusselt": 2.215,
    # The pin height, over the base's area/perimeter, at which air reaches half of the array.
    "up.penetration_height": 2.829,
    # The inertial loss, which limits the fast flow through the array.
    "up.forchheimer_coefficient": 0.4364,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "down.pin_nusselt": 2.623,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "down.inverse_layer_thickness": 0.2386,
    # The pin height, over the base's area/perimeter, at which air reaches half of the array.
    "down.penetration_height": 4.349,
    # The inertial loss, which limits the fast flow through the array.
    "down.forchheimer_coefficient": 1.026,
}
# The share that sizes the likely error. It covers nine in ten left-out cases.
ERROR = 0.044
# The lowest and the highest value of each quantity that the simulations support.
RANGES = {
    "longest side [mm]": (13.1, 159.6),
    "pin height [mm]": (5.1, 54.0),
    "pin size [mm]": (1.3, 6.0),
    "pin gap [mm]": (0.5, 40.8),
}
