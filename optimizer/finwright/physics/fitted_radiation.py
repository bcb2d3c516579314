"""Radiation from channels: the fitted constants.

`python -m validation radiation fit` writes this file.
"""

CONSTANTS = {
    # How much the floor shades the fins' view out of the channel's ends.
    "floor_shading": 0.7887,
    # The resistance of repeated reflections, for each unit of the channel's depth.
    "reflection_resistance": 0.03679,
    # How absorption by the walls limits that resistance in a shallow channel.
    "linear_absorption": 0.3495,
    # How absorption by the walls limits that resistance in a deep channel.
    "quadratic_absorption": 0.01442,
}
