"""Plate fins: the fitted constants.

`python -m validation plate_fins fit` writes this file.
"""

CONSTANTS = {
    # Conduction into still air, over k × (length + width + height).
    "conduction_shape_factor": 1.845,
    # What an exposed back adds to that conduction, over k × (length + width).
    "back.conduction_shape_factor": 0.3028,
    # The extra heat of the envelope's edges that meet fresh air, over k × half their length.
    "edge_conduction": 0.5239,
    # The run that a hot bottom adds to the layer on the sides, over its area/perimeter.
    "bottom_preheat_length": 3.154,
    # How quickly the wake of the sides covers the top: a factor on the height of the sides.
    "top.wake_length": 10.14,
    # Nu/Ra^¼ of a top that lies wholly in the wake of the sides.
    "top.wake_nusselt": 0.1575,
    # The fin height, in gaps, from which air that crosses a channel skips it as a cavity.
    "cavity_depth": 0.1537,
    # The share of a flat face's heat that deep channels lose with the fins up or down.
    "level.cavity_loss": 0.3882,
    # Nu/Ra^¼ of a fin's face in fresh air.
    "fin_nusselt": 0.5743,
    # The extra heat of the fins' ends for each channel, over k × fin height.
    "fin_edge_conduction": 1.2,
    # The extra heat of the two outer fins' ends, over k × fin height.
    "outer_fin_edge_conduction": 8.591,
    # The fin height, in gaps, at which the floor's friction halves a channel's flow.
    "floor_friction": 2.551,
    # The heat of the channels' open ends, over that of a solid face.
    "end_opening_factor": 0.688,
    # The share of the fins' added heat that the entering air takes from tips and ends.
    "entrainment_share": 0.1896,
    # The heat that passing air takes from the open front, over that of a solid face.
    "vertical.front_opening_factor": 0.6498,
    # One over the thickness of the base's boundary layer, as a factor on h/k.
    "vertical.inverse_layer_thickness": 1.474,
    # The factor on the heat of the envelope's sides, if the section is all channels.
    "up.open_side_factor": 0.7122,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "up.inverse_layer_thickness": 0.4593,
    # The farthest that air enters a channel from its end, as a share of the length.
    "up.penetration_length": 0.3447,
    # The flow into a narrow channel, which friction limits.
    "up.poiseuille_coefficient": 0.1672,
    # The loss of head at the openings, which limits the flow into a wide channel.
    "up.inertial_loss": 0.3322,
    # How much a tilt weakens the flow that leaves by the front.
    "up.tilt_loss": 0.5995,
    # The share of the length that adds to the run of the layer on a fin.
    "down.run_length": 0.9067,
    # One over the thickness of the base's boundary layer, over Ra^¼/length.
    "down.inverse_layer_thickness": 0.5955,
    # The farthest from its end that a channel drains, as a share of the length.
    "down.penetration_length": 0.4187,
    # The flow out of a narrow channel, which friction limits.
    "down.poiseuille_coefficient": 0.1059,
    # The loss of head at the openings, which limits the flow out of a wide channel.
    "down.inertial_loss": 0.3817,
    # The extra heat of the outer fins' ends, where warm air leaves past them.
    "down.outer_fin_edge_conduction": 3.331,
    # How much a tilt helps the channels to drain.
    "down.tilt_gain": 2.269,
    # The factor on the heat of the envelope's sides, if the section is all channels.
    "sideways.open_side_factor": 1.321,
    # One over the thickness of the base's boundary layer, as a factor on h/k.
    "sideways.inverse_layer_thickness": 0.2705,
    # The share of a flat face's heat that moves from the openings into the channels.
    "sideways.cavity_loss": 0.5542,
    # The gap, over a fin's area/perimeter, at which the fin loses half of a lone plate's heat.
    "sideways.confinement_gap": 1.252,
    # The weight of a channel's two open ends in the exchange of air, where its front has 1.
    "sideways.end_edge_weight": 11.41,
    # The exchange flow through the open edges of a level slot.
    "sideways.exchange_coefficient": 7.879e-08,
}
# The shares that size the likely error. They cover nine in ten left-out cases.
ERRORS = {
    "fitted": {
        "vertical": 0.065,
        "horizontal_up": 0.072,
        "horizontal_down": 0.05,
        "sideways": 0.074,
        "inclined": 0.056,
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
