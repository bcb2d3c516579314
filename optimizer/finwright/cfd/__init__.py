"""A model's temperatures by CFD: steady laminar flow, conduction and radiation together.

A model becomes a `Scene` of blocks, and the scene a graded Cartesian `Grid`. OpenFOAM solves the
air. Between its runs, finite volumes in the solids and ray-traced radiation give new surface
temperatures. The axes are those of the models: length, width, and height or depth.
"""
