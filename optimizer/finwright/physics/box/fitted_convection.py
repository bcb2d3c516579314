"""Convection in and around boxes: the fitted constants.

`python -m validation boxes fit` writes this file.
"""

CONSTANTS = {
    # The heat of a box's upright faces, over that of lone plates.
    "outside.side_factor": 0.908,
    # The heat of a box's underside, over that of a lone plate.
    "outside.underside_factor": 0.947,
    # The heat of the lid, which lies in the wake of the sides, over that of a lone plate.
    "outside.lid_factor": 0.24,
    # Conduction into the room, as a Nusselt number on the root of the box's area.
    "outside.conduction_nusselt": 1.11,
    # Conduction from the edges of a board's face, over k × their length.
    "edge_conduction": 0.894,
    # The share of a cavity's heat that still crosses an upright gap that is wide open.
    "upright.open_gap_share": 0.294,
    # The heat of a board's upper face under a lid, over that of a lone plate.
    "upward.plate_factor": 0.641,
    # What that factor gains if the board reaches the cold air at the side walls.
    "upward.downdraught_gain": 0.797,
    # The channel Rayleigh number at which an upright gap is half cavity and half open.
    "upright.transition_rayleigh": 25.0,
    # The same number for the gap above a board.
    "upward.transition_rayleigh": 787.0,
    # The same number for the gap below a board.
    "downward.transition_rayleigh": 3380.0,
}
