"""A sink's profile as DXF and SVG, and solids as STL. All are in millimetres."""

import io
import struct
from html import escape

import numpy as np

from finwright.models.result import Result, sink_of
from finwright.reports.exports.step import pieces_to_make
from finwright.reports.solids.bodies import triangles_of
from finwright.reports.text.display import one_line

_STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def dxf(sink: Result, _name: str) -> str:
    """Closed polylines: the profile to extrude, or the plan of pins."""
    from ezdxf import units
    from ezdxf.filemanagement import new

    drawing = new("R2010", units=units.MM)
    for loop in sink_of(sink).outline().loops():
        drawing.modelspace().add_lwpolyline(loop, close=True)
    text = io.StringIO()
    drawing.write(text)
    return text.getvalue()


def svg(sink: Result, name: str) -> str:
    """One path at full size."""
    loops = sink_of(sink).outline().loops()
    width, height = np.max(loops[0], axis=0)
    corners = " Z M ".join(
        " L ".join(f"{x:.9g} {height - y:.9g}" for x, y in loop) for loop in loops
    )
    size = f"cut to {sink.length_mm:g} mm" if len(loops) == 1 else f"{sink.height_mm:g} mm high"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.9g}mm" height="{height:.9g}mm" '
        f'viewBox="0 0 {width:.9g} {height:.9g}">\n'
        f"<title>{escape(one_line(name))}: {size}</title>\n"
        f'<path d="M {corners} Z" fill="#555" fill-rule="evenodd"/>\n'
        "</svg>\n"
    )


def stl(result: Result, _name: str) -> bytes:
    """A binary mesh that is watertight for each piece. A sink alone has its length along z."""
    first, *others = pieces = pieces_to_make(result)
    if first.outline and not others:
        corners, what = np.array(first.outline.facets()), b"heat sink"
    else:
        corners, what = np.array([each for p in pieces for each in triangles_of(p)]), b"enclosure"
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _STL_FACET)
    facets["corners"] = corners
    facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    return struct.pack("<80sI", b"finwright %s, in mm" % what, len(facets)) + facets.tobytes()
