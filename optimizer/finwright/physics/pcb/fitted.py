"""Circuit boards: the fitted constants.

`python -m validation boards fit` writes this file.
"""

CONSTANTS = {
    # Nu/Ra^¼ of a level board's upper face, in the air that its lower face has warmed.
    "upper_face_nusselt": 0.2096,
}
