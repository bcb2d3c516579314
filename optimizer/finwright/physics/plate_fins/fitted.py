"""Plate fins: the fitted constants.

`python -m validation plate_fins fit` writes this file.
"""

CONSTANTS = {
    # Conduction into still air, over k × (length + width + height).
    "conduction_shape_factor": 2.052,
    # The run that a hot bottom adds to the layer on the sides, over its area/perimeter.
    "bottom_preheat_length": 2.696,
    # How quickly the wake of the sides covers the top: a factor on the height of the sides.
    "top.wake_length": 9.554,
    # Nu/Ra^¼ of a top that lies wholly in the wake of the sides.
    "top.wake_nusselt": 0.1573,
    # The fin height, in gaps, from which air that crosses a channel skips it as a cavity.
    "cavity_depth": 0.1726,
    # The share of a flat face's heat that deep channels lose with the fins up or down.
    "level.cavity_loss": 0.3724,
    # The extra heat of the two outer fins' ends, over k × fin height.
    "outer_fin_edge_conduction": 8.861,
    # The fin height, in gaps, at which the floor's friction halves a channel's flow.
    "floor_friction": 2.527,
    # The heat of the channels' open ends, over that of a solid face.
    "end_opening_factor": 0.6708,
    # The share of the fins' added heat that the entering air takes from tips and ends.
    "entrainment_share": 0.1914,
    # The heat that passing air takes from the open front, over that of a solid face.
    "vertical.front_opening_factor": 0.6096,
    # One over the thickness of the base's boundary layer, as a factor on h/k.
    "vertical.inverse_layer_thickness": 1.207,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "level.inverse_layer_thickness": 0.4098,
    # The loss of head at the openings, which limits the flow in a wide channel.
    "level.inertial_loss": 0.3662,
    # The factor on the heat of the envelope's sides, if the section is all channels.
    "up.open_side_factor": 0.7233,
    # The farthest that air enters a channel from its end, as a share of the length.
    "up.penetration_length": 0.3204,
    # The flow into a narrow channel, which friction limits.
    "up.poiseuille_coefficient": 0.18,
    # How much a tilt weakens the flow that leaves by the front.
    "up.tilt_loss": 0.5671,
    # The share of the length that adds to the run of the layer on a fin.
    "down.run_length": 0.8308,
    # The farthest from its end that a channel drains, as a share of the length.
    "down.penetration_length": 0.4423,
    # The flow out of a narrow channel, which friction limits.
    "down.poiseuille_coefficient": 0.1014,
    # The extra heat of the outer fins' ends, where warm air leaves past them.
    "down.outer_fin_edge_conduction": 3.666,
    # How much a tilt helps the channels to drain.
    "down.tilt_gain": 2.329,
    # The factor on the heat of the envelope's sides, if the section is all channels.
    "sideways.open_side_factor": 1.315,
    # One over the thickness of the base's boundary layer, as a factor on h/k.
    "sideways.inverse_layer_thickness": 0.2471,
    # The share of a flat face's heat that moves from the openings into the channels.
    "sideways.cavity_loss": 0.6281,
    # The weight of a channel's two open ends in the exchange of air, where its front has 1.
    "sideways.end_edge_weight": 10.52,
    # The exchange flow through the open edges of a level slot.
    "sideways.exchange_coefficient": 8.161e-08,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "fitted": {
        "vertical": 0.054,
        "horizontal_up": 0.071,
        "horizontal_down": 0.046,
        "sideways": 0.072,
        "inclined": 0.055,
    },
    "textbook": {
        "vertical": 0.147,
        "horizontal_up": 0.278,
        "horizontal_down": 0.359,
        "sideways": 0.688,
        "inclined": 0.308,
    },
}
# The lowest and the highest value of each quantity that the simulations support.
RANGES = {
    "fitted": {
        "tilted": {
            "length [mm]": (15.0, 280.0),
            "width [mm]": (6.0, 200.0),
            "fin height [mm]": (0.0, 72.0),
            "fin gap [mm]": (1.2, 97.0),
            "Rayleigh number of the longest side": (0.0, 75000000.0),
        },
        "sideways": {
            "length [mm]": (15.0, 270.0),
            "width [mm]": (6.0, 180.0),
            "fin height [mm]": (0.0, 74.0),
            "fin gap [mm]": (2.7, 97.0),
            "Rayleigh number of the longest side": (0.0, 47000000.0),
        },
    },
    "simulated": {
        "tilted": {
            "length [mm]": (15.0, 300.0),
            "width [mm]": (6.0, 300.0),
            "fin height [mm]": (0.0, 100.0),
            "fin gap [mm]": (1.2, 97.0),
            "Rayleigh number of the longest side": (0.0, 78000000.0),
        },
        "sideways": {
            "length [mm]": (15.0, 300.0),
            "width [mm]": (6.0, 300.0),
            "fin height [mm]": (0.0, 100.0),
            "fin gap [mm]": (2.7, 97.0),
            "Rayleigh number of the longest side": (0.0, 78000000.0),
        },
    },
}
