"""The air at the top of a box: the fitted constants.

`python -m validation top_air fit` writes this file.
"""

CONSTANTS = {
    # The top air's excess over the mean, as a share of the driving difference, if level.
    "level_share": 0.08307,
    # The same share if it is not level.
    "upright_share": 0.194,
    # The same share in a box with equipment spread through it.
    "contents_share": 0.4312,
}
