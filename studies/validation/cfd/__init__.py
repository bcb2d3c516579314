"""Convection from an isothermal body in still air, by OpenFOAM.

Steady laminar `buoyantSimpleFoam` on a graded Cartesian mesh, with the properties of real air and
no radiation. Needs Debian's `openfoam` (1912) and CoolProp.

A case's `kind` is "sink" (the default: plate fins in open air, the back insulated unless
`exposed_back` is true), "box_outside" (a cuboid in open air) or "box_inside" (a board in a closed
box whose walls are at `ambient_K`). `refine` scales the mesh. The axes are x across the fins
(width), y along them (length) and z off the base or board.
"""
