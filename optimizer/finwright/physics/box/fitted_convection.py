"""Convection in and around boxes: the fitted constants.

`python -m validation boxes fit` writes this file.
"""

CONSTANTS = {
    # The heat of a box's sides and underside, over that of lone plates.
    "outside.wall_factor": 0.9196,
    # The heat of the lid, which lies in the wake of the sides, over that of a lone plate.
    "outside.lid_factor": 0.2395,
    # The share of a cavity's heat that still crosses an upright gap that is wide open.
    "upright.open_gap_share": 0.2841,
    # The heat of a board's upper face under a lid, over that of a lone plate.
    "upward.plate_factor": 0.6301,
    # What that factor gains if the board reaches the cold air at the side walls.
    "upward.downdraught_gain": 0.7723,
    # The channel Rayleigh number at which an upright gap is half cavity and half open.
    "upright.transition_rayleigh": 20.91,
    # The same number for the gap above a board.
    "upward.transition_rayleigh": 545.7,
    # The same number for the gap below a board.
    "downward.transition_rayleigh": 2957.0,
}
