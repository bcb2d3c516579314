"""Nearby walls: the fitted constants.

`python -m validation clearance fit` writes this file.
"""

CONSTANTS = {
    # The gap, over length/Ra^¼, at which an outer face keeps half of its heat.
    "half_gap": 0.2395,
    # The gap, over length/Ra^¼, at which a back under a ceiling keeps half its heat.
    "down.back.half_gap": 4.365,
    # The share of the channels' heat that a sink loses on a ceiling.
    "down.ceiling_loss": 0.2069,
    # The gap, in sink heights, within which a wall blocks the end of an upright channel.
    "vertical.end_blockage_gap": 0.1139,
    # The share of the blocked air that passes through the open front instead.
    "front_bypass": 0.474,
    # The share of the outer faces' heat that is lost if the channels' ends are blocked.
    "end_wall_outer_loss": 0.12,
    # How much more a narrow slot hinders the outer faces than the channels, squared.
    "slot.outer_loss": 18.73,
    # The friction of the channels, where the slot's air passes through them.
    "slot.channel_friction": 5.422,
    # The gap, over length/Ra^¼, at which friction halves the flow in a slot.
    "slot.viscous_gap": 6.859,
    # The share of the sink's height that adds to the slot above or below it.
    "slot.active_height": 0.2857,
    # The head that drives the slot's flow, over the active height of the sink.
    "slot.stack_height": 6.416,
    # The share of the active height that carries air at a side without channels.
    "slot.closed_side_factor": 0.4584,
    # The share of the flow under a lid that a near floor stops.
    "above.confinement_loss": 0.7139,
    # The share of the flow over a floor that a near lid stops.
    "below.confinement_loss": 0.924,
    # The distance from floor to lid, over √(plan area), at which half of those losses apply.
    "confinement_spacing": 0.5399,
    # The exchange flow around an upright sink under a lid, over area × √(g β ΔT × head).
    "upright.above.discharge_coefficient": 0.9074,
    # The exchange flow around an upright sink over a floor, over area × √(g β ΔT × head).
    "upright.below.discharge_coefficient": 3.446,
    # The exchange flow around a level sink under a lid, over area × √(g β ΔT × head).
    "level.above.discharge_coefficient": 0.4032,
    # The exchange flow around a level sink over a floor, over area × √(g β ΔT × head).
    "level.below.discharge_coefficient": 1.158,
    # The factor on the gap in the view factor to the warm part of a wall.
    "view_distance_factor": 1.706,
    # The share of all the sink's radiation that a near, warm wall sends back.
    "wall_reradiation": 0.166,
    # The share of the radiation that is lost where warm air stays under a ceiling.
    "down.stratification_loss": 0.4575,
}
# The share that sizes the likely error. It covers nine in ten left-out cases.
ERROR = 0.036
# The sets of walls that were simulated, by the side of the sink that faces up.
SIMULATED = {
    "back": ["back bottom top", "back front", "back left right"],
    "front": ["back bottom front", "back bottom top", "back front top"],
    "right": ["back bottom top", "back front", "back left", "back right"],
    "top": ["back bottom front", "back bottom top", "back front top", "back left right"],
}
# The lowest and the highest value of each quantity that the simulations support.
RANGES = {
    "The sink's length [mm]": (14.0, 177.0),
    "The sink's width [mm]": (19.0, 111.0),
    "The sink's height [mm]": (9.0, 56.0),
}
