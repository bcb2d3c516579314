"""The solids of a product for CAD files and for the three-dimensional view, in mm.

x runs along its width, y along its length, and z from its back to its front.
"""
