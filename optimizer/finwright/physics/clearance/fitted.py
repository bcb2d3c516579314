"""Nearby walls: the fitted constants.

`python -m validation clearance fit` writes this file.
"""

CONSTANTS = {
    # The gap, over length/Ra^¼, at which an outer face keeps half of its heat.
    "half_gap": 0.3118,
    # The gap, over length/Ra^¼, at which an exposed back keeps half of its heat.
    "back.half_gap": 0.9584,
    # The same gap for a back that faces up, under a ceiling.
    "down.back.half_gap": 4.771,
    # The share of the channels' heat that a sink loses on a ceiling.
    "down.ceiling_loss": 0.2128463,
    # The gap, in sink heights, within which a wall blocks the end of an upright channel.
    "vertical.end_blockage_gap": 0.1204,
    # The gap, in sink heights, within which a wall blocks the end of a level channel.
    "level.end_blockage_gap": 0.9298,
    # The share of the blocked air that passes through the open front instead.
    "front_bypass": 0.5244888,
    # The same share if the fins point down.
    "down.front_bypass": 0.09698393,
    # The share of the outer faces' heat that is lost if the channels' ends are blocked.
    "end_wall_outer_loss": 0.1765481,
    # How much more a narrow slot hinders the outer faces than the channels, squared.
    "slot.outer_loss": 17.21,
    # The friction of the channels, where the slot's air passes through them.
    "slot.channel_friction": 4.273,
    # The further loss of narrow channels that face a lid or a floor.
    "slot.narrow_channel_loss": 0.4364,
    # The gap, over length/Ra^¼, at which friction halves the flow in a slot.
    "slot.viscous_gap": 5.725,
    # The head that drives the slot's flow, over the active height of the sink.
    "slot.stack_height": 7.829,
    # The gap, in heads, at which a side wall halves the flow through an edge of the slot.
    "slot.corner_gap": 0.791,
    # The share of the active height that carries air at a side without channels.
    "slot.closed_side_factor": 0.4911,
    # The share of the flow under a lid that a near floor stops.
    "above.confinement_loss": 0.727743,
    # The share of the flow over a floor that a near lid stops.
    "below.confinement_loss": 0.9252616,
    # The distance from floor to lid, over √(plan area), at which half of those losses apply.
    "confinement_spacing": 0.5442,
    # The share of an upright sink's height that adds to the slot under a lid.
    "upright.above.active_height": 0.2612,
    # The exchange flow of that slot, over area × √(g β ΔT × head).
    "upright.above.discharge_coefficient": 0.8159,
    # The share of an upright sink's height that adds to the slot over a floor.
    "upright.below.active_height": 0.4117,
    # The exchange flow of that slot, over area × √(g β ΔT × head).
    "upright.below.discharge_coefficient": 2.186,
    # The share of a level sink's height that adds to the slot under a lid.
    "level.above.active_height": 0.2619,
    # The exchange flow of that slot, over area × √(g β ΔT × head).
    "level.above.discharge_coefficient": 0.3887,
    # The share of a level sink's height that adds to the slot over a floor.
    "level.below.active_height": 0.2815,
    # The exchange flow of that slot, over area × √(g β ΔT × head).
    "level.below.discharge_coefficient": 0.9879,
    # The factor on the gap in the view factor to the warm part of a wall.
    "view_distance_factor": 1.443,
    # The heat that the air takes from a wall, over what a black wall radiates.
    "wall_convection": 0.1912,
    # The share of all the sink's radiation that a near, warm wall sends back.
    "wall_reradiation": 0.1684,
    # The share of the radiation that is lost where warm air stays under a ceiling.
    "down.stratification_loss": 0.4416215,
}
# The share that sizes the likely error. It covers nine in ten left-out cases.
ERROR = 0.07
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
