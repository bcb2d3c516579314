"""Pin fins: the fitted constants.

`python -m validation pin_fins fit` writes this file.
"""

CONSTANTS = {
    # The exponent that joins the pins' heat in fresh air to what the air can carry.
    "blend_exponent": 2.09,
    # The heat that air takes from around the array, over that of a solid block.
    "envelope_factor": 0.8626,
    # The friction of the base on the flow between the pins.
    "floor_friction": 8.123,
    # The height, in pin sides, that stands for the heat of a pin's tip.
    "tip_length": 0.2145,
    # The added resistance to radiation that is reflected between the pins.
    "trapping": 0.5965,
    # How much a pin loses in the wakes of the pins below it.
    "vertical.wake_loss": 0.6414,
    # Conduction from a pin into still air, over k × its height.
    "vertical.pin_conduction": 1.392,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "vertical.pin_nusselt": 2.219,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "vertical.inverse_layer_thickness": 0.4927,
    # The slow flow through the array, which friction limits.
    "vertical.darcy_coefficient": 0.1213,
    # The share of the array's front and sides that lets air in, as its lower end does.
    "vertical.side_inflow": 0.01861,
    # The inertial loss, which limits the fast flow through the array.
    "vertical.forchheimer_coefficient": 1.829,
    # Conduction from a pin into still air, over k × its height.
    "level.pin_conduction": 1.825,
    # The run, in pin sides, that is added to the height for the layer on an upright pin.
    "level.run_length": 1.595,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "up.pin_nusselt": 2.234,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "up.inverse_layer_thickness": 0.3497,
    # The slow flow through the array, which friction limits.
    "up.darcy_coefficient": 0.2471,
    # The pin height, over the base's area/perimeter, at which air reaches half of the array.
    "up.penetration_height": 2.582,
    # The inertial loss, which limits the fast flow through the array.
    "up.forchheimer_coefficient": 0.4641,
    # Nu/Ra^¼ of a pin in fresh air, times its perimeter over its side.
    "down.pin_nusselt": 2.525,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "down.inverse_layer_thickness": 0.2233,
    # The slow flow through the array, which friction limits.
    "down.darcy_coefficient": 0.2779,
    # The pin height, over the base's area/perimeter, at which air reaches half of the array.
    "down.penetration_height": 4.531,
    # The inertial loss, which limits the fast flow through the array.
    "down.forchheimer_coefficient": 1.061,
}
# The share that sizes the likely error. It covers nine in ten left-out cases.
ERROR = 0.046
# The lowest and the highest value of each quantity that the simulations support.
RANGES = {
    "longest side [mm]": (13.1, 159.6),
    "pin height [mm]": (5.1, 54.0),
    "pin size [mm]": (1.3, 6.0),
    "pin gap [mm]": (0.5, 40.8),
}
